using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Chooses where the <see cref="LandmarkPruner"/> puts its landmarks. No bound rests on the choice.</summary>
internal sealed class LandmarkSelector(Instance instance, int perRound)
{
    /// <summary>About the golden angle, so that successive directions spread evenly.</summary>
    private const double GoldenAngle = 2.4;

    /// <summary>A place in a barrier is given up for one that is this share of the way further in.</summary>
    private const double RetreatStep = 0.05;

    private const int EntriesTried = 4, SampledTrips = 4000, WeiszfeldSteps = 20;

    /// <summary>An entry is busy if this share of the weight passes it.</summary>
    private const double BusyShare = 0.3;

    private readonly List<Vec> probed = [];
    private readonly HashSet<int> probedEntries = [];
    private double bestValue = double.PositiveInfinity;
    private Vec? promising;

    /// <summary>How many places have been chosen.</summary>
    public int Count => probed.Count;

    /// <summary>
    /// Half the probes go where the bounds are lowest, to find good sites. The others go round the outside, from where
    /// bounds are tightest.
    /// </summary>
    public List<LocatedPoint> Choose(List<CandidateTriangle> live, int round)
    {
        Vec[] points = round == 0
            ? Array.ConvertAll(instance.Costs[0].Terms, instance.Origins.At)
            : [.. live.Select(candidate => candidate.Middle)];
        var (center, spread) = CenterAndSpread(points);
        List<LocatedPoint> places = [];
        for (int k = 0; k < perRound; k++)
        {
            LocatedPoint? place;
            if (k >= perRound / 2)
            {
                place = Near(center + (2 * spread * Vec.Polar(GoldenAngle * ((2 * round) + k))), center);
            }
            else if (round == 0 && k == 0)
            {
                Vec firstPoint = instance.Origins.At(instance.Costs[0].Terms[0]);
                place = Near(center, center + new Vec(spread, 0)) ?? Inside(firstPoint);
            }
            else
            {
                place = Lowest(live, spread / (2 + round));
            }

            if (k == 0 && promising is { } better)
            {
                (place, promising) = (Inside(better) ?? place, null);
            }

            if (place is { } wanted)
            {
                LocatedPoint found = k < perRound / 2 ? NearestEntry(wanted.At) ?? wanted : wanted;
                probed.Add(wanted.At);
                places.Add(found);
            }
        }

        return places;
    }

    /// <summary>Learns from the best probe so far where a median is better, for the next round.</summary>
    public void Learn(SiteEvaluation probe)
    {
        if (instance.Costs is not [MedianCost { Gauges: [var gauge], Cap: null } cost] || probe.Values[0] >= bestValue)
        {
            return;
        }

        bestValue = probe.Values[0];
        if (instance.Graph.Links is { } links)
        {
            promising = BusiestEntry(probe.Trees[gauge], cost, links);
        }
        else if (gauge.IsEuclidean && !cost.Repels)
        {
            Vec next = MedianOfRoots(probe.Trees[gauge], cost);
            promising = next == probe.Site.At ? null : next;
        }
    }

    /// <summary>The farthest entry which over half the weight passes: the median of the paths' tree.</summary>
    /// <remarks>Where no entry carries half, the busiest that is still new often leads to a better tree.</remarks>
    private Vec? BusiestEntry(ShortestPathTree tree, Cost cost, LinkGraph links)
    {
        double[] flows = tree.Flows(cost.Terms, cost.Weight);
        double total = cost.Terms.Sum(origin => cost.Weight[origin]);
        return links.EntryNodes.Where(node => flows[node] > BusyShare * total && !probedEntries.Contains(node))
            .OrderByDescending(node => (flows[node] > total / 2, tree.From(node)))
            .Select(node => (Vec?)instance.Graph.At[node])
            .FirstOrDefault();
    }

