using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>Rules triangles out from afar. Each sweep becomes a landmark that bounds all of them, and sweeps go on while they pay.</summary>
internal sealed class Survey(Instance instance, Goal goal, Budget budget, PerWorker<LaneSweep> sweeps)
{
    private const int SmallMesh = 96, Crowd = 2000, MostGauges = 4, ProbesPerRound = 4, MostRounds = 24, HalvingsPerRound = 96;
    private readonly Triangulation mesh = instance.Space.Mesh;
    private readonly PerWorker<Sweeper> sweepers = new(budget.Workers, () => new(instance.Graph));
    private readonly List<Vec> probed = [];

    /// <summary>The work of one sweep, in rough units of an edge.</summary>
    private readonly double sweep = instance.Graph.Edges.Items.Length + instance.Origins.Links.Items.Length + instance.Graph.Glimpses.Items.Length + (8.0 * instance.Graph.At.Length) + instance.Space.Mesh.Count;
    private Landmarks[] landmarks = [];

    public bool HasBounds => landmarks.Length > 0;

    /// <summary>The leads that remain, in order along a curve.</summary>
    public List<Lead> Run(Func<double[], bool> discards, Action<double> report)
    {
        List<Lead> live = OpenTriangles();

        // On a small map a survey pays only by ruling out the terms of a maximum.
        bool small = live.Count <= SmallMesh && (instance.Origins.Count < Crowd || Array.Exists(instance.Costs, cost => cost.IsSum));
        if (small || !goal.Prunes || instance.Costs.Sum(cost => cost.Gauges.Length) > MostGauges * instance.Costs.Length)
        {
            return live;
        }

        landmarks = Array.ConvertAll(instance.Costs, cost => new Landmarks(instance, cost));
        Waypoints waypoints = new(instance, sweepers, budget.Workers);
        for (int round = 0, idle = 0; round < MostRounds && idle < 2 && live.Count > 0 && !(round > 0 && goal.HasAnswer && budget.IsSpent()); round++)
        {
            double before = Bulk(live);
            Probe(Choose(live, round), live, waypoints);
            Raise(live);
            live.RemoveAll(lead => discards(lead.Bounds));
            if (HalveLargest(ref live, waypoints, HalvingsPerRound, large: 1.5) is { Count: > 0 } halves)
            {
                Raise(halves);
                live.RemoveAll(lead => discards(lead.Bounds));
            }

            Report(live);
            if (round >= 5 && WantsCloseSurvey(live))
            {
                HalveLargest(ref live, waypoints, waypoints.Most, large: 0.9);
                return new CloseSurvey(instance, goal, budget, landmarks, sweeps).Run(live, discards, Report);
            }

            // A lead that stays costs a share of a sweep for the corners that see it, and a pass over the demand for each of them.
            double each = instance.Costs[0].IsSum ? (0.1 * sweep) + (60.0 * instance.Origins.Count) : 0.1 * sweep;
            idle = Math.Min(4, (before / Bulk(live)) - 1) * live.Count * each > 3 * ProbesPerRound * sweep ? 0 : idle + 1;
        }

        return live;

        void Report(List<Lead> leads) => report(leads.Aggregate(double.PositiveInfinity, (least, lead) => Math.Min(least, lead.Bounds[0])));
    }

    /// <summary>For each criterion: the terms that can matter on some triangles.</summary>
    public Columns[] ActiveColumns(List<Lead> leads)
    {
        var columns = new Columns[instance.Costs.Length];
        for (int q = 0; q < columns.Length; q++)
        {
            Cost cost = instance.Costs[q];
            int[] terms = cost.IsSum ? Array.FindAll(cost.Terms, i => cost.Weight[i] != 0) : HasBounds ? landmarks[q].MayBeHighest(leads, q, budget.Workers) : cost.Terms;
            columns[q] = new(cost, terms, instance.Origins);
        }

        return columns;
    }

    /// <summary>For each origin: more than its distance, under one criterion, to any point of some leads.</summary>
    public double[] Farthest(List<Lead> leads, int criterion) => landmarks[criterion].Farthest(leads, budget.Workers);

    /// <summary>All triangles that may hold a site, without bounds.</summary>
    public List<Lead> OpenTriangles()
    {
        List<int> open = [];
        for (int triangle = 0; triangle < mesh.Count; triangle++)
        {
            if (instance.Limits.IsOpen(triangle))
            {
                open.Add(triangle);
            }
        }

        var middles = new Vec[open.Count];
        for (int k = 0; k < middles.Length; k++)
        {
            middles[k] = mesh.Middle(open[k]);
        }

        List<Lead> leads = new(open.Count);
        foreach (int k in Curve.Order(middles))
        {
            int edge = 3 * open[k];
            leads.Add(new(open[k], VertexAt(edge), VertexAt(edge + 1), VertexAt(edge + 2), new double[instance.Costs.Length], whole: true));
            Array.Fill(leads[^1].Bounds, double.NegativeInfinity);
        }

        return leads;

        Vertex VertexAt(int edge) => new(mesh.Start(edge), instance.Space.WedgeOf[edge]);
    }

    /// <summary>How much of the map some leads take up. Long thin ones count for much, since much can see them.</summary>
    private static double Bulk(List<Lead> leads) => leads.Sum(lead => lead.Size);

