using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Several;

/// <summary>An allowed place for a site.</summary>
/// <param name="Place">Where, and on which side.</param>
/// <param name="Region">Its region.</param>
/// <param name="Distance">From each of the ground's points.</param>
/// <param name="Trees">The sweeps that gave those, by gauge, if they were kept.</param>
internal sealed record CandidateSite(LocatedPoint Place, int Region, double[] Distance, ShortestPathTree?[]? Trees = null);

/// <summary>The demand that a search for several sites works on, in flat arrays by point.</summary>
internal sealed class DemandSet
{
    /// <param name="prepared">The problem.</param>
    /// <param name="cost">The terms, their weights, and their distances to the existing sites.</param>
    public DemandSet(MultiFacilityInstance prepared, Cost cost)
    {
        (Prepared, Cost, Origin) = (prepared, cost, cost.Terms);
        At = Array.ConvertAll(Origin, prepared.At);
        (Weight, Addend) = (Array.ConvertAll(Origin, i => cost.Weight[i]), Array.ConvertAll(Origin, i => cost.Addend[i]));
        (GaugeOf, Cap) = (Array.ConvertAll(Origin, i => cost.GaugeOf[i]), Array.ConvertAll(Origin, i => cost.Cap?[i] ?? double.PositiveInfinity));
        Random random = new(1);
        Key = Array.ConvertAll(Origin, _ => random.NextInt64());
        Floor = cost.Value(new double[Instance.Origins.Count]);
        Noise = Instance.Noise(0);
        IsStraight = !Instance.Space.Shapes.Barriers.IsGiven && !Instance.Space.Shapes.Enclosure.IsGiven;
        double sweep = (2.0 * Instance.Graph.Edges.Items.Length) + (40.0 * Instance.Graph.At.Length) + (10.0 * Instance.Origins.Count) + 3000;
        LegWork = cost.Gauges.Max(g => g.IsEuclidean ? 4 : g.IsPolyhedral ? 4 + g.Corners.Length : 40);
        EvaluationWork = IsStraight ? 300 + (Count * LegWork)
            : (long)((cost.Gauges.Length * sweep) + (Count * (10 + (2.0 * Instance.Origins.AccessEdges.Items.Length / Instance.Origins.Count))));
    }

    public MultiFacilityInstance Prepared { get; }

    public Instance Instance => Prepared.Instance;

    public Cost Cost { get; }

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

    /// <summary>The work of pricing one place. Work is counted in steps of about a nanosecond, never by the clock, so that results repeat.</summary>
    public long EvaluationWork { get; }

    /// <summary>The work of measuring one straight leg.</summary>
    public long LegWork { get; }

    public Gauge Gauge(int point) => Cost.Gauges[GaugeOf[point]];

    public double Term(int point, double distance) => double.IsFinite(distance) ? (Weight[point] * distance) + Addend[point] : double.PositiveInfinity;

    /// <summary>What some points cost at a station.</summary>
    public double Value(ReadOnlySpan<int> points, CandidateSite candidate)
    {
        double value = Cost is MedianCost ? 0 : double.NegativeInfinity;
        foreach (int point in points)
        {
            value = Cost is MedianCost ? value + Term(point, candidate.Distance[point]) : Math.Max(value, Term(point, candidate.Distance[point]));
        }

        return value;
    }

    /// <summary>Whether a value is lower than another by more than rounding and the steps' own slack.</summary>
    public bool Beats(double value, double other) => value + Noise + (1e-10 * Math.Abs(value)) < other;

    /// <summary>About so many points that stand for all: each for a run of its neighbours in the same regions.</summary>
    public DemandSet Aggregated(int most)
    {
        if (Count <= most)
        {
            return this;
        }

        var (weight, total, run) = (new double[Cost.Weight.Length], Weight.Sum(), new List<int>());
        List<int> terms = [];
        int[] region = Instance.Space.Region;
        CsrArray<LocatedPoint> places = Prepared.Places;
        foreach (var points in HilbertOrder.Order(At).GroupBy(point => (region[places[Origin[point]][0].Triangle], region[places[Origin[point]][^1].Triangle])))
        {
            double share = 0;
            foreach (int point in points)
            {
                run.Add(point);
                if ((share += (0.5 / Count) + (total > 0 ? 0.5 * Weight[point] / total : 0)) >= 1.0 / most)
                {
                    share = 0;
                    Close();
                }
            }

            Close();
        }

        return new(Prepared, Cost with { Terms = [.. terms.Order()], Weight = weight });

        void Close()
        {
            if (run.Count > 0)
            {
                double sum = run.Sum(point => Weight[point]);
                Vec middle = sum > 0 ? run.Aggregate(default(Vec), (moment, point) => moment + (Weight[point] / sum * At[point])) : At[run[0]];
                int chosen = Cost is MedianCost ? run.MinBy(point => At[point].DistanceTo(middle)) : run.MaxBy(point => Term(point, Instance.Frame.Radius / 8));
                weight[Origin[chosen]] = Cost is MedianCost ? sum : Weight[chosen];
                terms.Add(Origin[chosen]);
                run.Clear();
            }
        }
    }
}
