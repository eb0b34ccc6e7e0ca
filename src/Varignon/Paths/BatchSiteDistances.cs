using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>Measures the trips to eight sites in one shortest-path search, among straight barriers.</summary>
internal sealed class BatchSiteDistances(TangentGraph graph, BatchShortestPathSearch search)
{
    private readonly VisibilityTracer tracer = graph.NewTracer();

    /// <summary>For each set of origins, and for each of at most eight sites: every origin's distance to it.</summary>
    public double[][][] To(List<LocatedPoint> sites, Gauge gauge, params Origins[] sets)
    {
        bool[][][] seen = Array.ConvertAll(sets, _ => new bool[sites.Count][]);
        List<AccessEdge> accessEdges = [];
        search.Clear();
        for (int lane = 0; lane < sites.Count; lane++)
        {
            accessEdges.Clear();
            tracer.From(sites[lane]);
            graph.AddAccessEdges(sites[lane].At, tracer, accessEdges);
            foreach (AccessEdge access in accessEdges)
            {
                search.Seed(lane, access.Node, graph.Cost(access, sites[lane].At, gauge.Reversed));
            }

            for (int set = 0; set < sets.Length; set++)
            {
                seen[set][lane] = sets[set].SeenBy(tracer);
            }
        }

        search.RunBackwards(gauge);
        return [.. sets.Select((origins, set) => Collect(origins, sites, gauge, seen[set]))];
    }

    private double[][] Collect(Origins origins, List<LocatedPoint> sites, Gauge gauge, bool[][] seen)
    {
        double[][] distances = Array.ConvertAll(seen, _ => new double[origins.Count]);
        double[] costs = [], around = new double[Lanes.Count];
        for (int origin = 0; origin < origins.Count; origin++)
        {
            ReadOnlySpan<AccessEdge> accessEdges = origins.AccessEdges[origin];
            Vec at = origins.Has(origin) ? origins.At(origin) : default;
            if (costs.Length < accessEdges.Length)
            {
                costs = new double[2 * accessEdges.Length];
            }

            for (int k = 0; k < accessEdges.Length; k++)
            {
                costs[k] = graph.Cost(accessEdges[k], at, gauge);
            }

            search.Pull(accessEdges, costs, around);
            for (int lane = 0; lane < sites.Count; lane++)
            {
                distances[lane][origin] = seen[lane][origin]
                    ? Math.Min(around[lane], origins.Straight(origin, sites[lane].At, gauge))
                    : around[lane];
            }
        }

        return distances;
    }
}
