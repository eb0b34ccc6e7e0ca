using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Covering;

/// <summary>Decides whether so many of some sites can cover all of some points.</summary>
/// <remarks>
/// Points and sites that others imply are left out. Local search then looks for a cover.
/// Branch and price looks for a refutation, and leaves hard ones to the integer solver if there is one.
/// </remarks>
internal sealed class SetCover : IIncumbent
{
    /// <summary>The work of the local search that follows each round of the relaxation.</summary>
    private const long WorkPerRound = 500_000;

    /// <summary>The work of branching before the integer solver is called. Small problems never load it.</summary>
    private const long ShortBranching = 30_000_000;
    private readonly List<SiteColumn> originals, reduced;
    private readonly int elements, most;
    private readonly Budget budget;
    private readonly WeightingSearch? search;
    private BranchAndPrice? tree;
    private long integerWork, integerAllowance;

    /// <param name="sites">The sites, with the points that each covers.</param>
    /// <param name="points">The points to be covered, in rising order.</param>
    /// <param name="most">How many sites may be taken.</param>
    /// <param name="budget">When to stop.</param>
    public SetCover(List<SiteColumn> sites, int[] points, int most, Budget budget)
    {
        (originals, this.most, this.budget) = (sites, most, budget);
        reduced = [.. sites.Select((site, number) => Renumbered(site, number, points))];
        elements = points.Length;
        if (reduced.SelectMany(site => site.Points).Distinct().Count() < elements)
        {
            IsRefuted = true;
            return;
        }

        for (int before = int.MaxValue; elements < before;)
        {
            (before, reduced) = (elements, SetFamily.Maximal(reduced, elements));
            int[] needed = NeededElements();
            reduced = reduced.ConvertAll(site => Renumbered(site, site.Candidate, needed));
            elements = needed.Length;
        }

        search = new([.. reduced.Select(site => site.Points)], elements);
    }

    /// <summary>The sites of a cover, once one is found.</summary>
    public List<SiteColumn>? Cover { get; private set; }

    /// <summary>Whether it is proved that there is no cover.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    public long TotalWork => integerWork + (tree?.Work ?? Work);

    public long Work => search?.Work ?? 0;

    public double Value => Cover?.Count ?? (most + 1);

    public double Cutoff => Cover is null ? most + 1 : double.NegativeInfinity;

    private bool IsDecided => IsRefuted || Cover is not null;

    /// <summary>Looks for a cover with so much more work, from the sets nearest to some sites if given.</summary>
    public void Search(long work, IEnumerable<Vec>? near = null)
    {
        if (IsDecided)
        {
            return;
        }

        if (near is not null && reduced.Count > 0)
        {
            int NearestSet(Vec at) => Enumerable.Range(0, reduced.Count).MinBy(set => (reduced[set].At - at).Square);
            search!.Restart(near.Select(NearestSet));
        }

        Keep(search!.Find(most, work, budget));
    }

    /// <summary>Tries to decide with so much more work.</summary>
    public void Decide(long work)
    {
        long end = TotalWork + work;
        if (!IsDecided && tree is null)
        {
            Relax(end);
            Branch(Math.Min(end, TotalWork + ShortBranching));
        }

        if (budget.IntegerSolver is not { } solver)
        {
            Branch(end);
            return;
        }

        // The solver starts afresh each time, so it is of no use to give it less work than before.
        Search(work / 4);
        if (!IsDecided && !budget.IsSpent() && end - TotalWork > integerAllowance)
        {
            integerAllowance = end - TotalWork;
            BinaryResult result = solver.Solve(Program(), integerAllowance, budget.IsSpent);
            integerWork += result.Work;
            IsRefuted = result.Bound > most;
            Keep(result.Values is { } taken ? Enumerable.Range(0, taken.Length).Where(set => taken[set]) : null);
        }
    }

    public IReadOnlyList<SiteColumn> Improve(List<(SiteColumn Column, double Use)> used, List<SiteColumn> working)
    {
        search!.Restart(used.Take(most).Select(some => reduced.IndexOf(some.Column)));
        Search(WorkPerRound);
        return [];
    }

    /// <summary>A site whose points are replaced by their places in a sorted list. Others are left out.</summary>
    private static SiteColumn Renumbered(SiteColumn site, int number, int[] kept)
    {
        int[] members = [.. site.Points.Select(point => Array.BinarySearch(kept, point)).Where(place => place >= 0)];
        return new(site.At, members, new double[members.Length]) { Candidate = number, OpeningCost = 1 };
    }

    private void Keep(IEnumerable<int>? sets) =>
        Cover = sets?.Select(set => originals[reduced[set].Candidate]).ToList();

    /// <summary>Each site costs 1, and so does a point that is left out, since one more site would cover it.</summary>
    private void Relax(long end)
    {
        AllocationModel model = new()
        {
            Ceiling = [.. Enumerable.Repeat(1.0, elements)],
            Unit = [.. Enumerable.Repeat(Math.Min(1, (most + 1.0) / elements), elements)],
            Granularity = 1,
        };
        tree = new(model, new ListPricing(model, reduced, distinct: false), this, budget);
        tree.Start(SiteGroup.Anywhere(0, most), [.. model.Unit], [], scale: most + 1, end);
    }

    private void Branch(long end)
    {
        tree?.Continue(end);
        IsRefuted |= Cover is null && tree?.Bound >= most + 1;
    }

    private BinaryProgram Program()
    {
        BinaryProgram program = new() { MostCost = most };
        reduced.ForEach(_ => program.AddVariable(cost: 1));
        CsrArray<int> holders = Holders();
        for (int element = 0; element < elements; element++)
        {
            program.AddCount([.. holders[element]], fewest: 1, most: long.MaxValue);
        }

        return program;
    }

    /// <summary>For each element: the sets that hold it.</summary>
    private CsrArray<int> Holders() => CsrArray<int>.Group(
        elements, [.. reduced.SelectMany((site, set) => site.Points.Select(element => (element, set)))]);

    /// <summary>The elements that are not covered anyway once some other one is.</summary>
    private int[] NeededElements()
    {
        CsrArray<int> holders = Holders();
        var (implied, shared) = (new bool[elements], new int[elements]);
        for (int element = 0; element < elements; element++)
        {
            Array.Clear(shared);
            foreach (int set in implied[element] ? [] : holders[element])
            {
                foreach (int other in reduced[set].Points)
                {
                    implied[other] |= ++shared[other] == holders[element].Length && other != element;
                }
            }
        }

        return [.. Enumerable.Range(0, elements).Where(element => !implied[element])];
    }
}
