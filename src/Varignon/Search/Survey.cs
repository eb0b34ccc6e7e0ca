using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>A triangle that may hold a wanted site, with a lower bound for each criterion.</summary>
internal sealed record Lead(int Triangle, double[] Bounds);

/// <summary>Rules triangles out from afar. Each sweep becomes a landmark that bounds all of them, and sweeps go on while they pay.</summary>
internal sealed class Survey(Instance instance, Goal goal, Budget budget)
{
    private const int SmallMesh = 96, MostGauges = 4, ProbesPerRound = 4, MostRounds = 32;
    private readonly Triangulation mesh = instance.Space.Mesh;
    private readonly List<Vec> probed = [];
    private Landmarks[] landmarks = [];

    public bool HasBounds => landmarks.Length > 0;

    /// <summary>The triangles that remain, in order along a curve.</summary>
    public List<Lead> Run(Func<double[], bool> discards, Action<double> report)
    {
        List<Lead> live = OpenTriangles();
        if (live.Count <= SmallMesh || !goal.Prunes || instance.Costs.Sum(cost => cost.Gauges.Length) > MostGauges * instance.Costs.Length)
        {
            return live;
        }

        landmarks = Array.ConvertAll(instance.Costs, cost => new Landmarks(instance, cost));
        PerWorker<Sweeper> sweepers = new(budget.Workers, () => new(instance.Graph));
        double sweep = instance.Graph.Edges.Items.Length + instance.Origins.Links.Items.Length + (8.0 * instance.Graph.At.Length) + mesh.Count;
        for (int round = 0, idle = 0; round < MostRounds && idle < 2 && live.Count > SmallMesh / 8; round++)
        {
            Probe(Choose(live, round), live, sweepers);
            int before = live.Count, buckets = (int)Math.Clamp(6 * sweep / (instance.Origins.Count * (8.0 + (probed.Count / 4))), 16, 4096), size = 1 + (live.Count / buckets);
            budget.Workers.Ranges(live.Count, size, (from, to, _) =>
            {
                for (int q = 0; q < landmarks.Length; q++)
                {
                    landmarks[q].Raise(live[from..to], q);
                }

                return 0;
            });
            live.RemoveAll(lead => discards(lead.Bounds));
            report(live.Aggregate(double.PositiveInfinity, (least, lead) => Math.Min(least, lead.Bounds[0])));

            // A triangle that stays costs a share of a sweep for its corners, and a pass over the demand for each root that sees it.
            double saved = (before - live.Count) * (instance.Costs[0].IsSum ? Math.Min(0.3, instance.Origins.Count / (double)before) * sweep + (60.0 * instance.Origins.Count) + 3000 : 20000);
            idle = saved < ProbesPerRound * sweep * 2 ? idle + 1 : 0;
            if (goal.HasAnswer && budget.IsSpent())
            {
                break;
            }
        }

        return live;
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

    private List<Lead> OpenTriangles()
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
            leads.Add(new(open[k], new double[instance.Costs.Length]));
            Array.Fill(leads[^1].Bounds, double.NegativeInfinity);
        }

        return leads;
    }

    /// <summary>Half the probes go where the bounds are lowest, to find good sites. The others go round the outside, from where bounds are tightest.</summary>
    private List<Place> Choose(List<Lead> live, int round)
    {
        var (center, spread) = round == 0 ? Middle(Array.ConvertAll(instance.Costs[0].Terms, instance.Origins.At)) : Middle([.. live.Select(lead => mesh.Middle(lead.Triangle))]);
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

            if (priority < best.Priority && mesh.Middle(lead.Triangle) is var middle && !probed.Exists(p => p.DistanceTo(middle) <= apart))
            {
                best = (lead, priority);
            }
        }

        return best.Lead is null ? null : Inside(instance.Limits.Patches(best.Lead.Triangle)[0].Anchor);
    }

    private Place? Inside(Vec p)
    {
        List<Place> sides = [];
        instance.Space.Locator.Locate(p, instance.Frame.Snap, sides);
        return sides.FindIndex(side => instance.Limits.IsServed(side.Triangle)) is >= 0 and int k ? sides[k] : null;
    }

    private void Probe(List<Place> places, List<Lead> live, PerWorker<Sweeper> sweepers)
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
            Dictionary<Gauge, double[]> wedges = pricing.Sweeps.ToDictionary(sweep => sweep.Key, sweep => sweep.Value.WedgeDistances(wanted));
            found[k] = (
                instance.Limits.Allows(places[k], instance.Frame.Snap) ? new(places[k].At, pricing.Values) : null,
                [.. landmarks.Select((marks, q) => marks.Describe(pricing.Distances[q], wedges))]);
        });
        foreach (var (sample, marks) in found)
        {
            for (int q = 0; q < marks.Length; q++)
            {
                landmarks[q].Add(marks[q]);
            }

            if (sample is not null)
            {
                goal.Offer(sample);
            }
        }
    }
}
