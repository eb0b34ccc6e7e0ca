using System.Text;

namespace Varignon.IO.Layers.Tables;

/// <summary>What a column's name says about the coordinates in it.</summary>
internal sealed class ColumnName
{
    /// <summary>A word this long is not part of another by chance, as "lat" and "long" are.</summary>
    private const int DistinctiveLength = 7;

    /// <summary>Words that tell of an axis, a side or a unit, and not of whose position it is.</summary>
    private static readonly string[] Qualifiers =
        ["x", "y", "n", "s", "e", "w", "north", "south", "east", "west", "deg", "degree", "degrees", "decimal", "dd"];

    /// <summary>Words for the ends of a trip, which are also met run together with x and y.</summary>
    private static readonly string[] Starts =
        ["1", "from", "start", "origin", "orig", "o", "source", "src", "s", "pickup", "begin", "a", "von", "departure"];

    private static readonly string[] Ends =
        ["2", "to", "end", "destination", "dest", "dst", "d", "target", "e", "dropoff", "b", "nach", "ziel", "arrival"];

    private readonly string letters;
    private readonly List<string> words;

    public ColumnName(string? name)
    {
        words = Words(name?.Replace("'s", "", StringComparison.OrdinalIgnoreCase) ?? "");
        letters = string.Concat(words);
    }

    public static string[] Longitudes { get; } =
    [
        "lon", "longitude", "lng", "long", "langengrad", "laengengrad", "geografischelange", "geographischelange",
        "longitud", "longitudine", "lengtegraad", "længdegrad", "lengdegrad", "pituusaste", "dlugoscgeograficzna",
        "zemepisnadelka", "долгота", "decimallongitude", "londd", "longdd", "londeg", "longitudedeg", "lonwgs84",
        "longitudewgs84", "gpslongitude", "geolon", "langdgrad", "boylam", "bujur", "经度", "経度", "經度", "경도", "довгота",
    ];

    public static string[] Latitudes { get; } =
    [
        "lat", "latitude", "breitengrad", "geografischebreite", "geographischebreite", "latitud", "latitudine",
        "breedtegraad", "breddegrad", "leveysaste", "szerokoscgeograficzna", "zemepisnasirka", "широта",
        "decimallatitude", "latdd", "latdeg", "latitudedeg", "latwgs84", "latitudewgs84", "gpslatitude", "geolat",
        "breddgrad", "enlem", "lintang", "纬度", "緯度", "위도",
    ];

    public static string[] Eastings { get; } =
    [
        "x", "easting", "east", "pointx", "xcoord", "xcoordinate", "coordx", "posx", "xpos", "xkoordinate",
        "rechtswert", "ostwert", "ost", "coordonneex", "coordenadax", "coordinatax", "este", "est", "utmx",
    ];

    public static string[] Northings { get; } =
    [
        "y", "northing", "north", "pointy", "ycoord", "ycoordinate", "coordy", "posy", "ypos", "ykoordinate",
        "hochwert", "nordwert", "nord", "coordonneey", "coordenaday", "coordinatay", "norte", "utmy",
    ];

    public IReadOnlyList<string> AllWords => words;

    /// <summary>Where the place with this label comes in a trip: 0 or 1 for a start, 2 for an end, or null.</summary>
    public static int? TripOrder(string label)
    {
        string[] parts = [label, .. label.Split(' ').Where(word => word.Length > 1)];
        return label == "0" ? 0 : parts.Any(Starts.Contains) ? 1 : parts.Any(Ends.Contains) ? 2 : null;
    }

    /// <summary>
    /// If these name the longitude and latitude of one thing, the rest of their names, such as "store" for
    /// Store Longitude and Store Latitude. Otherwise null.
    /// </summary>
    public static string? SharedByDegrees(ColumnName x, ColumnName y) =>
        Shared(x.WordsBeside(Longitudes), y.WordsBeside(Latitudes))
        ?? Shared(x.LettersBeside(Longitudes), y.LettersBeside(Latitudes))
        ?? Shared(x.Unqualified().LettersBeside(Longitudes), y.Unqualified().LettersBeside(Latitudes));

