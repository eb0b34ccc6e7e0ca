using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>Thins the leads of a median problem once their distances are known. This costs far less than opening them as cells.</summary>
internal sealed class MedianPrefilter(Instance instance, Goal goal, Workers workers, DistanceTable[] tables, Dictionary<int, TriangleVisibility> visibilities)
{
    private const int FewLeads = 6, MostLeads = 100_000, MostHalvings = 24, LeadsPerJob = 32;

    /// <summary>How many halvings in a row may leave more leads than before. Only cells finish a flat optimum, but with much demand they are dear.</summary>
    private readonly int patience = instance.Origins.Count < 64 ? 2 : 12;
    private readonly PerWorker<Legs> legs = new(workers, () => new());
    private readonly ColumnWeights[] terms = Array.ConvertAll(tables, table => new ColumnWeights(table.Tiles, instance.Origins.Count));

    public static bool Suits(Instance instance) => Array.TrueForAll(instance.Costs, cost => cost is MedianCost && !cost.Repels);

    /// <summary>The leads that remain. Where one best value is sought, they are halved for as long as that rules out enough of them.</summary>
    public List<CandidateTriangle> Run(List<CandidateTriangle> live, Func<double[], bool> discards, Func<bool> stop)
    {
        for (int halvings = 0, before = int.MaxValue, idle = 0; !stop(); halvings++)
        {
            foreach (Sample sample in workers.Ranges(live.Count, Math.Min(LeadsPerJob, 1 + (live.Count / 4)), (from, to, worker) => Raise(live[from..to], legs[worker])).SelectMany(found => found))
            {
                goal.Offer(sample);
            }

            live.RemoveAll(candidate => discards(candidate.Bounds));
            (before, idle) = (live.Count, live.Count > 1.1 * before ? idle + 1 : 0);
            if (!goal.SeeksMinimum || live.Count <= FewLeads || live.Count > MostLeads || idle == patience || halvings == MostHalvings)
            {
                break;
            }

            live = [.. live.SelectMany(candidate => candidate.Halve((a, b) => new(a.At.Towards(b.At, 0.5), -1))).Where(half => half.Patches(instance.FeasibleRegion).Count > 0)];
        }

        return live;
    }

    /// <summary>Bounds some neighbouring leads, tile by tile so that they share what is read of the table. Returns their anchors that are allowed.</summary>
    private List<Sample> Raise(List<CandidateTriangle> candidates, Legs measure)
    {
        List<Patch> triangles = candidates.ConvertAll(candidate => instance.FeasibleRegion.Unconstrained(candidate.Triangle, candidate.Corners));
        List<Sample> samples = triangles.ConvertAll(triangle => new Sample(triangle.Anchor, new double[tables.Length]));
        for (int q = 0; q < tables.Length; q++)
        {
            var floors = new MedianLowerBound[candidates.Count];
            for (int k = 0; k < floors.Length; k++)
            {
                floors[k] = new(triangles[k], visibilities[candidates[k].Triangle], tables[q], terms[q].ColumnOf);
            }

            RowSubset rows = new(tables[q]);
            foreach (var (gauge, _, from, to) in tables[q].Tiles.Groups)
            {
                Array.ForEach(floors, floor => floor.Begin(measure, instance.Costs[q].Gauges[gauge], from, to, rows));
                for (int tile = from; tile < to; tile += Lanes.Count)
                {
                    ReadOnlySpan<Lanes> distances = rows.Gather(tile);
                    foreach (MedianLowerBound floor in floors)
                    {
                        floor.Add(tile, Lanes.Of(terms[q].Weights.AsSpan(tile))[0], Lanes.Of(terms[q].Caps.AsSpan(tile))[0], distances);
                    }
                }
            }

            for (int k = 0; k < floors.Length; k++)
            {
                double bound = terms[q].Constant + floors[k].Least;
                candidates[k].Bounds[q] = double.IsFinite(bound) ? Math.Max(bound, candidates[k].Bounds[q]) : candidates[k].Bounds[q];
                samples[k].Values[q] = terms[q].Constant + floors[k].AtAnchor;
            }
        }

        return [.. samples.Where((sample, k) => goal.NeedsSamples && Array.TrueForAll(sample.Values, double.IsFinite) && candidates[k].Patches(instance.FeasibleRegion).Exists(patch => Holds(patch, sample.At)))];
    }

    private static bool Holds(Patch patch, Vec p) => patch.Allows(p) && Convex.Nearest(patch.Corners, p).DistanceTo(p) <= patch.Rounding;

    /// <summary>A cost's numbers by column. Padding weighs nothing and is capped at 0.</summary>
    private sealed class ColumnWeights
    {
        public ColumnWeights(TermTiles columns, int origins)
        {
            (Weights, Caps, ColumnOf, Constant) = (new double[columns.Origin.Length], new double[columns.Origin.Length], new int[origins], columns.Cost.Value(new double[origins]));
            Array.Fill(ColumnOf, -1);
            for (int column = 0; column < Weights.Length; column++)
            {
                if (columns.Origin[column] is >= 0 and int origin)
                {
                    (Weights[column], Caps[column], ColumnOf[origin]) = (columns.Cost.Weight[origin], columns.Cost.CapOf(origin), column);
                }
            }
        }

        public double[] Weights { get; }

        public double[] Caps { get; }

        public int[] ColumnOf { get; }

        public double Constant { get; }
    }
}