    /// <summary>Weiszfeld's iteration on the places where the last legs of a sample of the trips start.</summary>
    private Vec MedianOfRoots(ShortestPathTree tree, Cost cost)
    {
        int step = 1 + (cost.Terms.Length / SampledTrips);
        var roots = new Vec[(cost.Terms.Length + step - 1) / step];
        for (int k = 0; k < roots.Length; k++)
        {
            int origin = cost.Terms[k * step];
            tree.Distance(origin, out int node);
            while (node >= 0 && tree.After(node) >= 0)
            {
                node = tree.After(node);
            }

            roots[k] = node < 0 ? instance.Origins.At(origin) : instance.Graph.At[node];
        }

        Vec site = tree.Site.At;
        for (int iteration = 0; iteration < WeiszfeldSteps; iteration++)
        {
            Vec moment = default;
            double total = 0;
            for (int k = 0; k < roots.Length; k++)
            {
                double share = cost.Weight[cost.Terms[k * step]] / (site.DistanceTo(roots[k]) + instance.Frame.Snap);
                moment += share * roots[k];
                total += share;
            }

            site = total > 0 ? moment / total : site;
        }

        return site;
    }

    private static (Vec Center, double Spread) CenterAndSpread(Vec[] points)
    {
        Vec center = Convex.Middle(points);
        double spread = 0;
        foreach (Vec p in points)
        {
            spread += center.DistanceTo(p) / points.Length;
        }

        return (center, spread);
    }

    /// <summary>The first free place on the way from one point to another.</summary>
    private LocatedPoint? Near(Vec wanted, Vec towards)
    {
        for (double share = 0; share < 1; share += RetreatStep)
        {
            Vec p = instance.Frame.Window.Clamp(wanted.Towards(towards, share));
            if (Inside(p) is { } place)
            {
                return place;
            }
        }

        return null;
    }

    /// <summary>A place in the triangle of lowest bound among those that are far enough from earlier probes.</summary>
    private LocatedPoint? Lowest(List<CandidateTriangle> live, double apart)
    {
        // Each probe weighs the criteria differently, so that the probes spread along the front.
        var mix = new double[instance.Costs.Length];
        for (int q = 0; q < mix.Length; q++)
        {
            double positiveShare = 1.001 + Math.Cos((0.9 * probed.Count) + (Math.Tau * q / mix.Length));
            mix[q] = positiveShare / Math.Max(instance.Costs[q].Lipschitz, Tolerances.VanishingLipschitz);
        }

        (CandidateTriangle? Triangle, double Priority) best = (null, double.PositiveInfinity);
        foreach (CandidateTriangle candidate in live)
        {
            double priority = 0;
            for (int q = 0; q < mix.Length; q++)
            {
                priority += mix[q] * candidate.Bounds[q];
            }

            if (priority < best.Priority
                && candidate.Middle is var middle
                && !probed.Exists(p => p.DistanceTo(middle) <= apart))
            {
                best = (candidate, priority);
            }
        }

        return best.Triangle is null ? null : Inside(best.Triangle.Patches(instance.FeasibleRegion)[0].Anchor);
    }

    /// <summary>Good sites lie at the entries to fast links. This takes the nearest that is allowed and new.</summary>
    private LocatedPoint? NearestEntry(Vec p)
    {
        if (instance.Graph.Links is not { } links || instance.Graph.LeastShare(instance.Costs[0].Gauges[0]) == 1)
        {
            return null;
        }

        foreach (int node in links.EntryNodes.OrderBy(node => p.DistanceTo(instance.Graph.At[node])).Take(EntriesTried))
        {
            LocatedPoint place = links.PlaceOf(node)!.Value;
            if (instance.FeasibleRegion.Allows(place, instance.Frame.Snap) && probedEntries.Add(node))
            {
                return place;
            }
        }

        return null;
    }

    private LocatedPoint? Inside(Vec p)
    {
        List<LocatedPoint> sides = [];
        instance.Space.Locator.Locate(p, instance.Frame.Snap, sides);
        int served = sides.FindIndex(side => instance.FeasibleRegion.IsServed(side.Triangle));
        return served >= 0 ? sides[served] : null;
    }
}
