using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>Paths along the mesh's edges and the two-way links, which bound distances from above.</summary>
/// <remarks>Its nodes are the wedges and then the links' nodes. Among exact circles, mesh edges are no paths.</remarks>
internal sealed class MeshPaths
{
    private const int EntriesPerHub = 8, MostHubs = 1500;

    /// <summary>The queue's buckets are about so many to the map's radius.</summary>
    private const int BucketsPerRadius = 2048;
    private readonly FreeSpace space;
    private readonly CsrArray<int> edges;
    private readonly double[] costs;
    private readonly int wedges, count;

    /// <param name="space">The mesh and the links.</param>
    /// <param name="dearest">The most that a unit of length over ground costs.</param>
    public MeshPaths(FreeSpace space, double dearest)
    {
        (this.space, wedges) = (space, space.Wedges.Length);
        count = wedges + space.Links.Nodes.Count;
        List<(int, (int To, double Cost))> all = [];
        void Join(int a, int b, double cost) => all.AddRange((a, (b, cost)), (b, (a, cost)));
        for (int edge = 0; edge < space.Across.Length; edge++)
        {
            if (space.IsFree(edge / 3) && space.Across[edge] < edge)
            {
                double length = space.Mesh.Start(edge).DistanceTo(space.Mesh.End(edge));
                Join(space.WedgeOf[edge], space.WedgeOf[Triangulation.Next(edge)], dearest * length);
            }
        }

        foreach (var (node, (at, place)) in space.Links.Nodes.Index())
        {
            for (int corner = 0; corner < 3 && place is { } entry; corner++)
            {
                int edge = (3 * entry.Triangle) + corner;
                Join(wedges + node, space.WedgeOf[edge], dearest * at.DistanceTo(space.Mesh.Start(edge)));
            }
        }

        foreach (LinkEdge link in space.Links.Edges.Where(link => !link.IsOneWay))
        {
            Join(wedges + link.From, wedges + link.To, link.Cost);
        }

        (edges, costs) = Split(count, all);
        Dearest = dearest;
    }

    private double Dearest { get; }

    /// <summary>Lowers the wedges' distances to a goal by those of their neighbours and of the links' nodes.</summary>
    public void Lower(Span<double> fromWedges, ReadOnlySpan<double> fromLinks)
    {
        double[] distance = [.. fromWedges, .. fromLinks];
        Propagate(edges, costs, distance);
        distance.AsSpan(0, wedges).CopyTo(fromWedges);
    }

    /// <summary>The limit of sight, by hubs among some of the links' nodes.</summary>
    /// <param name="entries">The nodes that can be entered.</param>
    /// <param name="cheapest">The least that a unit of length over ground costs.</param>
    /// <param name="workers">Threads.</param>
    public SightLimit Limit(int[] entries, double cheapest, Workers workers)
    {
        int[] order = HilbertOrder.Order(Array.ConvertAll(entries, node => space.Links.Nodes[node].At));
        int perHub = Math.Max(EntriesPerHub, 1 + (entries.Length / MostHubs));
        int[] hubs = [.. order.Chunk(perHub).Select(run => wedges + entries[run[run.Length / 2]])];
        var (toHub, parent) = From(hubs);
        var hubOf = new int[count];
        Array.Fill(hubOf, -1);
        Array.ForEach([.. hubs.Index()], hub => hubOf[hub.Item] = hub.Index);
        foreach (int node in Enumerable.Range(0, count).Where(node => double.IsFinite(toHub[node])))
        {
            InheritHub(node, hubOf, parent);
        }

        double[][] between = BetweenHubs(hubs.Length, hubOf, toHub, cheapest, workers);
        var triangles = new SightLimit.Triangle[space.Mesh.Count];
        foreach (int triangle in Enumerable.Range(0, triangles.Length).Where(space.IsFree))
        {
            Vec[] corners = space.Mesh.Triangle(triangle);
            double Through(int k) => toHub[space.WedgeOf[(3 * triangle) + k]]
                + (Dearest * corners.Max(corners[k].DistanceTo));
            int best = Enumerable.Range(0, 3).MinBy(Through);
            int hub = Math.Max(0, hubOf[space.WedgeOf[(3 * triangle) + best]]);
            Vec middle = space.Mesh.Middle(triangle);
            triangles[triangle] = new(hub, Through(best) / cheapest, middle, corners.Max(middle.DistanceTo));
        }

        return new(triangles, between);
    }

    /// <summary>Follows a node's parents to its hub, and notes that hub along the way.</summary>
    private static void InheritHub(int node, int[] hubOf, int[] parent)
    {
        int known = node;
        while (hubOf[known] < 0)
        {
            known = parent[known];
        }

        for (; hubOf[node] < 0; node = parent[node])
        {
            hubOf[node] = hubOf[known];
        }
    }

    /// <summary>The costs from hub to hub, by way of the hubs whose Voronoi cells touch.</summary>
    private double[][] BetweenHubs(int hubs, int[] hubOf, double[] toHub, double cheapest, Workers workers)
    {
        Dictionary<(int From, int To), double> touching = [];
        for (int node = 0; node < count; node++)
        {
            for (int edge = edges.First[node]; edge < edges.First[node + 1]; edge++)
            {
                int next = edges.Items[edge];
                if (hubOf[node] != hubOf[next])
                {
                    (int, int) pair = (hubOf[node], hubOf[next]);
                    double cost = (toHub[node] + costs[edge] + toHub[next]) / cheapest;
                    touching[pair] = Math.Min(cost, touching.GetValueOrDefault(pair, cost));
                }
            }
        }

        var pairs = touching.Select(pair => (pair.Key.From, (pair.Key.To, pair.Value)));
        var (hubEdges, hubCosts) = Split(hubs, [.. pairs]);
        var between = new double[hubs][];
        workers.For(hubs, (hub, _) =>
        {
            between[hub] = [.. Enumerable.Repeat(double.PositiveInfinity, hubs)];
            between[hub][hub] = 0;
            Propagate(hubEdges, hubCosts, between[hub]);
        });
        return between;
    }

    private static (CsrArray<int> Edges, double[] Costs) Split(int nodes, List<(int, (int To, double Cost))> all)
    {
        var grouped = CsrArray<(int To, double Cost)>.Group(nodes, all);
        int[] ends = Array.ConvertAll(grouped.Items, edge => edge.To);
        return (new(grouped.First, ends), Array.ConvertAll(grouped.Items, edge => edge.Cost));
    }

    private (double[] Distance, int[] Parent) From(int[] sources)
    {
        var distance = new double[count];
        Array.Fill(distance, double.PositiveInfinity);
        Array.ForEach(sources, source => distance[source] = 0);
        return (distance, Propagate(edges, costs, distance));
    }

    /// <summary>Lowers some nodes' distances along edges, and returns each node's parent.</summary>
    private int[] Propagate(CsrArray<int> along, double[] lengths, double[] distance)
    {
        BucketQueue queue = new(distance.Length);
        queue.Begin(0, space.Frame.Radius / BucketsPerRadius);
        for (int node = 0; node < distance.Length; node++)
        {
            if (double.IsFinite(distance[node]))
            {
                queue.Add(node, distance[node]);
            }
        }

        var parent = new int[distance.Length];
        Dijkstra.Run(queue, along, lengths, distance, parent);
        return parent;
    }
}
