using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>A layer whose reader has put all its features in memory.</summary>
internal sealed class FeatureLayer(string name, DeclaredSystem declared, ColumnNames columns, List<Feature> features)
    : Layer(name)
{
    private int current = -1;

    public override IReadOnlyList<string> Columns => columns.All;

    public override DeclaredSystem Declared => declared;

    public override string Place => WithName(features[current].Place);

    public override int Capacity() => features.Count;

    public override bool Read() => ++current < features.Count;

    public override NtsGeometry? Geometry() =>
        features[current].Geometry is { IsEmpty: false } geometry ? geometry : null;

    public override string? Text(int column) => features[current].Values[column];
}

/// <summary>A geometry with its values.</summary>
/// <param name="Place">Where it stands in its file, such as "line 14".</param>
/// <param name="Geometry">Null if it has none.</param>
internal sealed record Feature(string Place, NtsGeometry? Geometry)
{
    public FeatureValues Values { get; init; } = new();
}

/// <summary>A feature's values by column.</summary>
/// <remarks>Empty ones take no room, since most features have few of all columns.</remarks>
internal sealed class FeatureValues
{
    private readonly List<(int Column, string Text)> filled = [];

    public string? this[int column]
    {
        get
        {
            for (int k = filled.Count - 1; k >= 0; k--)
            {
                if (filled[k].Column == column)
                {
                    return filled[k].Text;
                }
            }

            return null;
        }

        set
        {
            if (!string.IsNullOrEmpty(value))
            {
                filled.Add((column, value));
            }
        }
    }
}

/// <summary>The columns of a format whose features each bring their own, in the order in which they are met.</summary>
internal sealed class ColumnNames
{
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> indexes = [];

    public IReadOnlyList<string> All => names;

    /// <summary>The column's index. A new name becomes the last column.</summary>
    public int Include(string name)
    {
        if (indexes.TryAdd(name, names.Count))
        {
            names.Add(name);
        }

        return indexes[name];
    }
}
