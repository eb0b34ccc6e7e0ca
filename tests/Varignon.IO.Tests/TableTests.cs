using System.Text;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class TableTests : InFolder
{
    private const string Degrees = "EPSG:4326";
    private const string Transitional = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Strict = "http://purl.oclc.org/ooxml/spreadsheetml/main";

    [Theory]
    [InlineData("Store Latitude,Store Longitude\n60.5,10.25", 10.25, 60.5)]
    [InlineData("Latitude and longitude of stores\nid,pickup_lng,pickup_lat\n7,10.25,60.5", 10.25, 60.5)]
    [InlineData("INTPTLAT\tINTPTLONG\n+60.5\t-010.25", -10.25, 60.5)]
    [InlineData("Y (Latitude),X (Longitude)\n60.5,10.25", 10.25, 60.5)]
    [InlineData("Y_LAT;X_LON\n60,5;10,25", 10.25, 60.5)]
    [InlineData("Latitude (°S),Longitude (°W)\n60.5,10.25", -10.25, -60.5)]
    [InlineData("lat_N,lon_W\n60.5,-10.25", -10.25, 60.5)]
    [InlineData("Latitude (N/S),Longitude (E/W)\n60.5,10.25", 10.25, 60.5)]
    [InlineData("s_lat,s_lon\n60.5,10.25", 10.25, 60.5)]
    [InlineData("lat,lon\n°N,°W\n60.5,10.25", -10.25, 60.5)]
    [InlineData("lat,lon\n60:30:00,-10:15", -10.25, 60.5)]
    [InlineData("lat,lon\n60 30 00,10 15 00", 10.25, 60.5)]
    [InlineData("Name,\"Lat, Long\"\nA,\"60.5, 10.25\"", 10.25, 60.5)]
    [InlineData("Name;lon/lat\nA;10,25 60,5", 10.25, 60.5)]
    [InlineData("Name,Location\nA,\"(60.5, 10.25)\"", 10.25, 60.5)]
    [InlineData("Name,Coordinates\nA,\"139.5,35.5\"", 139.5, 35.5)]
    [InlineData("Name,Coordinates\nA,\"[10.25, 60.5]\"", 10.25, 60.5)]
    [InlineData("Name;Where\nA;60°30'N 10°15'W", -10.25, 60.5)]
    [InlineData("A,60.5 N,10.25 E", 10.25, 60.5)]
    [InlineData("id,g\n1,0101000020E610000000000000008024400000000000404E40", 10.25, 60.5)]
    [InlineData("id,geom\n1,\\x0020000001000010e64024800000000000404e400000000000", 10.25, 60.5)]
    [InlineData("lat,lon\n60d30m00sN,10d15'W", -10.25, 60.5)]
    [InlineData("lat;lon\n60 deg 30' S;10d15m0s", 10.25, -60.5)]
    [InlineData("lat,lon\n60-30-00.0N,010-15-00.0W", -10.25, 60.5)]
    [InlineData("lat,lon\n603000N,01015.00W", -10.25, 60.5)]
    [InlineData("lat,NS,lon,EW\n60.5,S,10.25,W", -10.25, -60.5)]
    [InlineData("GPSLatitudeRef,GPSLongitudeRef,GPSLatitude,GPSLongitude\nNorth,West,60.5,10.25", -10.25, 60.5)]
    [InlineData("lon,lat,open\n10.25,60.5,S", 10.25, 60.5)]
    [InlineData("LatD,LatM,LatS,NS,LonD,LonM,LonS,EW\n60,29,60,N,10,15,0,W", -10.25, 60.5)]
    [InlineData("lat_deg,lat_min,lon_deg,lon_min\n60,30,-0,15", -0.25, 60.5)]
    [InlineData("lat_deg,lon_deg,lat_min,lon_min\n60.5,10.25,59,9", 10.25, 60.5)]
    [InlineData("名称,纬度,经度\nA,60.5,10.25", 10.25, 60.5)]
    [InlineData("Name;Breitengrad;Längengrad\nA;60,5;10,25", 10.25, 60.5)]
    [InlineData("Name,Location\nA,\"geo:60.5,10.25\"", 10.25, 60.5)]
    [InlineData("Name,Location 1\nA,\"1 Main St\n(60.5, 10.25)\"", 10.25, 60.5)]
    [InlineData("Name,geometry\nA,\"c(10.25, 60.5)\"", 10.25, 60.5)]
    [InlineData("Name;Geo Shape\nA;\"{\"\"type\"\":\"\"Point\"\",\"\"coordinates\"\":[10.25,60.5]}\"", 10.25, 60.5)]
    [InlineData("x,y,srid\n10.25,60.5,4326", 10.25, 60.5)]
    public void Degrees_are_known_however_they_are_written(string table, double longitude, double latitude)
    {
        var scenario = Load(table);
        Assert.Equal(Degrees, scenario.Crs);
        Assert.Equal(new(longitude, latitude), Assert.Single(scenario.Stated.Demand).At);
    }

    [Theory]
    [InlineData("300,400\n500,600")]
    [InlineData("A;300,0;400,0\nB;500,5;600,5")]
    [InlineData("1 300 400\n2 500 600")]
    [InlineData("A,\"POINT (300 400)\"")]
    [InlineData("name,\"x, y\"\nA,\"300, 400\"")]
    [InlineData("Store X,Store Y\n300,400")]
    public void Planar_numbers_are_found_without_the_usual_header(string table)
    {
        var scenario = Load(table);
        Assert.Equal(("planar", new Position(300, 400)), (scenario.Crs, scenario.Stated.Demand[0].At));
    }

    [Theory]
    [InlineData("x,y\n10,60\n11,60.1", true)]
    [InlineData("60.17,124.94\n60.2,125", true)]
    [InlineData("x,y\n-122.419,37.775\n139.692,-35.689", true)]
    [InlineData("x,y\n0,0\n12.5,30", false)]
    [InlineData("x,y\n10,60\n11,61", false)]
    public void Unnamed_numbers_stay_planar_with_a_warning_if_they_look_like_degrees(string table, bool warns)
    {
        var scenario = Load(table);
        Assert.Equal(("planar", warns), (scenario.Crs, scenario.Warnings.Any(text => text.Contains("like degrees"))));
    }

    [Fact]
    public void Columns_that_flags_choose_are_degrees_if_their_names_say_so()
    {
        string path = Write("t.csv", "home_lat,home_lon,work_lat,work_lon\n1,2,3,4");
        Refuses(() => new ProblemSpec { DemandFile = path }.Load(), "several pairs", "work_lon and work_lat");
        var scenario = new ProblemSpec { DemandFile = path, XColumn = "work_lon", YColumn = "work_lat" }.Load();
        Assert.Equal((Degrees, new Position(4, 3)), (scenario.Crs, scenario.Stated.Demand[0].At));
    }

    [Fact]
    public void Degrees_that_are_passed_over_or_chosen_the_wrong_way_round_get_a_warning()
    {
        string path = Write("t.csv", "x,y,Store Latitude,Store Longitude\n1,2,3,4");
        Assert.Contains("not from Store Longitude", Run("solve", "--demand", path).Error, StringComparison.Ordinal);
        var swapped = Run("solve", "--demand", path, "--x", "Store Latitude", "--y", "Store Longitude");
        Assert.Contains("the axes are swapped", swapped.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("lat,NS,lon,EW\n-60,N,10,E", "the degrees are negative")]
    [InlineData("lat,NS,lon,EW\n60,N,10,E\n60,,10,E", "Write N or S")]
    [InlineData("LatD,LatM,LonD,LonM\n60,75,10,0", "from 0 to 60")]
    public void An_angle_whose_columns_do_not_fit_is_refused(string table, string words) =>
        Refuses(() => Load(table), "line", words);

    [Theory]
    [InlineData("0,0,3,4\n0,0,NA,NA", "[5,null]")]
    [InlineData("id,x1,y1,x2,y2\na,,,,\nb,0,0,3,4\nSource: a survey,,,,", "[null,5]")]
    [InlineData("id,x1,y1,x2,y2\na,1,1,4,5\nb,2,2,2,3\nTotal,3,3,6,8", "[5,1]")]
    [InlineData("from_geom,to_geom\nPOINT (0 0),POINT (3 4)\nPOINT (0 0),", "[5,null]")]
    public void Every_trip_keeps_its_row_but_no_footnote_or_total(string table, string distances)
    {
        var outcome = Run("distances", "--pairs", Write("t.csv", table), "--json");
        Assert.Equal(distances, outcome.Json.GetProperty("distances").GetRawText());
    }

    [Fact]
    public void Columns_without_a_header_are_chosen_by_number()
    {
        string table = Write("t.csv", "A,7,1,2");
        var spec = new ProblemSpec { DemandFile = table, XColumn = "4", YColumn = "3", WeightColumn = "2" };
        Assert.Equal(new Demand(2, 1, 7, name: "A"), Assert.Single(spec.Load().Stated.Demand));
    }

    [Fact]
    public void A_prj_beside_a_table_names_its_system()
    {
        Write("t.prj", CoordinateSystem.Parse("EPSG:25832").Wkt);
        Assert.Equal("EPSG:25832", Load("X,Y\n500000,5540000").Crs);
        Assert.Equal(Degrees, Load("lon,lat\n9,50").Crs);
    }

    [Theory]
    [InlineData("wkt\nSRID=4326;POINT (9 0)\nSRID=32632;POINT (500000 0)")]
    [InlineData("x,y,epsg\n9,0,4326\n500000,0,32632")]
    public void Each_row_may_have_its_own_system(string table) =>
        Assert.Equal(0, Load(table).Stated.Demand[1].At.DistanceTo(new(9, 0)), 1e-9);

    [Theory]
    [InlineData("$4,000.50", 4000.5)]
    [InlineData("$4,000", 4000)]
    [InlineData("4.000,50 €", 4000.5)]
    [InlineData("CHF 4'000", 4000)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("-£3", -3)]
    [InlineData("$ -", 0)]
    [InlineData("40%", 0.4)]
    [InlineData("12,5 %", 0.125)]
    public void Currency_and_percent_formats_are_numbers(string cell, double weight)
    {
        var spec = new ProblemSpec { DemandFile = Write("t.csv", $"x,y,w\n0,0,\"{cell}\""), WeightColumn = "w" };
        Assert.Equal(weight, spec.Load().Stated.Demand[0].Weight);
    }

    [Theory]
    [InlineData("FromX,FromY,ToX,ToY")]
    [InlineData("x0,y0,x1,y1")]
    [InlineData("dest_x,dest_y,origin_x,origin_y")]
    [InlineData("a,b,c,d", "--x1", "a", "--y1", "b", "--x2", "c", "--y2", "d")]
    public void Pairs_are_found_by_name_or_flag_and_an_empty_end_gets_an_empty_cell(
        string header, params string[] flags)
    {
        var outcome = Run(["distances", "--pairs", Write("t.csv", $"{header}\n1,1,,\n0,0,3,4"), .. flags]);
        Assert.Equal($"{header},distance\n1,1,,,\n0,0,3,4,5\n", outcome.Output);
        Assert.Contains("empty end: line 2", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_binary_workbook_opens()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "towns.xlsb");
        Assert.Equal(10, Run("solve", "--demand", path, "--json").Json.GetProperty("value").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData(Transitional, "http://schemas.openxmlformats.org/officeDocument/2006/relationships")]
    [InlineData(Strict, "http://purl.oclc.org/ooxml/officeDocument/relationships")]
    public void A_workbook_gives_its_visible_sheet_whatever_is_formatted_far_away(string main, string relations)
    {
        const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
        File.WriteAllBytes(PathOf("b.xlsx"), Samples.Zip(
            Part("xl/workbook.xml", $"""
                <workbook xmlns="{main}" xmlns:r="{relations}"><sheets>
                <sheet name="Old" sheetId="1" state="hidden" r:id="a"/><sheet name="New" sheetId="2" r:id="b"/>
                </sheets></workbook>
                """),
            Part("xl/_rels/workbook.xml.rels", $"""
                <Relationships xmlns="{Package}">
                <Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/a.xml"/>
                <Relationship Id="b" Type="{relations}/worksheet" Target="worksheets/b.xml"/></Relationships>
                """),
            Part("xl/worksheets/a.xml", Sheet(1)),
            Part("xl/worksheets/b.xml", Sheet(2))));

        var visible = new ProblemSpec { DemandFile = PathOf("b.xlsx") }.Load();
        Assert.Equal(2, Assert.Single(visible.Stated.Demand).At.X);
        Assert.Contains("hidden sheets are not read: \"Old\"", visible.Warnings[0], StringComparison.Ordinal);
        Assert.Equal(1, new ProblemSpec { DemandFile = PathOf("b.xlsx") + ":Old" }.Load().Stated.Demand[0].At.X);

        static (string, byte[]) Part(string name, string text) => (name, Encoding.UTF8.GetBytes(text));

        string Sheet(int x) => $"""
            <worksheet xmlns="{main}"><dimension ref="A1:XFD1048576"/><sheetData>
            <row r="1"><c r="A1" t="str"><v>x</v></c><c r="B1" t="str"><v>y</v></c></row>
            <row r="2"><c r="A2"><v>{x}</v></c><c r="B2"><v>0</v></c></row>
            <row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData></worksheet>
            """;
    }

    private Scenario Load(string table) => new ProblemSpec { DemandFile = Write("t.csv", table) }.Load();
}
