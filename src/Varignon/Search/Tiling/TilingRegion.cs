using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Search.Tiling;

/// <summary>One connected region in which sites may stand. It keeps visibility for all its tilings.</summary>
/// <param name="instance">The demand that can reach the region, and where sites are allowed in it.</param>
/// <param name="approach">Each point's distance before its travel in the region; null if none has one.</param>
internal sealed class TilingRegion(Instance instance, double[]? approach)
{
    /// <summary>The cones are kept for all tilings, and so get this multiple of the room of one search.</summary>
    private const int RoomInSearches = 2;

    /// <summary>Tracing for so many triangles needs little scratch space, and ends soon after the time does.</summary>
    private const int TrianglesAtOnce = 2048;
    private readonly Dictionary<int, TriangleVisibility> visibilities = [];
    private long cones;

    public Instance Instance => instance;

    /// <summary>The triangles that may hold a site, in Hilbert order.</summary>
    public int[] Triangles { get; } = OpenTriangles(instance);

    public double Approach(int point) => approach?[point] ?? 0;

    /// <summary>The visibility of each of some triangles; null if memory or time ran out.</summary>
    public TriangleVisibility[]? Visibilities(int[] triangles, Budget budget)
    {
        int[] missing = Array.FindAll(triangles, triangle => !visibilities.ContainsKey(triangle));
        foreach (int[] some in missing.Chunk(TrianglesAtOnce))
        {
            if (budget.IsSpent())
            {
                return null;
            }

            var active = new bool[instance.Origins.Count];
            Array.ForEach(instance.Costs[0].Terms, origin => active[origin] = true);
            long room = (RoomInSearches * budget.Limits.MostSights) - cones;
            var built = TriangleVisibilityBuilder.Build(instance.Origins, some, active, room, budget.Workers);
            if (built is null)
            {
                return null;
            }

            foreach (TriangleVisibility visibility in built)
            {
                visibilities[visibility.Triangle] = visibility;
                cones += visibility.Cones.Length;
            }
        }

        return Array.ConvertAll(triangles, triangle => visibilities[triangle]);
    }

    private static int[] OpenTriangles(Instance instance)
    {
        Triangulation mesh = instance.Space.Mesh;
        int[] open = [.. Enumerable.Range(0, mesh.Count).Where(instance.FeasibleRegion.IsOpen)];
        return Array.ConvertAll(HilbertOrder.Order(Array.ConvertAll(open, mesh.Middle)), k => open[k]);
    }
}
