using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>
/// Thins the candidate triangles of a median problem once their distances are known. This costs far less than opening
/// them as cells.
/// </summary>
internal sealed class MedianPrefilter(
    Instance instance,
    Goal goal,
    Workers workers,
    DistanceTable[] tables,
    Dictionary<int, TriangleVisibility> visibilities)
{
    private const int FewTriangles = 6, MostTriangles = 100_000, MostHalvings = 24, TrianglesPerJob = 32;

    /// <summary>A halving has not paid if it leaves this many times the triangles that there were before.</summary>
    private const double GrowthFactor = 1.1;

    /// <summary>
    /// How many halvings in a row may leave more candidate triangles than before. Only cells finish a flat optimum, but
    /// with much demand they are dear.
    /// </summary>
    private readonly int patience = instance.Origins.Count < 64 ? 2 : 12;
    private readonly PerWorker<Legs> legs = new(workers, () => new());
    private readonly ColumnWeights[] terms =
        Array.ConvertAll(tables, table => new ColumnWeights(table.Tiles, instance.Origins.Count));

    public static bool Suits(Instance instance) =>
        Array.TrueForAll(instance.Costs, cost => cost is MedianCost { Repels: false });

    /// <summary>
    /// The candidate triangles that remain. Where one best value is sought, they are halved for as long as that rules
    /// out enough of them.
    /// </summary>
    public List<CandidateTriangle> Run(List<CandidateTriangle> live, Func<double[], bool> discards, Func<bool> stop)
    {
        for (int halvings = 0, before = int.MaxValue, idle = 0; !stop(); halvings++)
        {
            int perJob = Math.Min(TrianglesPerJob, 1 + (live.Count / 4));
            var anchors = workers.Ranges(live.Count, perJob, (from, to, worker) => Raise(live[from..to], legs[worker]));
            foreach (Sample sample in anchors.SelectMany(found => found))
            {
                goal.Offer(sample);
            }

            live.RemoveAll(candidate => discards(candidate.Bounds));
            bool grew = live.Count > GrowthFactor * before;
            idle = grew ? idle + 1 : 0;
            before = live.Count;
            bool tooFewOrMany = live.Count is <= FewTriangles or > MostTriangles;
            if (!goal.SeeksMinimum || tooFewOrMany || idle == patience || halvings == MostHalvings)
            {
                break;
            }

            // No landmark knows the new vertices, so they get no number.
            var halves = live.SelectMany(candidate => candidate.Halve((a, b) => new(a.At.Towards(b.At, 0.5), -1)));
            live = [.. halves.Where(half => half.Patches(instance.FeasibleRegion).Count > 0)];
        }

        return live;
    }

    /// <summary>
    /// Bounds some neighbouring candidate triangles, tile by tile so that they share what is read of the table. Returns
    /// their anchors that are allowed.
    /// </summary>
    private List<Sample> Raise(List<CandidateTriangle> candidates, Legs measure)
    {
        FeasibleRegion region = instance.FeasibleRegion;
        var triangles = candidates.ConvertAll(candidate => region.Unconstrained(candidate.Triangle, candidate.Corners));
        var samples = triangles.ConvertAll(triangle => new Sample(triangle.Anchor, new double[tables.Length]));
        for (int q = 0; q < tables.Length; q++)
        {
            var sums = new MedianLowerBound[candidates.Count];
            for (int k = 0; k < sums.Length; k++)
            {
                sums[k] = new(triangles[k], visibilities[candidates[k].Triangle], tables[q], terms[q].ColumnOf);
            }

            RowSubset rows = new(tables[q]);
            foreach (var (gauge, _, from, to) in tables[q].Tiles.Groups)
            {
                Array.ForEach(sums, sum => sum.Begin(measure, instance.Costs[q].Gauges[gauge], from, to, rows));
                for (int tile = from; tile < to; tile += Lanes.Count)
                {
                    ReadOnlySpan<Lanes> distances = rows.Gather(tile);
                    ref readonly Lanes weights = ref Lanes.Of(terms[q].Weights.AsSpan(tile))[0];
                    ref readonly Lanes caps = ref Lanes.Of(terms[q].Caps.AsSpan(tile))[0];
                    foreach (MedianLowerBound sum in sums)
                    {
                        sum.Add(tile, weights, caps, distances);
                    }
                }
            }

            for (int k = 0; k < sums.Length; k++)
            {
                double bound = terms[q].Constant + sums[k].Least;
                if (double.IsFinite(bound))
                {
                    candidates[k].Bounds[q] = Math.Max(bound, candidates[k].Bounds[q]);
                }

                samples[k].Values[q] = terms[q].Constant + sums[k].AtAnchor;
            }
        }

        bool IsAllowed(Sample sample, int k) =>
            Array.TrueForAll(sample.Values, double.IsFinite)
            && candidates[k].Patches(region).Exists(patch => Holds(patch, sample.At));
        return goal.NeedsSamples ? [.. samples.Where(IsAllowed)] : [];
    }

    private static bool Holds(Patch patch, Vec p) =>
        patch.Allows(p) && Convex.Nearest(patch.Corners, p).DistanceTo(p) <= patch.Rounding;

    /// <summary>A cost's numbers by column. Padding weighs nothing and is capped at 0.</summary>
    private sealed class ColumnWeights
    {
        public ColumnWeights(TermTiles columns, int origins)
        {
            Weights = new double[columns.Origin.Length];
            Caps = new double[columns.Origin.Length];
            ColumnOf = new int[origins];
            Constant = columns.Cost.Value(new double[origins]);
            Array.Fill(ColumnOf, -1);
            for (int column = 0; column < Weights.Length; column++)
            {
                if (columns.Origin[column] is >= 0 and int origin)
                {
                    Weights[column] = columns.Cost.Weight[origin];
                    Caps[column] = columns.Cost.CapOf(origin);
                    ColumnOf[origin] = column;
                }
            }
        }

        public double[] Weights { get; }

        public double[] Caps { get; }

        public int[] ColumnOf { get; }

        public double Constant { get; }
    }
}
