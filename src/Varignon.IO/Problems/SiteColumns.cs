using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>Finds the columns of costs and capacities in files of sites: those that are named, or the usual.</summary>
internal sealed class SiteColumns(ProblemSpec spec)
{
    private readonly List<string> withoutCapacity = [];
    private InputException? firstMiss;
    private bool foundCapacity;

    /// <summary>Whether a candidate has a capacity. The existing sites are read once that is known.</summary>
    public bool CandidatesHaveCapacities { get; set; }

    /// <summary>The column's index, or -1.</summary>
    public int Cost(Layer layer, ShapeSource file) =>
        (spec.CostColumn ?? file.Cost) is { } named ? layer.Require(named) : Usual(layer, "cost");

    /// <summary>The column's index, or -1.</summary>
    public int Capacity(Layer layer, ShapeSource file, bool ofCandidates)
    {
        if (spec.CapacityColumn is { } shared)
        {
            return Shared(layer, shared);
        }

        if (file.Capacity is { } own)
        {
            return layer.Require(own);
        }

        // A list of depots often has such a column. It alone must not turn a plain median into another problem.
        int column = Usual(layer, "capacity");
        if (column >= 0 && !ofCandidates && !CandidatesHaveCapacities && spec.Settings.Capacity is null)
        {
            Ignore(layer, column, $". To use it, add --capacity {layer.Columns[column]}");
            return -1;
        }

        return column;
    }

    /// <summary>After all files are read: refuses a named column that none has, and tells of those without it.</summary>
    public void CheckFound()
    {
        if (spec.CostColumn is { } cost && spec.CandidateFiles.Count == 0)
        {
            throw new InputException($"The site cost is {Wording.Quote(cost)}, which is no number, "
                + "and there is no file of candidates to have such a column. Give a number, such as 5000.");
        }

        if (spec.CapacityColumn is { } capacity && !foundCapacity)
        {
            throw firstMiss ?? new InputException($"The capacity is {Wording.Quote(capacity)}, which is no number, "
                + "and there is no file of candidates or existing sites to have such a column. "
                + "Give a number, such as 5000.");
        }

        spec.Notices.AddRange(withoutCapacity.Select(name => new Notice(
            NoticeCodes.NumbersGuessed,
            $"{name} has no column {Wording.Quote(spec.CapacityColumn!)}, so its sites have no limit.")));
    }

    /// <summary>A column that is named for all files of sites need only be in one.</summary>
    private int Shared(Layer layer, string name)
    {
        try
        {
            int column = layer.Require(name);
            foundCapacity = true;
            return column;
        }
        catch (InputException miss) when (layer.Find(name) < 0)
        {
            firstMiss ??= miss;
            withoutCapacity.Add(layer.Name);
            return -1;
        }
    }

    private int Usual(Layer layer, string name)
    {
        if (layer.Find(name) is not (>= 0 and var column))
        {
            return -1;
        }

        if (spec.Settings.Objective == Objective.Median)
        {
            return layer.Require(name);
        }

        Ignore(layer, column, $", since the objective {spec.Settings.Objective.Word()} has no use for it");
        return -1;
    }

    private void Ignore(Layer layer, int column, string why) => spec.Notices.Add(new(
        NoticeCodes.NotUsed, $"{layer.Name}: the column {Wording.Quote(layer.Columns[column])} is ignored{why}."));
}
