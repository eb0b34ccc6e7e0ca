using System.Numerics;

namespace Varignon.Tests.Twin;

/// <summary>The twin for several sites: it tries every way to share out a few points among them.</summary>
/// <remarks>
/// A set of points is a bit mask, and a table holds a cost for each set. Among candidates the optimum is exact. In the
/// plane each set's site comes from a scan, so the result is what some real sites cost, and close to the optimum.
/// </remarks>
internal sealed class Partitions
{
    private const double Never = double.PositiveInfinity;

    /// <summary>The lattice's step. A scan looks closer at the sets that miss the best by less than this.</summary>
    private const double Step = 0.5;

    /// <summary>It does so for no more sets than this.</summary>
    private const int MostRefined = 8;

    /// <summary>The relative tolerances of a range and of a capacity, as the manual gives them.</summary>
    private const double RangeTolerance = 1e-9, CapacityTolerance = 1e-12;

    /// <summary>A share such as 0.8 is not exact in binary.</summary>
    private const double ShareTolerance = 1e-13;
    private readonly Problem problem;
    private readonly int all;
    private readonly double[] weights, loads;

    /// <summary>For each set: the least travel to one allowed site in the plane so far, and that site.</summary>
    private readonly double[] scanned;
    private readonly Vec[] scannedAt;

    public Partitions(Problem problem)
    {
        (this.problem, Distances) = (problem, new(problem));
        all = (1 << problem.Demand.Count) - 1;
        weights = Table(0, (sum, point) => sum + problem.Demand[point].Weight);
        loads = Table(0, (sum, point) => sum + (problem.Demand[point].Load ?? problem.Demand[point].Weight));
        (scanned, scannedAt) = (Table(Never, (_, _) => Never), new Vec[all + 1]);
    }

    public SiteDistances Distances { get; }

    private bool IsCoverage => problem.Objective is Objective.Cover or Objective.Fewest;

    private double Nothing => problem.Objective == Objective.Center ? double.NegativeInfinity : 0;

    private IEnumerable<int> Sets => Enumerable.Range(0, all + 1);

    /// <summary>The least value with so many new sites, or with any number; infinite if there is none.</summary>
    public double Optimum(int? count)
    {
        if (problem.Candidates.Count > 0)
        {
            var allowed = problem.Candidates.Where(candidate => Distances.Twin.Permits(candidate.At));
            return Best(ByCount(allowed.Select(candidate => Service(candidate.At, candidate))), count);
        }

        ScanLattice();
        int most = count ?? problem.Demand.Count;
        foreach (int set in Promising(most, count).Take(MostRefined).ToArray())
        {
            Scan.Best(at => Sample(at)?[set] is < Never and var travel ? travel : null, [scannedAt[set]], Step);
        }

        return Best(InPlane(most), count);
    }

    /// <summary>The value of given sites, each on its best side; infinite if they cannot serve the demand.</summary>
    public double Value(IReadOnlyList<(Vec At, Candidate? Candidate)> sites)
    {
        double[] served = sites.Select(site => Service(site.At, site.Candidate)).Aggregate(Existing(), Join);
        return Finish(served, sites.Count);
    }

    /// <summary>Under coverage: the least range at which a site of the lattice covers a set.</summary>
    public double Radius(int set)
    {
        ScanLattice();
        return scanned[set];
    }

    private void ScanLattice()
    {
        foreach (Vec at in scanned[0] < Never ? [] : Distances.Lattice)
        {
            Sample(at);
        }
    }

    /// <summary>Notes what each set travels to a site, and returns that; null if the site is not allowed.</summary>
    private double[]? Sample(Vec at)
    {
        double[][] sides = Distances.Twin.Permits(at) ? Distances.To(at) : [];
        if (!sides.Any(side => side.Any(double.IsFinite)))
        {
            return null;
        }

        double[] travel = Travel(sides);
        for (int set = 0; set <= all; set++)
        {
            if (travel[set] < scanned[set])
            {
                (scanned[set], scannedAt[set]) = (travel[set], at);
            }
        }

        return travel;
    }

