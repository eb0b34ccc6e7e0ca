using Varignon.Space;

namespace Varignon.Travel;

/// <summary>Measures the trips to eight sites in one sweep, among straight barriers.</summary>
internal sealed class LanePricer(TangentGraph graph, LaneSweep sweep)
{
    private readonly Tracer tracer = Tracer.For(graph.Space);

    /// <summary>For each set of origins, and for each of at most eight sites: every origin's distance to it.</summary>
    public double[][][] To(List<Place> sites, Gauge gauge, params Origins[] sets)
    {
        bool[][][] seen = Array.ConvertAll(sets, _ => new bool[sites.Count][]);
        List<Link> links = [];
        sweep.Clear();
        for (int lane = 0; lane < sites.Count; lane++)
        {
            links.Clear();
            tracer.From(sites[lane]);
            graph.AddLinks(sites[lane].At, tracer, links);
            links.ForEach(link => sweep.Seed(lane, link.Node, graph.Cost(link, sites[lane].At, gauge.Reversed)));
            for (int set = 0; set < sets.Length; set++)
            {
                seen[set][lane] = sets[set].SeenBy(tracer);
            }
        }

        sweep.Run(gauge.Reversed);
        return [.. sets.Select((origins, set) => Collect(origins, sites, gauge, seen[set]))];
    }

    private double[][] Collect(Origins origins, List<Place> sites, Gauge gauge, bool[][] seen)
    {
        double[][] distances = Array.ConvertAll(seen, _ => new double[origins.Count]);
        double[] costs = [], around = new double[Lanes.Count];
        for (int origin = 0; origin < origins.Count; origin++)
        {
            ReadOnlySpan<Link> links = origins.Links[origin];
            Vec at = origins.Has(origin) ? origins.At(origin) : default;
            costs = costs.Length < links.Length ? new double[2 * links.Length] : costs;
            for (int k = 0; k < links.Length; k++)
            {
                costs[k] = graph.Cost(links[k], at, gauge);
            }

            sweep.Pull(links, costs, around);
            for (int lane = 0; lane < sites.Count; lane++)
            {
                distances[lane][origin] = seen[lane][origin] ? origins.Straight(origin, sites[lane].At, gauge) : around[lane];
            }
        }

        return distances;
    }
}
