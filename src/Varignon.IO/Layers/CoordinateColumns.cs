using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>The two columns of a table that hold a position.</summary>
internal sealed record CoordinateColumns(int X, int Y, Claim Claim)
{
    public const string Cure = "Write a coordinate like -84.25.";

    /// <summary>Finds them by their usual names, each followed by a suffix such as the 1 of x1, y1. Degrees win, since they state their system.</summary>
    public static CoordinateColumns? Find(Layer layer, string suffix = "")
    {
        return Pair(["lon", "longitude", "lng", "long"], ["lat", "latitude"], new(CoordinateSystem.Degrees))
            ?? Pair(["x", "easting"], ["y", "northing"], Claim.None);

        CoordinateColumns? Pair(string[] xs, string[] ys, Claim claim) =>
            layer.Find(Array.ConvertAll(xs, name => name + suffix)) is >= 0 and var x && layer.Find(Array.ConvertAll(ys, name => name + suffix)) is >= 0 and var y
                ? new(layer.Require(layer.Columns[x]), layer.Require(layer.Columns[y]), claim)
                : null;
    }

    public Position Read(Layer layer) => new(layer.Number(X, Cure), layer.Number(Y, Cure));
}