    /// <summary>The sets for which a slightly better site could change the optimum, the likeliest first.</summary>
    private IEnumerable<int> Promising(int most, int? count)
    {
        var reached = Sets.Skip(1).Where(set => scanned[set] < Never);
        if (IsCoverage)
        {
            return reached.Where(set => !IsInRange(scanned[set]) && IsInRange(scanned[set] - Step))
                .OrderBy(set => scanned[set]);
        }

        List<double[]> others = InPlane(most - 1);
        double[] own = Service(scanned, problem.SiteCost, problem.Capacity);
        double With(int set) => others.Skip(count - 1 ?? 0).Min(rest => Join(own[set], rest[all ^ set]));
        double best = Sets.Min(With);
        return reached.Where(set => With(set) < best + Step).OrderBy(With);
    }

    private List<double[]> InPlane(int most) =>
        ByCount(Enumerable.Repeat(Service(scanned, problem.SiteCost, problem.Capacity), most));

    private double Best(List<double[]> byCount, int? count) => byCount
        .Select((served, sites) => (count ?? sites) == sites ? Finish(served, sites) : Never)
        .Min();

    /// <summary>For each number of some sites, beside the existing ones: the least cost of serving each set.</summary>
    private List<double[]> ByCount(IEnumerable<double[]> sites)
    {
        List<double[]> byCount = [Existing()];
        foreach (double[] site in sites)
        {
            byCount.Add(Table(Never, (_, _) => Never));
            for (int count = byCount.Count - 1; count > 0; count--)
            {
                byCount[count] = [.. byCount[count].Zip(Join(byCount[count - 1], site), Math.Min)];
            }
        }

        return byCount;
    }

    private double[] Existing()
    {
        double? CapacityOf(int site) => problem.ExistingCapacities.ElementAtOrDefault(site) ?? problem.Capacity;
        double[] Of(Position at, int site) => Service(Travel(Distances.To(at)), 0, CapacityOf(site));
        return problem.Existing.Select(Of).Aggregate(Table(Nothing, (_, _) => Never), Join);
    }

    /// <summary>The objective's value, from the cost of serving each set with so many new sites.</summary>
    private double Finish(double[] served, int sites)
    {
        if (!IsCoverage)
        {
            return served[all];
        }

        double missed = Sets.Min(set => served[set] + weights[all ^ set]);
        double mostMissed = (1 - problem.Share + ShareTolerance) * weights[all];
        return problem.Objective == Objective.Cover ? missed : missed <= mostMissed ? sites : Never;
    }

    private double[] Service(Vec at, Candidate? candidate) =>
        Service(Travel(Distances.To(at)), candidate?.Cost ?? problem.SiteCost, candidate?.Capacity ?? problem.Capacity);

    /// <summary>What one site costs if it serves each set. Under coverage that is 0 for the sets in range.</summary>
    private double[] Service(double[] travel, double? cost, double? capacity)
    {
        double Of(int set) => loads[set] > capacity * (1 + CapacityTolerance) ? Never
            : !IsCoverage ? travel[set] + (cost ?? 0)
            : IsInRange(travel[set]) ? 0
            : Never;
        return [.. Sets.Select(Of)];
    }

    private bool IsInRange(double distance) => distance <= problem.Range * (1 + RangeTolerance);

    /// <summary>Each set's cost of travel to a site's best side; under coverage, its longest trip.</summary>
    private double[] Travel(double[][] sides)
    {
        double Add(double others, Demand point, double distance) => distance == Never ? Never
            : IsCoverage ? Math.Max(others, distance)
            : Join(others, (point.Weight * distance) + point.Addend);
        return sides
            .Select(side => Table(Nothing, (others, point) => Add(others, problem.Demand[point], side[point])))
            .Aggregate((some, other) => [.. some.Zip(other, Math.Min)]);
    }

    private double Join(double some, double other) =>
        problem.Objective == Objective.Center ? Math.Max(some, other) : some + other;

    /// <summary>For each set: the least cost of sharing it out between two groups of sites.</summary>
    private double[] Join(double[] some, double[] other)
    {
        var joined = new double[all + 1];
        for (int set = 0; set <= all; set++)
        {
            joined[set] = Join(some[set], other[0]);
            for (int part = set; part > 0; part = (part - 1) & set)
            {
                joined[set] = Math.Min(joined[set], Join(some[set ^ part], other[part]));
            }
        }

        return joined;
    }

    /// <summary>A table that is built by adding one point after another to the empty set.</summary>
    private double[] Table(double empty, Func<double, int, double> add)
    {
        var table = new double[all + 1];
        table[0] = empty;
        for (int set = 1; set <= all; set++)
        {
            table[set] = add(table[set & (set - 1)], BitOperations.TrailingZeroCount(set));
        }

        return table;
    }
}
