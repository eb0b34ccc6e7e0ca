using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Rules triangles out from afar. Each sweep becomes a landmark that bounds all of them, and sweeps go on while they pay.</summary>
internal sealed class LandmarkPruner(Instance instance, Goal goal, Budget budget, PerWorker<BatchShortestPathSearch> batchSearches)
{
    private const int SmallMesh = 96, Crowd = 2000, MostGauges = 4, ProbesPerRound = 4, MostRounds = 24, HalvingsPerRound = 96;
    private readonly Triangulation mesh = instance.Space.Mesh;
    private readonly PerWorker<ShortestPathSearch> searches = new(budget.Workers, () => new(instance.Graph));
    private readonly List<Vec> probed = [];

    /// <summary>The work of one sweep, in rough units of an edge.</summary>
    private readonly double sweep = instance.Graph.Edges.Items.Length + instance.Origins.AccessEdges.Items.Length + instance.Graph.VisibleWedges.Items.Length + (8.0 * instance.Graph.At.Length) + instance.Space.Mesh.Count;
    private Landmarks[] landmarks = [];

    public bool HasBounds => landmarks.Length > 0;

    /// <summary>The leads that remain, in order along a curve.</summary>
    public List<CandidateTriangle> Run(Func<double[], bool> discards, Action<double> report)
    {
        List<CandidateTriangle> live = OpenTriangles();

        // On a small map a survey pays only by ruling out the terms of a maximum.
        bool small = live.Count <= SmallMesh && (instance.Origins.Count < Crowd || Array.Exists(instance.Costs, cost => cost is MedianCost));
        if (small || !goal.Prunes || instance.Costs.Sum(cost => cost.Gauges.Length) > MostGauges * instance.Costs.Length)
        {
            return live;
        }

        landmarks = Array.ConvertAll(instance.Costs, cost => new Landmarks(instance, cost));
        BisectionVertices bisections = new(instance, searches, budget.Workers);
        for (int round = 0, idle = 0; round < MostRounds && idle < 2 && live.Count > 0 && !(round > 0 && goal.HasAnswer && budget.IsSpent()); round++)
        {
            double before = Bulk(live);
            Probe(Choose(live, round), live, bisections);
            Raise(live);
            live.RemoveAll(candidate => discards(candidate.Bounds));
            if (HalveLargest(ref live, bisections, HalvingsPerRound, large: 1.5) is { Count: > 0 } halves)
            {
                Raise(halves);
                live.RemoveAll(candidate => discards(candidate.Bounds));
            }

            Report(live);
            if (round >= 5 && WantsCloseSurvey(live))
            {
                HalveLargest(ref live, bisections, bisections.Most, large: 0.9);
                return new LocalLandmarkPruner(instance, goal, budget, landmarks, batchSearches).Run(live, discards, Report);
            }

            // A lead that stays costs a share of a sweep for the corners that see it, and a pass over the demand for each of them.
            double each = instance.Costs[0] is MedianCost ? (0.1 * sweep) + (60.0 * instance.Origins.Count) : 0.1 * sweep;
            idle = Math.Min(4, (before / Bulk(live)) - 1) * live.Count * each > 3 * ProbesPerRound * sweep ? 0 : idle + 1;
        }

        return live;

        void Report(List<CandidateTriangle> candidates) => report(candidates.Aggregate(double.PositiveInfinity, (least, candidate) => Math.Min(least, candidate.Bounds[0])));
    }

    /// <summary>For each criterion: the terms that can matter on some triangles.</summary>
    public TermTiles[] ActiveColumns(List<CandidateTriangle> candidates)
    {
        var columns = new TermTiles[instance.Costs.Length];
        for (int q = 0; q < columns.Length; q++)
        {
            Cost cost = instance.Costs[q];
            int[] terms = cost is MedianCost ? Array.FindAll(cost.Terms, i => cost.Weight[i] != 0) : HasBounds ? landmarks[q].MayBeHighest(candidates, q, budget.Workers) : cost.Terms;
            columns[q] = new(cost, terms, instance.Origins);
        }

        return columns;
    }

