using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds.Median;

/// <summary>The <see cref="ConcaveBound"/> of attracting terms on one triangle, eight terms at a time.</summary>
/// <remarks>
/// A vectorised twin of <see cref="MedianEstimator"/>, which makes no lists of roots. It is for the benchmark's cities,
/// where landmarks leave many triangles, and opening one as a cell makes a list for every demand point.
/// </remarks>
internal sealed class MedianLowerBound(
    Patch triangle, TriangleVisibility visibility, DistanceTable table, int[] columnOf)
{
    /// <summary>For each tile: one more than the place of the last root that is one of its origins, or 0.</summary>
    private readonly int[] lastOwn = new int[table.Tiles.Origin.Length / Lanes.Count];
    private readonly Root[] roots = new Root[visibility.Cones.Length];
    private Lanes first, second, third, anchor;
    private int fromNodes;

    /// <summary>No site in the triangle has a smaller sum of weighted distances.</summary>
    public double Least
    {
        get
        {
            int additionsPerLane = table.Tiles.Origin.Length / Lanes.Count;
            double sureShare = 1 - (Tolerances.RoundingPerAddition * additionsPerLane);
            return sureShare * ConcaveBound.Least(first.Sum(), second.Sum(), third.Sum());
        }
    }

    /// <summary>The sum at the anchor; not finite if that is in a barrier.</summary>
    public double AtAnchor => anchor.Sum();

    /// <summary>Prepares for the columns of one gauge.</summary>
    public void Begin(Legs legs, Gauge gauge, int from, int to, RowSubset rows)
    {
        legs.Begin(triangle, visibility, gauge);
        fromNodes = 0;
        for (int cone = 0; cone < visibility.Cones.Length; cone++)
        {
            int source = visibility.Cones[cone].Source;
            int column = source < 0 ? columnOf[~source] : from;
            if (column < from || column >= to || legs.Of(cone) is not (not Legs.Hidden and int number))
            {
                continue;
            }

            ReadOnlySpan<double> under = legs.Values.AsSpan(legs.All[number].Values, 3);
            Root root = new(column, 0, under[0], under[1], under[2], legs.All[number].AtAnchor);
            if (source >= 0)
            {
                roots[fromNodes++] = root with { Place = rows.Add(source) };
            }
            else
            {
                roots[cone] = root with { Earlier = lastOwn[column / Lanes.Count] };
                lastOwn[column / Lanes.Count] = cone + 1;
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

    /// <param name="Place">A node's row, or an origin's column.</param>
    /// <param name="Earlier">For an origin: the tile's root before it, as in <see cref="lastOwn"/>.</param>
    /// <param name="A">The last leg's tangent plane at the first corner.</param>
    /// <param name="B">At the second.</param>
    /// <param name="C">At the third.</param>
    /// <param name="AtAnchor">The leg's cost at the anchor.</param>
    private readonly record struct Root(int Place, int Earlier, double A, double B, double C, double AtAnchor);
}