    /// <summary>
    /// The same for x and y. Those letters end many words, so they must stand apart or beside a known one.
    /// </summary>
    public static string? SharedByAxes(ColumnName x, ColumnName y) =>
        Shared(x.WordsBeside(["x", "easting", "rechtswert"]), y.WordsBeside(["y", "northing", "hochwert"]))
        ?? Shared(x.LettersBeside(["x"]).Where(rest => TripOrder(rest) is not null), y.LettersBeside(["y"]));

    /// <summary>Whether the names hold a word for longitude and one for latitude, whatever else they say.</summary>
    public static bool AreDegrees(ColumnName x, ColumnName y) =>
        SharedByDegrees(x, y) is not null || (x.Holds(Longitudes) && y.Holds(Latitudes));

    /// <summary>A quick first look, which spares most tables the time that the full search takes to load.</summary>
    public static bool MayHoldDegrees(string[] names)
    {
        string all = Wording.Letters(string.Concat(names));
        return Array.Exists(Longitudes, Occurs) && Array.Exists(Latitudes, Occurs);

        bool Occurs(string word) => all.Contains(word, StringComparison.Ordinal);
    }

    public bool Holds(string[] axis) => axis.Any(word =>
        words.Contains(word) || (word.Length >= DistinctiveLength && letters.Contains(word, StringComparison.Ordinal)));

    /// <summary>Where the first of these words stands among its letters, or -1.</summary>
    public int IndexOf(string[] axis) => axis
        .Select(word => letters.IndexOf(word, StringComparison.Ordinal))
        .Where(index => index >= 0)
        .DefaultIfEmpty(-1)
        .Min();

    /// <summary>Whether it says that its numbers count westwards or southwards, as "Longitude (°W)" does.</summary>
    /// <param name="other">The other axis' name. A word in both belongs to neither axis.</param>
    /// <param name="eastward">Whether this is the longitude.</param>
    public bool CountsBackwards(ColumnName other, bool eastward)
    {
        string[] backwards = eastward ? ["w", "west", "ouest", "oeste", "ovest"] : ["s", "south", "sud", "sur", "sul"];
        string[] forwards = eastward ? ["e", "east"] : ["n", "north"];
        var own = words.Except(other.words).ToList();
        return own.Exists(backwards.Contains) && !own.Exists(forwards.Contains);
    }

    private static string? Shared(IEnumerable<string> first, IEnumerable<string> second) =>
        first.Intersect(second).MinBy(rest => rest.Length);

    /// <summary>
    /// Parts a name at punctuation, between letters and digits, and where a capital follows a small letter.
    /// </summary>
    private static List<string> Words(string name)
    {
        var spaced = new StringBuilder();
        char last = ' ';
        foreach (char c in name)
        {
            bool startsWord = char.IsDigit(c) != char.IsDigit(last) || (char.IsUpper(c) && char.IsLower(last));
            last = char.IsLetterOrDigit(c) && c != 'º' ? c : ' ';
            spaced.Append(startsWord ? " " : "").Append(last);
        }

        return [.. spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Wording.Letters)];
    }

    private ColumnName Unqualified() => new(string.Join(' ', words.Where(word => !Qualifiers.Contains(word))));

    private IEnumerable<string> WordsBeside(string[] axis) => Enumerable.Range(0, words.Count)
        .Where(index => axis.Contains(words[index]))
        .Select(index => string.Join(' ', words.Where((_, other) => other != index)));

    private IEnumerable<string> LettersBeside(string[] axis) => axis
        .Where(word => letters.Contains(word, StringComparison.Ordinal))
        .Select(word => letters.Remove(letters.LastIndexOf(word, StringComparison.Ordinal), word.Length));
}
