using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>
/// Reads a layer's features as demand points, straight into their array, and a large one with several threads.
/// </summary>
internal sealed class DemandReader
{
    private const int NamedInWarning = 3;

    private readonly Layer layer;
    private readonly ProblemSpec spec;
    private readonly bool pointsOnly;
    private readonly int weightColumn, addendColumn, loadColumn, nameColumn, groupColumn;
    private readonly List<Part> parts = [];
    private readonly List<CriterionColumn> criterionColumns = [];
    private readonly string?[]? groups;
    private readonly Demand[] rows;

    /// <param name="layer">The features.</param>
    /// <param name="spec">Names the columns, and is told the warnings.</param>
    /// <param name="pointsOnly">
    /// Whether lines and polygons are left out, since they are the barriers or regions.
    /// </param>
    public DemandReader(Layer layer, ProblemSpec spec, bool pointsOnly)
    {
        (this.layer, this.spec, this.pointsOnly) = (layer, spec, pointsOnly);
        weightColumn = spec.WeightColumn is null ? -1 : layer.Require(spec.WeightColumn);
        addendColumn = spec.AddendColumn is null ? -1 : layer.Require(spec.AddendColumn);
        loadColumn = spec.LoadColumn is null ? -1 : layer.Require(spec.LoadColumn);
        nameColumn = spec.NameColumn is null ? layer.NameColumn : layer.Require(spec.NameColumn);
        groupColumn = spec.GroupColumn is null ? -1 : layer.Require(spec.GroupColumn);
        int capacity = 0;
        foreach (var part in layer.Split(spec.Threads))
        {
            parts.Add(new(part, capacity));
            capacity += part.Capacity();
        }

        rows = new Demand[capacity];
        groups = groupColumn < 0 ? null : new string?[capacity];
        foreach (var criterion in spec.Criteria)
        {
            if (criterion.Column is { } name && (criterion.Otherwise is null || layer.Find(name) >= 0))
            {
                criterionColumns.Add(new(name, layer.Require(name), new double[capacity]));
            }
        }
    }

    public DemandTable Read()
    {
        FillAll();
        var points = Pack(rows);
        if (FalseRows.EndsInTotal(points))
        {
            string name = Wording.Quote(points[^1].Name!);
            Warn(
                NoticeCodes.RowsSkipped,
                $"skipped the last row, {name}, whose coordinates are the sums of the others.");
            parts.FindLast(part => part.Count > 0)!.Count--;
            points = points[..^1];
        }

        // The row of each point, where that is not simply its index.
        int[]? rowOf = null;
        if (parts.Exists(part => part.Multipoints.Count > 0))
        {
            (points, rowOf) = SplitMultipoints(points);
        }

        bool statesDegrees = layer.Declared is { System.InDegrees: true, Implied: false };
        if (statesDegrees && FalseRows.HasUnknownPlaces(points))
        {
            (points, rowOf) = DropUnknownPlaces(points, rowOf);
        }

        CheckSomeDemand(points);
        WarnOfRows();
        Dictionary<string, double[]> numbers = [];
        criterionColumns.ForEach(column => numbers.TryAdd(column.Name, ForEachPoint(column.Values)));
        return new(layer.Name, layer.Declared, points, numbers, groups is null ? null : ForEachPoint(groups));

        T[] ForEachPoint<T>(T[] values)
        {
            var packed = Pack(values);
            return rowOf is null ? packed : Array.ConvertAll(rowOf, row => packed[row]);
        }
    }

    private void FillAll()
    {
        if (parts is [var whole])
        {
            Fill(whole);
        }
        else
        {
            FillSideBySide();
        }

        if (parts.Find(part => part.Fault is not null) is { } first)
        {
            throw first.Fault!;
        }
    }

    /// <summary>A method of its own, so that small files do not pay for loading the thread pool.</summary>
    private void FillSideBySide() => Parallel.ForEach(parts, Fill);

    private void Fill(Part part)
    {
        var source = part.Layer;
        int next = part.Start;
        try
        {
            while (source.Read())
            {
                if (!source.TryPoint(out var at))
                {
                    part.Unplaced.Add(source.Place);
                }
                else if (source.ReducedFeature is not { } feature || Admit(part, feature, next - part.Start))
                {
                    FillRow(source, next++, at);
                }
            }

            part.Count = next - part.Start;
        }
        catch (InputException fault)
        {
            // Kept, so that the user hears of the first fault in the file and not of the first that a thread met.
            part.Fault = fault;
        }
    }

    /// <summary>Notes a feature that is not a single point, and says whether it is demand.</summary>
    private bool Admit(Part part, FeaturePoints feature, int row)
    {
        if (pointsOnly && feature.Source != Dimension.Point)
        {
            part.ShapesLeftOut++;
            return false;
        }

        if (feature.Source == Dimension.Curve)
        {
            part.Lines.Add(part.Layer.Place);
        }
        else if (feature.Positions.Length > 1)
        {
            part.Multipoints[row] = feature.Positions;
        }

        return true;
    }

