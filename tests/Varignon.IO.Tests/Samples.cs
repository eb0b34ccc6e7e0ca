using System.IO.Compression;
using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;

namespace Varignon.IO.Tests;

/// <summary>Small files of each format.</summary>
internal static class Samples
{
    public const string Prj = """
        PROJCS["Long_Island",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",
        SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],
        UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],
        PARAMETER["False_Easting",984250.0],PARAMETER["Central_Meridian",-74.0],
        PARAMETER["Standard_Parallel_1",40.66666666666666],PARAMETER["Standard_Parallel_2",41.03333333333333],
        PARAMETER["Latitude_Of_Origin",40.16666666666666],UNIT["Foot_US",0.3048006096012192]]
        """;

    public const string Kml = """
        <kml xmlns="http://www.opengis.net/kml/2.2"><Folder><name>Map</name>
        <Placemark><name>A</name><ExtendedData><Data name="w"><value>3</value></Data></ExtendedData>
        <Point><coordinates>10, 50,0</coordinates></Point></Placemark>
        <Placemark><Polygon><outerBoundaryIs><LinearRing>
        <coordinates>11,50 12,50 12,51 11,50</coordinates>
        </LinearRing></outerBoundaryIs></Polygon></Placemark>
        </Folder></kml>
        """;

    /// <summary>A half disc, a doubled and turned block with a wall and a post, a mirrored arc, a parabola.</summary>
    public static readonly string Dxf = Drawing(
        "0 LWPOLYLINE 8 Solid 70 1 10 0 20 0 42 1 10 2 20 0 "
        + "0 INSERT 8 Walls 2 Bay 10 10 20 0 41 2 42 2 50 90 "
        + "0 ARC 8 Arc 10 5 20 0 40 1 50 0 51 90 230 -1 "
        + "0 SPLINE 8 Spline 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 2 10 2 20 0",
        "0 BLOCK 2 Bay 10 1 20 0 0 LINE 8 0 10 1 20 0 11 4 21 0 0 CIRCLE 8 0 10 1 20 2 40 0.5 0 ENDBLK");

    public static string Drawing(string entities, string blocks = "0 ENDBLK") =>
        $"""
        0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC
        0 SECTION 2 BLOCKS {blocks} 0 ENDSEC
        0 SECTION 2 ENTITIES {entities} 0 ENDSEC
        0 EOF
        """.Replace(' ', '\n');

    public static (byte[] Shp, byte[] Dbf) Shapefile()
    {
        using MemoryStream shp = new(), shx = new(), dbf = new();
        var square = new GeometryFactory().ToGeometry(new(984_000, 984_100, 200_000, 200_100));
        var feature = new Feature(square, new AttributesTable { { "name", "Łódź" }, { "w", 2.5 } });
        NetTopologySuite.IO.Esri.Shapefile.WriteAllFeatures([feature], shp, shx, dbf, null, null, Encoding.UTF8);
        return (shp.ToArray(), dbf.ToArray());
    }

    public static byte[] Workbook()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        return Zip(
            ("xl/workbook.xml", Bytes($"<workbook {Main} xmlns:r='{Relations}'><sheets>"
                + "<sheet name='Notes' sheetId='1' r:id='a'/><sheet name='Data' sheetId='2' r:id='b'/>"
                + "</sheets></workbook>")),
            ("xl/_rels/workbook.xml.rels", Bytes(
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/a.xml'/>"
                + $"<Relationship Id='b' Type='{Relations}/worksheet' Target='worksheets/b.xml'/></Relationships>")),
            ("xl/worksheets/a.xml", Sheet("Contents")),
            ("xl/worksheets/b.xml", Sheet(
                "Towns", "Name|People2)||Place|", "|all|male|Längengrad|Breitengrad", "A|1.234|1|9,5|54,5",
                "Source: made up")));

        static byte[] Sheet(params string[] rows) =>
            Bytes($"<worksheet {Main}><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>");

        static string Row(string row, int r)
        {
            var cells = row.Split('|').Select((cell, c) => Cell(cell, $"{(char)('A' + c)}{r + 1}"));
            return $"<row r='{r + 1}'>{string.Concat(cells)}</row>";
        }

        static string Cell(string cell, string place) => cell is [>= '0' and <= '9', ..] && !cell.Contains(',')
            ? $"<c r='{place}'><f>RAND()</f><v>{cell}</v></c>"
            : $"<c r='{place}' t='str'><v>{cell}</v></c>";
    }

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