    private void Raise(List<Lead> leads) =>
        Landmarks.Raise(landmarks, leads, (int)Math.Clamp(8 * sweep / (instance.Origins.Count * (8.0 + (probed.Count / 4))), 16, 4096), budget.Workers);

    /// <summary>Whether sweeps are so dear, and the leads so many and yet so close together, that near landmarks pay better than far ones.</summary>
    private bool WantsCloseSurvey(List<Lead> live) =>
        sweep > 1e6 && live.Count > 300 && live.Count < mesh.Count / 24 && instance.Costs[0].IsSum && instance.Space.Rounds.Arcs.Count == 0;

    /// <summary>Halves the leads that are so many times as large as the mean, at most so often, and returns the parts.</summary>
    private List<Lead> HalveLargest(ref List<Lead> live, Waypoints waypoints, int most, double large)
    {
        double total = Bulk(live), small = Math.Max(total / (2 * most), 1e-6 * instance.Frame.Radius);
        PriorityQueue<Lead, double> largest = new(live.Where(lead => lead.Size > small).Select(lead => (lead, -lead.Size)));
        Dictionary<Lead, Lead[]> parts = [];
        double typical = live.Count > HalvingsPerRound / 2 ? large * total / live.Count : 4 * small;
        while (parts.Count < most && !waypoints.IsFull && largest.TryDequeue(out Lead? lead, out _) && lead.Size > typical)
        {
            parts[lead] = Array.FindAll(lead.Halve((a, b) => waypoints.Between(a, b, lead.Triangle)), half => half.Patches(instance.Limits).Count > 0);
            Array.ForEach(parts[lead], half => largest.Enqueue(half, -half.Size));
        }

        waypoints.Measure();
        List<Lead> all = new(live.Count + parts.Count), added = [];
        void Add(Lead lead, bool part)
        {
            if (lead.Size > typical && parts.TryGetValue(lead, out Lead[]? halves))
            {
                Array.ForEach(halves, half => Add(half, true));
                return;
            }

            all.Add(lead);
            if (part)
            {
                added.Add(lead);
            }
        }

        live.ForEach(lead => Add(lead, false));
        live = all;
        return added;
    }

    /// <summary>Half the probes go where the bounds are lowest, to find good sites. The others go round the outside, from where bounds are tightest.</summary>
    private List<Place> Choose(List<Lead> live, int round)
    {
        var (center, spread) = round == 0 ? Middle(Array.ConvertAll(instance.Costs[0].Terms, instance.Origins.At)) : Middle([.. live.Select(lead => lead.Middle)]);
        List<Place> places = [];
        for (int k = 0; k < ProbesPerRound; k++)
        {
            Place? place = k >= ProbesPerRound / 2 ? Near(center + (2 * spread * Vec.Polar(2.4 * ((2 * round) + k))), center)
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

    private Place? Near(Vec wanted, Vec towards)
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

    private Place? Lowest(List<Lead> live, double apart)
    {
        // Each probe weighs the criteria differently, so that the probes spread along the front.
        double[] mix = [.. instance.Costs.Select((cost, q) => (1.001 + Math.Cos((0.9 * probed.Count) + (Math.Tau * q / instance.Costs.Length))) / Math.Max(cost.Steepness, 1e-300))];
        (Lead? Lead, double Priority) best = (null, double.PositiveInfinity);
        foreach (Lead lead in live)
        {
            double priority = 0;
            for (int q = 0; q < mix.Length; q++)
            {
                priority += mix[q] * lead.Bounds[q];
            }

            if (priority < best.Priority && lead.Middle is var middle && !probed.Exists(p => p.DistanceTo(middle) <= apart))
            {
                best = (lead, priority);
            }
        }

        return best.Lead is null ? null : Inside(best.Lead.Patches(instance.Limits)[0].Anchor);
    }

    private Place? Inside(Vec p)
    {
        List<Place> sides = [];
        instance.Space.Locator.Locate(p, instance.Frame.Snap, sides);
        return sides.FindIndex(side => instance.Limits.IsServed(side.Triangle)) is >= 0 and int k ? sides[k] : null;
    }

    private void Probe(List<Place> places, List<Lead> live, Waypoints waypoints)
    {
        var wanted = new bool[instance.Space.Wedges.Length];
        foreach (Lead lead in live)
        {
            for (int edge = 3 * lead.Triangle; edge < (3 * lead.Triangle) + 3; edge++)
            {
                wanted[instance.Space.WedgeOf[edge]] = true;
            }
        }

        var found = new (Sample? Sample, Landmark[] Marks)[places.Count];
        budget.Workers.For(places.Count, (k, worker) =>
        {
            Pricing pricing = instance.Price(places[k], sweepers[worker]);
            Dictionary<Gauge, double[]> wedges = pricing.Sweeps.ToDictionary(own => own.Key, own => waypoints.Distances(own.Value, wanted, sweepers[worker]));
            found[k] = (
                instance.Limits.Allows(places[k], instance.Frame.Snap) ? new(places[k].At, pricing.Values) : null,
                [.. landmarks.Select((marks, q) => marks.Describe(pricing.Distances[q], wedges))]);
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
