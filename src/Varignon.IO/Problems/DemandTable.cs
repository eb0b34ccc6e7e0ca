using System.Runtime.InteropServices;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>Demand points as they were read, with the further columns that were asked for.</summary>
internal sealed class DemandTable(string name, Claim claim, Demand[] points, Dictionary<string, double[]>? columns = null, string?[]? groups = null)
{
    public Origin Origin { get; } = new(name, claim, Positions(points));

    public int Count => points.Length;

    public static DemandTable Read(Draft draft)
    {
        if (draft.DemandFile is { } path)
        {
            return new DemandReader(draft.Open(path, new(X: draft.XColumn, Y: draft.YColumn)), draft).Read();
        }

        if (draft.Demand is null)
        {
            throw new InputException(draft.ProblemFile is null
                ? "There is no demand. Give a problem file, or a file of points with --demand."
                : $"{draft.ProblemFile} has no demand. Add \"demand\": [{{\"at\": [3, 4]}}], or give a file of points with --demand.");
        }

        return (draft.WeightColumn ?? draft.AddendColumn ?? draft.XColumn ?? draft.YColumn) is { } column
            ? throw NoColumns(column)
            : new($"{draft.ProblemFile}, demand", Claim.None, draft.Demand);
    }

    /// <summary>The points in the problem's coordinate system, once that is settled.</summary>
    public IReadOnlyList<Demand> Points() =>
        ImmutableCollectionsMarshal.AsImmutableArray(Origin.Conversion is { } convert ? Array.ConvertAll(points, d => d.MovedTo(convert.Apply(d.At))) : points);

    public double[] Column(string column) => columns?[column] ?? throw NoColumns(column);

    public bool Has(string column) => columns?.ContainsKey(column) ?? false;

    /// <summary>Each point's cell in <see cref="Draft.GroupColumn"/>. Those that are empty make one group.</summary>
    public string[] Groups(string column, List<string> warnings)
    {
        string[] keys = Array.ConvertAll(groups ?? throw NoColumns(column), key => key?.Trim() ?? "");
        if (keys.Count(key => key.Length == 0) is > 0 and var empty)
        {
            warnings.Add($"{name}: {Wording.Quote(column)} is empty in {Wording.Count(empty, "row")}. Such rows are solved as a group without a name.");
        }

        return keys;
    }

    private static InputException NoColumns(string column) =>
        new($"The column {Wording.Quote(column)} is asked for, but the demand is written in the problem file and has no columns. Give the values there, or read the demand from a file.");

    private static IEnumerable<Position> Positions(Demand[] points)
    {
        foreach (var point in points)
        {
            yield return point.At;
        }
    }
}
