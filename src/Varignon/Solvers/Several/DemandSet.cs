using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The demand that a search for several sites works on, in flat arrays by point.</summary>
internal sealed class DemandSet
{
    /// <summary>A typical distance, in radii, at which a center's points are compared to find the costliest.</summary>
    private const double TypicalDistance = 1.0 / 8;

    /// <summary>Exact steps are cheap while points times triangles stay under this.</summary>
    private const long SmallMap = 200_000;

    /// <param name="prepared">The problem.</param>
    /// <param name="cost">The terms, their weights, and their distances to the existing sites.</param>
    public DemandSet(MultiFacilityInstance prepared, Cost cost)
    {
        (Prepared, Cost, Origin) = (prepared, cost, cost.Terms);
        IsSum = cost switch
        {
            MedianCost => true,
            CenterCost => false,
            _ => throw cost.Unsupported(),
        };
        At = Array.ConvertAll(Origin, prepared.At);
        Weight = Array.ConvertAll(Origin, i => cost.Weight[i]);
        Addend = Array.ConvertAll(Origin, i => cost.Addend[i]);
        GaugeOf = Array.ConvertAll(Origin, i => cost.GaugeOf[i]);
        Cap = Array.ConvertAll(Origin, i => cost.Cap?[i] ?? double.PositiveInfinity);
        Random random = new(1);
        Key = Array.ConvertAll(Origin, _ => random.NextInt64());
        Floor = cost.Value(new double[Instance.Origins.Count]);
        Noise = Instance.Noise(0);
        IsStraight = Instance.Space.Shapes.HasStraightTravel;
        LegWork = cost.Gauges.Max(WorkOfLeg);
        EvaluationWork = IsStraight ? WorkOfStraightEvaluation() : WorkOfRoutedEvaluation();
    }

    public MultiFacilityInstance Prepared { get; }

    public Instance Instance => Prepared.Instance;

    public Cost Cost { get; }

    /// <summary>Whether the terms add up, as a median's do, or the largest counts, as a center's does.</summary>
    public bool IsSum { get; }

    public int Count => Origin.Length;

    public int[] Origin { get; }

    public Vec[] At { get; }

    public double[] Weight { get; }

    public double[] Addend { get; }

    public int[] GaugeOf { get; }

    /// <summary>The distance to the nearest existing site.</summary>
    public double[] Cap { get; }

    /// <summary>Random numbers, whose sum over a set of points stands for the set.</summary>
    public long[] Key { get; }

    /// <summary>The value if nobody had to travel.</summary>
    public double Floor { get; }

    public double Noise { get; }

    /// <summary>Whether nothing is in the way of travel.</summary>
    public bool IsStraight { get; }

    /// <summary>Whether solving one site exactly for its points is cheap.</summary>
    public bool IsSmall => (long)Count * Instance.Space.Mesh.Count <= SmallMap;

    /// <summary>The work of evaluating one place.</summary>
    /// <remarks>Work is counted in steps of about a nanosecond, never by the clock, so that results repeat.</remarks>
    public long EvaluationWork { get; }

    /// <summary>The work of measuring one straight leg.</summary>
    public long LegWork { get; }

    public Gauge Gauge(int point) => Cost.Gauges[GaugeOf[point]];

    public double Term(int point, double distance) =>
        double.IsFinite(distance) ? (Weight[point] * distance) + Addend[point] : double.PositiveInfinity;

    /// <summary>What some points cost at a site.</summary>
    public double Value(ReadOnlySpan<int> points, TrialSite candidate)
    {
        double value = Cost.Empty;
        foreach (int point in points)
        {
            // Cost.Combine, without a virtual call for each point.
            double term = Term(point, candidate.Distance[point]);
            value = IsSum ? value + term : Math.Max(value, term);
        }

        return value;
    }

