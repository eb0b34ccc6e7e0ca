using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>A layer whose reader has put all its features in memory.</summary>
internal sealed class FeatureLayer(string name, Claim claim, List<string> columns, List<Feature> features) : Layer(name)
{
    private int current = -1, label = -2;

    public override IReadOnlyList<string> Columns => columns;

    public override Claim Claim => claim;

    public override string Place => features[current].Place + ((label = label == -2 ? NameColumn : label) >= 0 && Text(label) is { } text ? $" ({Wording.Printable(text)})" : "");

    public override int Capacity() => features.Count;

    public override bool Read() => ++current < features.Count;

    public override NtsGeometry? Geometry() => features[current].Geometry is { IsEmpty: false } geometry ? geometry : null;

    public override string? Text(int column) => features[current].Values.ElementAtOrDefault(column) is { Length: > 0 } text ? text : null;
}

/// <summary>A feature, with a value for each column as far as it has any.</summary>
internal sealed record Feature(string Place, NtsGeometry? Geometry, List<string?> Values)
{
    /// <summary>Sets a value in a format whose features each bring their own columns.</summary>
    public void Set(List<string> columns, string column, string? value)
    {
        int index = columns.IndexOf(column);
        if (index < 0)
        {
            index = columns.Count;
            columns.Add(column);
        }

        Values.AddRange(new string?[Math.Max(0, index + 1 - Values.Count)]);
        Values[index] = value;
    }
}