    /// <summary>For each origin: more than its distance, under one criterion, to any point of some leads.</summary>
    public double[] Farthest(List<CandidateTriangle> candidates, int criterion) => landmarks[criterion].Farthest(candidates, budget.Workers);

    /// <summary>All triangles that may hold a site, without bounds.</summary>
    public List<CandidateTriangle> OpenTriangles()
    {
        List<int> open = [];
        for (int triangle = 0; triangle < mesh.Count; triangle++)
        {
            if (instance.FeasibleRegion.IsOpen(triangle))
            {
                open.Add(triangle);
            }
        }

        var middles = new Vec[open.Count];
        for (int k = 0; k < middles.Length; k++)
        {
            middles[k] = mesh.Middle(open[k]);
        }

        List<CandidateTriangle> candidates = new(open.Count);
        foreach (int k in HilbertOrder.Order(middles))
        {
            int edge = 3 * open[k];
            candidates.Add(new(open[k], VertexAt(edge), VertexAt(edge + 1), VertexAt(edge + 2), new double[instance.Costs.Length], whole: true));
            Array.Fill(candidates[^1].Bounds, double.NegativeInfinity);
        }

        return candidates;

        LandmarkVertex VertexAt(int edge) => new(mesh.Start(edge), instance.Space.WedgeOf[edge]);
    }

    /// <summary>How much of the map some leads take up. Long thin ones count for much, since much can see them.</summary>
    private static double Bulk(List<CandidateTriangle> candidates) => candidates.Sum(candidate => candidate.Size);

    private void Raise(List<CandidateTriangle> candidates) =>
        Landmarks.Raise(landmarks, candidates, (int)Math.Clamp(8 * sweep / (instance.Origins.Count * (8.0 + (probed.Count / 4))), 16, 4096), budget.Workers);

    /// <summary>Whether sweeps are so dear, and the leads so many and yet so close together, that near landmarks pay better than far ones.</summary>
    private bool WantsCloseSurvey(List<CandidateTriangle> live) =>
        sweep > 1e6 && live.Count > 300 && live.Count < mesh.Count / 24 && instance.Costs[0] is MedianCost && instance.Space.Circles.Arcs.Count == 0;

    /// <summary>Halves the leads that are so many times as large as the mean, at most so often, and returns the parts.</summary>
    private List<CandidateTriangle> HalveLargest(ref List<CandidateTriangle> live, BisectionVertices bisections, int most, double large)
    {
        double total = Bulk(live), small = Math.Max(total / (2 * most), 1e-6 * instance.Frame.Radius);
        PriorityQueue<CandidateTriangle, double> largest = new(live.Where(candidate => candidate.Size > small).Select(candidate => (candidate, -candidate.Size)));
        Dictionary<CandidateTriangle, CandidateTriangle[]> parts = [];
        double typical = live.Count > HalvingsPerRound / 2 ? large * total / live.Count : 4 * small;
        while (parts.Count < most && !bisections.IsFull && largest.TryDequeue(out CandidateTriangle? candidate, out _) && candidate.Size > typical)
        {
            parts[candidate] = Array.FindAll(candidate.Halve((a, b) => bisections.Between(a, b, candidate.Triangle)), half => half.Patches(instance.FeasibleRegion).Count > 0);
            Array.ForEach(parts[candidate], half => largest.Enqueue(half, -half.Size));
        }

        bisections.Measure();
        List<CandidateTriangle> all = new(live.Count + parts.Count), added = [];
        void Add(CandidateTriangle candidate, bool part)
        {
            if (candidate.Size > typical && parts.TryGetValue(candidate, out CandidateTriangle[]? halves))
            {
                Array.ForEach(halves, half => Add(half, true));
                return;
            }

            all.Add(candidate);
            if (part)
            {
                added.Add(candidate);
            }
        }

        live.ForEach(candidate => Add(candidate, false));
        live = all;
        return added;
    }