    /// <summary>A site as a column of a median's relaxation.</summary>
    /// <param name="site">The site.</param>
    /// <param name="model">The ceilings, from which on points are left out.</param>
    /// <param name="existingCapacity">If it is an existing site: its capacity.</param>
    public SiteColumn ColumnOf(TrialSite site, AllocationModel model, double? existingCapacity = null)
    {
        List<int> points = new(Count);
        List<double> costs = new(Count);
        for (int k = 0; k < Count; k++)
        {
            double cost = Weight[k] * site.Distance[k];
            if (cost < model.Ceiling[Origin[k]])
            {
                points.Add(Origin[k]);
                costs.Add(cost);
            }
        }

        return new(site.Place.At, points.Count == Count ? Origin : [.. points], [.. costs])
        {
            Triangle = site.Place.Triangle,
            Candidate = site.Candidate,
            OpeningCost = existingCapacity is null ? Prepared.Rules.OpeningCost(site.Candidate) : 0,
            Capacity = existingCapacity ?? Prepared.Rules.Capacity(site.Candidate),
        };
    }

    /// <summary>Whether a value is lower than another by more than rounding and the steps' own slack.</summary>
    public bool Beats(double value, double other) =>
        value + Noise + (Tolerances.LeastImprovement * Math.Abs(value)) < other;

    /// <summary>About so many points that stand for all: each for a run of neighbours in the same regions.</summary>
    public DemandSet Aggregated(int most)
    {
        if (Count <= most)
        {
            return this;
        }

        var weight = new double[Cost.Weight.Length];
        List<int> terms = [];
        foreach (List<int> run in RunsOfNeighbours(most))
        {
            var (point, runWeight) = Representative(run);
            weight[Origin[point]] = runWeight;
            terms.Add(Origin[point]);
        }

        return new(Prepared, Cost with { Terms = [.. terms.Order()], Weight = weight });
    }

    private static int WorkOfLeg(Gauge gauge)
    {
        const int Euclidean = 4, WithPowers = 40;
        return gauge.IsEuclidean ? Euclidean : gauge.IsPolyhedral ? Euclidean + gauge.Corners.Length : WithPowers;
    }

    private long WorkOfStraightEvaluation()
    {
        const long PerCall = 300;
        return PerCall + (Count * LegWork);
    }

    private long WorkOfRoutedEvaluation()
    {
        const double PerEdge = 2, PerNode = 40, PerPoint = 10, PerTree = 3000;
        (TangentGraph graph, Origins origins) = (Instance.Graph, Instance.Origins);
        double graphWork = (PerEdge * graph.Edges.Items.Length) + (PerNode * graph.At.Length);
        double treeWork = graphWork + (PerPoint * origins.Count) + PerTree;
        double pointWork = PerPoint + (PerEdge * origins.AccessEdges.Items.Length / origins.Count);
        return (long)((Cost.Gauges.Length * treeWork) + (Count * pointWork));
    }

    /// <summary>Cuts the Hilbert order into about so many runs, half by number of points and half by weight.</summary>
    private IEnumerable<List<int>> RunsOfNeighbours(int most)
    {
        double total = Weight.Sum();
        foreach (var points in HilbertOrder.Order(At).GroupBy(RegionsOf))
        {
            List<int> run = [];
            double share = 0;
            foreach (int point in points)
            {
                run.Add(point);
                double byWeight = total > 0 ? 0.5 * Weight[point] / total : 0;
                share += (0.5 / Count) + byWeight;
                if (share >= 1.0 / most)
                {
                    yield return run;
                    (run, share) = ([], 0);
                }
            }

            if (run.Count > 0)
            {
                yield return run;
            }
        }
    }

    /// <summary>The regions of a point's first and last side, which differ only on a wall.</summary>
    private (int First, int Last) RegionsOf(int point)
    {
        ReadOnlySpan<LocatedPoint> sides = Prepared.Places[Origin[point]];
        int[] region = Instance.Space.Region;
        return (region[sides[0].Triangle], region[sides[^1].Triangle]);
    }

    /// <summary>For a sum, the point nearest to the centroid, with all the weight; else the costliest point.</summary>
    private (int Point, double Weight) Representative(List<int> run)
    {
        if (!IsSum)
        {
            int costliest = run.MaxBy(point => Term(point, TypicalDistance * Instance.Frame.Radius));
            return (costliest, Weight[costliest]);
        }

        double sum = run.Sum(point => Weight[point]);
        Vec centroid = sum > 0
            ? run.Aggregate(default(Vec), (moment, point) => moment + (Weight[point] / sum * At[point]))
            : At[run[0]];
        return (run.MinBy(point => At[point].DistanceTo(centroid)), sum);
    }
}
