using System.Globalization;
using Varignon.IO.Coordinates.Projections;

namespace Varignon.IO.Coordinates;

/// <summary>The systems that are known by their EPSG code. make-systems.py writes and explains the table.</summary>
internal static class EpsgCatalogue
{
    /// <summary>Files give units to about ten digits, and the two closest units differ in the seventh.</summary>
    private const double UnitTolerance = 1e-9;

    /// <summary>In metres: files round the radii that were defined in feet.</summary>
    private const double RadiusTolerance = 0.01;

    /// <summary>Searched as it stands, since parsing all rows would cost more than a small problem does.</summary>
    private static readonly string Table = ReadTable();

    public static CoordinateSystem? Find(string code) => Rows($"\n{code}\t").FirstOrDefault()?.ToSystem();

    /// <summary>The system with exactly this title in the EPSG dataset.</summary>
    public static CoordinateSystem? FindTitle(string title) => title.Length == 0
        ? null
        : Rows($"\t{title}\t").FirstOrDefault(row => row.Title == title)?.ToSystem();

    /// <summary>The datum that the EPSG dataset or Esri calls so, if it has this radius.</summary>
    public static Datum? FindDatum(string name, double radius)
    {
        bool isWgs84 = name.StartsWith("WGS", StringComparison.Ordinal)
            && name.EndsWith("84", StringComparison.Ordinal);
        string key = Key(isWgs84 ? "D_WGS_1984" : name);
        return Rows("\tdatum\t")
            .Where(row => row.DatumNames.Any(alias => Key(alias) == key))
            .Select(row => row.ToDatum())
            .FirstOrDefault(datum => Math.Abs(datum.Ellipsoid.Radius - radius) < RadiusTolerance);
    }

    /// <summary>
    /// The listed grid with the same definition, which gives a file's own system its code. Of several, it is the one
    /// with the same title, or else the one in most use.
    /// </summary>
    public static ProjectedSystem? Match(ProjectedSystem grid)
    {
        List<Row> twins = [.. Rows(Invariant($"\t{grid.Method}\t{grid.Base.Code}\t")).Where(row => row.Defines(grid))];
        string title = Key(grid.Title);
        var chosen = twins.Find(row => !row.IsDeprecated && Key(row.Title) == title)
            ?? twins.Find(row => row.EsriNames.Any(name => Key(name) == title))
            ?? twins.FirstOrDefault();
        return (ProjectedSystem?)chosen?.ToSystem();
    }

    /// <summary>A name to compare by. Esri puts D_ before a datum's, and CH1903+ is not CH1903.</summary>
    private static string Key(string name)
    {
        name = name.StartsWith("D_", StringComparison.Ordinal) ? name[2..] : name;
        return Wording.Letters(name.Replace("+", "plus", StringComparison.Ordinal));
    }

    /// <summary>The rows that hold this text. A line break in front of it stands for the row's start.</summary>
    private static IEnumerable<Row> Rows(string part)
    {
        for (int end = 0; Table.IndexOf(part, end, StringComparison.Ordinal) is >= 0 and var found;)
        {
            int start = Table.LastIndexOf('\n', found) + 1;
            end = Table.IndexOf('\n', found + 1);
            yield return new(Table[start..end].TrimEnd('\r').Split('\t'));
        }
    }

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    private static string ReadTable()
    {
        using var text = new StreamReader(typeof(EpsgCatalogue).Assembly.GetManifestResourceStream("systems.tsv")!);
        return text.ReadToEnd();
    }

    private sealed class Row(string[] cells)
    {
        public string Title => cells[1];

        public string[] DatumNames => cells[3].Split('|');

        public string[] EsriNames => cells.Length > 5 ? cells[5].Split('|') : [];

        public bool IsDeprecated => EsriNames is ["deprecated"];

        private string Name => "EPSG:" + cells[0];

        private string Kind => cells[2];

        private string BaseCode => cells[3];

        private double[] Values => field ??= Numbers(cells[4]);

        private ProjectionParameters Parameters =>
            new(Values[1], Values[2], Values[3], Values[4], Values[5], Values[6], Values[7], Values[8], Values[9]);

        public CoordinateSystem ToSystem() => Kind switch
        {
            "datum" => new GeographicSystem(Name, Title, ToDatum()),
            "angles" => new GeographicSystem(Name, Title, Find(BaseCode)!.Datum!, Values[0], Values[1]),
            "same" => CoordinateSystem.Named("EPSG:" + BaseCode),
            _ => new ProjectedSystem(Name, Title, GridDatum(), Kind, Values[0], Parameters),
        };

        public Datum ToDatum()
        {
            int code = int.Parse(cells[0], CultureInfo.InvariantCulture);
            Datum unshifted = new(code, DatumNames[0], new(Values[0], Values[1]), Shift: null, Error: 0);
            return WithShift(unshifted, Values[2..]);
        }

        public bool Defines(ProjectedSystem grid) =>
            Math.Abs((Values[0] / grid.UnitLength) - 1) < UnitTolerance && Parameters.Matches(grid.Parameters);

        private static Datum WithShift(Datum datum, double[] shift) =>
            shift.Length == 0 ? datum : datum with { Error = shift[0], Shift = shift[1..] };

        private Datum GridDatum() => WithShift(Find(BaseCode)!.Datum!, cells.Length > 6 ? Numbers(cells[6]) : []);
    }
}
