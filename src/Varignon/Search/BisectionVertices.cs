using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>
/// The vertices that the pruner adds where it halves large triangles, and every landmark's distances from them.
/// </summary>
/// <remarks>
/// A landmark's bound loses about a triangle's size. Refining the mesh instead would slow every visibility query.
/// </remarks>
internal sealed class BisectionVertices(Instance instance, PerWorker<ShortestPathSearch> searches, Workers workers)
{
    private readonly int first = instance.Space.Wedges.Length;
    private readonly List<(Origins Points, int First)> batches = [];
    private readonly List<(ShortestPathTree Tree, VertexPaths Paths)> landmarks = [];
    private CsrArray<LocatedPoint>.Batch fresh = new();
    private int count;

    public int Most { get; } = Math.Max(4096, instance.Space.Mesh.Count / 12);

    public bool IsFull => count == Most;

    /// <summary>
    /// A triangle's point as a place. One in a round barrier, or in a triangle too thin to hold it, gets none, and so
    /// an infinite distance.
    /// </summary>
    public static LocatedPoint? PlaceOf(Instance instance, Vec at, int triangle)
    {
        LocatedPoint place = instance.Space.Locator.Enter(at, triangle, instance.Frame.BoundaryTolerance);
        CircleBarriers circles = instance.Space.Circles;
        bool isNear = place.At.DistanceTo(at) <= instance.Frame.Snap;
        return isNear && !(circles.IsExact && circles.Covering(at, 0) is not null) ? place : null;
    }

    /// <summary>
    /// The vertex halfway between two others in a triangle. Its distances are known after <see cref="Measure"/>.
    /// </summary>
    public LandmarkVertex Between(LandmarkVertex a, LandmarkVertex b, int triangle)
    {
        Vec at = a.At.Towards(b.At, 0.5);
        if (PlaceOf(instance, at, triangle) is { } place)
        {
            fresh.Items.Add(place);
        }

        fresh.EndRow();
        return new(at, first + count++);
    }

    /// <summary>Finds the distances from the new vertices to all landmarks.</summary>
    public void Measure()
    {
        if (fresh.Ends.Count > 0)
        {
            Origins points = new(instance.Graph, CsrArray<LocatedPoint>.Join([fresh]), workers);
            batches.Add((points, first + count - fresh.Ends.Count));
            fresh = new();
            workers.For(landmarks.Count, (k, worker) =>
                Fill(landmarks[k].Tree, landmarks[k].Paths, batches[^1], searches[worker]));
        }
    }

    /// <summary>
    /// The paths to a new landmark from the wanted wedges and from all added vertices. Several threads may ask at once.
    /// </summary>
    public VertexPaths Paths(ShortestPathTree tree, bool[] wanted, ShortestPathSearch search)
    {
        // Among exact circles a first leg may end on an arc, and a triangle's free part is not convex.
        VertexPaths paths = new(tree.WedgeDistances(wanted, Most))
        {
            FirstBends = instance.Space.Circles.IsExact ? [] : new Vec[Most],
        };
        batches.ForEach(batch => Fill(tree, paths, batch, search));
        lock (landmarks)
        {
            landmarks.Add((tree, paths));
        }

        return paths;
    }

    private void Fill(
        ShortestPathTree tree, VertexPaths paths, (Origins Points, int First) batch, ShortestPathSearch search)
    {
        ShortestPathTree own = search.From(batch.Points, tree);
        for (int k = 0; k < batch.Points.Count; k++)
        {
            paths.Distances[batch.First + k] = own.Distance(k, out int node);
            if (paths.FirstBends.Length > 0)
            {
                paths.FirstBends[batch.First + k - first] = node < 0 ? tree.Site.At : instance.Graph.At[node];
            }
        }
    }
}
