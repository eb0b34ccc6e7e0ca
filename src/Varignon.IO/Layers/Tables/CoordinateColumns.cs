using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>The two columns of a table that hold a position.</summary>
internal sealed record CoordinateColumns(int X, int Y, Claim Claim)
{
    public const string Cure = "Write a coordinate like -84.25.";

    private static readonly string[] Longitudes =
    [
        "lon", "longitude", "lng", "long", "langengrad", "laengengrad", "geografischelange", "geographischelange", "longitud", "longitudine", "lengtegraad", "længdegrad", "lengdegrad",
        "pituusaste", "dlugoscgeograficzna", "zemepisnadelka", "долгота", "decimallongitude", "londd", "longdd", "londeg", "longitudedeg", "lonwgs84", "longitudewgs84", "gpslongitude", "geolon",
    ];

    private static readonly string[] Latitudes =
    [
        "lat", "latitude", "breitengrad", "geografischebreite", "geographischebreite", "latitud", "latitudine", "breedtegraad", "breddegrad",
        "leveysaste", "szerokoscgeograficzna", "zemepisnasirka", "широта", "decimallatitude", "latdd", "latdeg", "latitudedeg", "latwgs84", "latitudewgs84", "gpslatitude", "geolat",
    ];

    private static readonly string[] Eastings =
        ["x", "easting", "east", "pointx", "xcoord", "xcoordinate", "coordx", "posx", "xpos", "xkoordinate", "rechtswert", "ostwert", "ost", "coordonneex", "coordenadax", "coordinatax", "este", "est", "utmx"];

    private static readonly string[] Northings =
        ["y", "northing", "north", "pointy", "ycoord", "ycoordinate", "coordy", "posy", "ypos", "ykoordinate", "hochwert", "nordwert", "nord", "coordonneey", "coordenaday", "coordinatay", "norte", "utmy"];

    /// <summary>Finds them by their usual names, each followed by a suffix such as the 1 of x1, y1. Degrees win, since they state their system.</summary>
    public static CoordinateColumns? Find(Layer layer, string suffix = "")
    {
        var found = Find([.. layer.Columns], suffix);
        return found is null ? null : found with { X = layer.Require(layer.Columns[found.X]), Y = layer.Require(layer.Columns[found.Y]) };
    }

    public static CoordinateColumns? Find(string?[] names, string suffix = "")
    {
        string[] keys = Array.ConvertAll(names, Header.Key);
        return Pair(Longitudes, Latitudes, new(CoordinateSystem.Degrees)) ?? Pair(Eastings, Northings, Claim.None);

        CoordinateColumns? Pair(string[] xs, string[] ys, Claim claim) => First(xs) is >= 0 and var x && First(ys) is >= 0 and var y ? new(x, y, claim) : null;

        int First(string[] wanted)
        {
            foreach (string name in wanted)
            {
                if (Array.IndexOf(keys, name + suffix) is >= 0 and var column)
                {
                    return column;
                }
            }

            return -1;
        }
    }

    /// <summary>Whether these are the usual names for degrees, in either order.</summary>
    public static bool NameDegrees(string x, string y) => Find([x, y])?.Claim.System is not null;

    public Position Read(Layer layer) => new(layer.Coordinate(X, eastward: true), layer.Coordinate(Y, eastward: false));
}