    /// <summary>Half the probes go where the bounds are lowest, to find good sites. The others go round the outside, from where bounds are tightest.</summary>
    private List<LocatedPoint> Choose(List<CandidateTriangle> live, int round)
    {
        var (center, spread) = round == 0 ? Middle(Array.ConvertAll(instance.Costs[0].Terms, instance.Origins.At)) : Middle([.. live.Select(candidate => candidate.Middle)]);
        List<LocatedPoint> places = [];
        for (int k = 0; k < ProbesPerRound; k++)
        {
            LocatedPoint? place = k >= ProbesPerRound / 2 ? Near(center + (2 * spread * Vec.Polar(2.4 * ((2 * round) + k))), center)
                : round == 0 && k == 0 ? Near(center, center + new Vec(spread, 0)) ?? Inside(instance.Origins.At(instance.Costs[0].Terms[0]))
                : Lowest(live, spread / (2 + round));
            if (place is { } found)
            {
                places.Add(found);
                probed.Add(found.At);
            }
        }

        return places;
    }

    private static (Vec Center, double Spread) Middle(Vec[] points)
    {
        Vec center = Convex.Middle(points);
        double spread = 0;
        foreach (Vec p in points)
        {
            spread += center.DistanceTo(p) / points.Length;
        }

        return (center, spread);
    }

    private LocatedPoint? Near(Vec wanted, Vec towards)
    {
        for (double share = 0; share < 1; share += 0.05)
        {
            Vec p = instance.Frame.Window.Clamp(wanted.Towards(towards, share));
            if (Inside(p) is { } place)
            {
                return place;
            }
        }

        return null;
    }

    private LocatedPoint? Lowest(List<CandidateTriangle> live, double apart)
    {
        // Each probe weighs the criteria differently, so that the probes spread along the front.
        double[] mix = [.. instance.Costs.Select((cost, q) => (1.001 + Math.Cos((0.9 * probed.Count) + (Math.Tau * q / instance.Costs.Length))) / Math.Max(cost.Lipschitz, 1e-300))];
        (CandidateTriangle? Lead, double Priority) best = (null, double.PositiveInfinity);
        foreach (CandidateTriangle candidate in live)
        {
            double priority = 0;
            for (int q = 0; q < mix.Length; q++)
            {
                priority += mix[q] * candidate.Bounds[q];
            }

            if (priority < best.Priority && candidate.Middle is var middle && !probed.Exists(p => p.DistanceTo(middle) <= apart))
            {
                best = (candidate, priority);
            }
        }

        return best.Lead is null ? null : Inside(best.Lead.Patches(instance.FeasibleRegion)[0].Anchor);
    }

    private LocatedPoint? Inside(Vec p)
    {
        List<LocatedPoint> sides = [];
        instance.Space.Locator.Locate(p, instance.Frame.Snap, sides);
        return sides.FindIndex(side => instance.FeasibleRegion.IsServed(side.Triangle)) is >= 0 and int k ? sides[k] : null;
    }

    private void Probe(List<LocatedPoint> places, List<CandidateTriangle> live, BisectionVertices bisections)
    {
        var wanted = new bool[instance.Space.Wedges.Length];
        foreach (CandidateTriangle candidate in live)
        {
            for (int edge = 3 * candidate.Triangle; edge < (3 * candidate.Triangle) + 3; edge++)
            {
                wanted[instance.Space.WedgeOf[edge]] = true;
            }
        }

        var found = new (Sample? Sample, Landmark[] Marks)[places.Count];
        budget.Workers.For(places.Count, (k, worker) =>
        {
            SiteEvaluation evaluation = instance.Evaluate(places[k], searches[worker]);
            Dictionary<Gauge, double[]> wedges = evaluation.Trees.ToDictionary(own => own.Key, own => bisections.Distances(own.Value, wanted, searches[worker]));
            found[k] = (
                instance.FeasibleRegion.Allows(places[k], instance.Frame.Snap) ? new(places[k].At, evaluation.Values) : null,
                [.. landmarks.Select((marks, q) => marks.Describe(evaluation.Distances[q], wedges))]);
        });
        foreach (var (sample, marks) in found)
        {
            Landmarks.Add(landmarks, marks);
            if (sample is not null)
            {
                goal.Offer(sample);
            }
        }
    }
}
