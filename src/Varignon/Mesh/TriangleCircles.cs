using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>What a beam needs to know of the circles at one triangle.</summary>
/// <param name="Bulging">The discs that bulge into it, each with one of its arcs there.</param>
/// <param name="Crossings">Where they cross its edges.</param>
/// <param name="Touchable">
/// By disc: the arcs that a tangent through the triangle may touch. One along an edge can touch an arc's end without
/// entering any of the arc's triangles.
/// </param>
internal sealed record TriangleCircles(
    (Disc Disc, int Arc)[] Bulging, Vec[] Crossings, (Disc Disc, int[] Arcs)[] Touchable)
{
    /// <param name="space">The free space.</param>
    /// <param name="triangle">The triangle.</param>
    /// <param name="arcsEndingIn">For each wedge: the arcs that end in it.</param>
    public static TriangleCircles Of(FreeSpace space, int triangle, int[]?[] arcsEndingIn)
    {
        List<(Disc Disc, int[] Arcs)> groups = [];
        void Add(int[] numbers)
        {
            foreach (int number in numbers)
            {
                Disc disc = space.Circles.Arcs[number].Disc;
                int place = 0;
                while (place < groups.Count && groups[place].Disc != disc)
                {
                    place++;
                }

                if (place == groups.Count)
                {
                    groups.Add((disc, [number]));
                }
                else if (Array.IndexOf(groups[place].Arcs, number) < 0)
                {
                    groups[place] = (disc, [.. groups[place].Arcs, number]);
                }
            }
        }

        Add(space.Circles.ArcsIn(triangle));
        var bulging = new (Disc, int)[groups.Count];
        List<Vec> crossings = [];
        for (int k = 0; k < bulging.Length; k++)
        {
            bulging[k] = (groups[k].Disc, groups[k].Arcs[0]);
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                groups[k].Disc.Meet(space.Mesh.Start(edge), space.Mesh.End(edge), 0, crossings);
            }
        }

        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            Add(arcsEndingIn[space.WedgeOf[edge]] ?? []);
        }

        return new(bulging, [.. crossings], [.. groups]);
    }
}