    private void FillRow(Layer source, int row, Position at)
    {
        for (int k = 0; k < criterionColumns.Count; k++)
        {
            var column = criterionColumns[k];
            column.Values[row] = source.Number(column.Index, "Fill it in, or choose another column for the criterion.");
        }

        const string WeightCure = "Fill it in, or choose another column with --weight.";
        const string AddendCure = "Fill it in, or choose another column with --addend.";
        const string LoadCure = "Fill it in, or choose another column with --load.";
        double weight = weightColumn < 0 ? 1 : source.Number(weightColumn, WeightCure);
        double addend = addendColumn < 0 ? 0 : source.Number(addendColumn, AddendCure);
        double? load = loadColumn < 0 ? null : source.Number(loadColumn, LoadCure);
        groups?[row] = source.Text(groupColumn);
        try
        {
            string? name = nameColumn < 0 ? null : source.Text(nameColumn);
            rows[row] = new(at.X, at.Y, weight, addend, name) { Load = load };
        }
        catch (InputException fault)
        {
            throw source.Fault(fault.Message, fault);
        }
    }

    /// <summary>Closes the gaps that parts leave when they have fewer points than lines.</summary>
    private T[] Pack<T>(T[] values)
    {
        int count = 0;
        foreach (var part in parts)
        {
            if (part.Start > count)
            {
                Array.Copy(values, part.Start, values, count, part.Count);
            }

            count += part.Count;
        }

        return count == values.Length ? values : values[..count];
    }

    private (Demand[] Points, int[] RowOf) SplitMultipoints(Demand[] packed)
    {
        List<Demand> points = [];
        List<int> rowOf = [];
        int row = 0;
        foreach (var part in parts)
        {
            for (int k = 0; k < part.Count; k++, row++)
            {
                foreach (var at in part.Multipoints.GetValueOrDefault(k) ?? [packed[row].At])
                {
                    points.Add(Wording.At(layer.Name, () => packed[row].MovedTo(at)));
                    rowOf.Add(row);
                }
            }
        }

        string multipoints = Wording.Count(parts.Sum(part => part.Multipoints.Count), "multipoint");
        Warn(
            NoticeCodes.MultipointSplit,
            $"each point of {multipoints} is a demand point, with the whole weight of its feature.");
        return ([.. points], [.. rowOf]);
    }

    private (Demand[] Points, int[] RowOf) DropUnknownPlaces(Demand[] points, int[]? rowOf)
    {
        int[] kept = [.. Enumerable.Range(0, points.Length).Where(k => points[k].At != default)];
        string? name = Array.Find(points, point => point.At == default).Name;
        string first = name is null ? "" : $", first {Wording.Quote(name)}";
        Warn(
            NoticeCodes.RowsSkipped,
            $"skipped {Wording.Count(points.Length - kept.Length, "row")} at longitude 0 and latitude 0{first}. "
            + "Far from all others, that stands for an unknown place.");
        return (Array.ConvertAll(kept, k => points[k]), Array.ConvertAll(kept, k => rowOf?[k] ?? k));
    }

    private void CheckSomeDemand(Demand[] points)
    {
        if (points.Length == 0)
        {
            throw parts.Exists(part => part.Unplaced.Count > 0) && layer.Columns.Any(Addresses.IsColumn)
                ? Addresses.WithoutCoordinates(layer.Name)
                : new InputException($"{layer.Name} holds no demand. Give at least one point.");
        }

        // A file of nothing but lines is more likely the walls or the roads, given by mistake.
        if (parts.Sum(part => part.Lines.Count) == points.Length)
        {
            throw new InputException($"{layer.Name} holds only lines, where points are needed. "
                + "Give a point or a polygon for each feature.");
        }
    }

    private void WarnOfRows()
    {
        List<string> unplaced = [], lines = [];
        int shapes = 0;
        foreach (var part in parts)
        {
            unplaced.AddRange(part.Unplaced);
            lines.AddRange(part.Lines);
            shapes += part.ShapesLeftOut;
        }

        if (unplaced.Count > 0)
        {
            string count = Wording.Count(unplaced.Count, "row");
            Warn(
                NoticeCodes.RowsSkipped,
                $"skipped {count} without coordinates: {Wording.Few(unplaced, NamedInWarning)}.");
        }

        if (lines.Count > 0)
        {
            string count = Wording.Count(lines.Count, "line");
            Warn(
                NoticeCodes.LinesAsPoints,
                $"took the point halfway along {count} as demand: {Wording.Few(lines, NamedInWarning)}.");
        }

        if (shapes > 0)
        {
            string count = Wording.Count(shapes, "other feature");
            Warn(
                NoticeCodes.FeaturesSkipped,
                $"only its points are demand, since it also gives shapes. Skipped {count}.");
        }

        if (weightColumn < 0 && spec.Criteria.Count == 0 && layer.Find("weight") is >= 0 and var unused)
        {
            Warn(
                NoticeCodes.WeightAssumed,
                $"every point has weight 1. To use its column, add --weight {layer.Columns[unused]}.");
        }
    }

    private void Warn(string code, string message) => spec.Notices.Add(new(code, $"{layer.Name}: {message}"));

    private sealed record CriterionColumn(string Name, int Index, double[] Values);

    /// <summary>What one thread reads, into the rows from <paramref name="Start"/> on.</summary>
    private sealed record Part(Layer Layer, int Start)
    {
        public int Count { get; set; }

        /// <summary>The places in the file of features without coordinates.</summary>
        public List<string> Unplaced { get; } = [];

        /// <summary>The places in the file of features that are lines.</summary>
        public List<string> Lines { get; } = [];

        /// <summary>By row within this part.</summary>
        public Dictionary<int, Position[]> Multipoints { get; } = [];

        public int ShapesLeftOut { get; set; }

        public InputException? Fault { get; set; }
    }
}
