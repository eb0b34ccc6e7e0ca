using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds.Median;

/// <summary>A sum of attracting terms on one triangle: the <see cref="RootDominanceFilter"/>'s lower bound, for eight terms at a time and without lists of roots.</summary>
internal sealed class MedianLowerBound(Patch triangle, TriangleVisibility visibility, DistanceTable table, int[] columnOf)
{
    /// <summary>For each tile: one more than the place of the last root that is one of its origins, or 0.</summary>
    private readonly int[] lastOwn = new int[table.Tiles.Origin.Length / Lanes.Count];
    private readonly Root[] roots = new Root[visibility.Cones.Length];
    private Lanes first, second, third, anchor;
    private int fromNodes;

    /// <summary>No site in the triangle has a smaller sum of weighted distances. The factor allows for the rounding of a long sum.</summary>
    public double Least => (1 - (2.3e-16 * (table.Tiles.Origin.Length / Lanes.Count))) * Math.Min(first.Sum(), Math.Min(second.Sum(), third.Sum()));

    /// <summary>The sum at the anchor; not finite if that is in a barrier.</summary>
    public double AtAnchor => anchor.Sum();

    /// <summary>Prepares for the columns of one gauge.</summary>
    public void Begin(Legs legs, Gauge gauge, int from, int to, RowSubset rows)
    {
        legs.Begin(triangle, visibility, gauge);
        fromNodes = 0;
        for (int sight = 0; sight < visibility.Cones.Length; sight++)
        {
            int source = visibility.Cones[sight].Source, column = source < 0 ? columnOf[~source] : from;
            if (column < from || column >= to || legs.Of(sight) is not (not Legs.Hidden and int number))
            {
                continue;
            }

            int at = legs.All[number].Values;
            Root root = new(column, 0, legs.Values[at], legs.Values[at + 1], legs.Values[at + 2], legs.All[number].AtAnchor);
            if (source >= 0)
            {
                roots[fromNodes++] = root with { Place = rows.Add(source) };
            }
            else
            {
                (roots[sight], lastOwn[column / Lanes.Count]) = (root with { Earlier = lastOwn[column / Lanes.Count] }, sight + 1);
            }
        }
    }

    /// <summary>Adds the tile that starts at a column, given its distances to the subset's rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int tile, in Lanes weights, in Lanes caps, ReadOnlySpan<Lanes> distances)
    {
        Lanes a = caps, b = caps, c = caps, middle = caps;
        foreach (ref readonly Root root in roots.AsSpan(0, fromNodes))
        {
            Lanes before = distances[root.Place];
            a = Lanes.Min(a, before + Lanes.All(root.A));
            b = Lanes.Min(b, before + Lanes.All(root.B));
            c = Lanes.Min(c, before + Lanes.All(root.C));
            middle = Lanes.Min(middle, before + Lanes.All(root.AtAnchor));
        }

        for (int own = lastOwn[tile / Lanes.Count]; own > 0; own = roots[own - 1].Earlier)
        {
            ref readonly Root root = ref roots[own - 1];
            Lanes before = Lanes.ZeroOnlyIn(root.Place - tile);
            a = Lanes.Min(a, before + Lanes.All(root.A));
            b = Lanes.Min(b, before + Lanes.All(root.B));
            c = Lanes.Min(c, before + Lanes.All(root.C));
            middle = Lanes.Min(middle, before + Lanes.All(root.AtAnchor));
        }

        first += weights * a;
        second += weights * b;
        third += weights * c;
        anchor += weights * middle;
    }

    /// <summary>A node's row, or an origin's column and the tile's root before it; then its last leg's tangent plane at the corners, and its cost at the anchor.</summary>
    private readonly record struct Root(int Place, int Earlier, double A, double B, double C, double AtAnchor);
}
