using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using BitOperations = System.Numerics.BitOperations;

namespace Varignon.Bounds.Median;

/// <summary>The <see cref="ConcaveBound"/> of attracting terms on one triangle, eight terms at a time.</summary>
/// <remarks>
/// A vectorised twin of <see cref="MedianEstimator"/>, which makes no lists of roots. It is for the benchmark's cities,
/// where landmarks leave many triangles, and opening one as a cell makes a list for every demand point.
/// </remarks>
/// <param name="triangle">Where the sum is bounded.</param>
/// <param name="cones">The cones that may reach it.</param>
/// <param name="inherited">The sectors of a triangle that holds it.</param>
/// <param name="narrows">Whether its own sectors are wanted.</param>
internal sealed class MedianLowerBound(Patch triangle, SharedCones cones, RootSectors inherited, bool narrows)
{
    /// <summary>Fewer roots than this are not worth sorting into sectors.</summary>
    private const int FewRoots = 8;

    /// <summary>A sum is smooth if kinks lower its bound by less than this share of what curvature does.</summary>
    private const double SmoothShare = 0.2;

    private readonly List<OwnRoot> fromOrigins = [];
    private Root[] fromNodes = [];

    /// <summary>Where each sector starts in <see cref="fromNodes"/>, and the last ends. Null if they are few.</summary>
    private int[]? starts;

    /// <summary>
    /// For each tile: one more than the place of its last root in <see cref="fromOrigins"/>, or 0. Null without any.
    /// </summary>
    private int[]? lastOwn;
    private uint[]? narrowed;
    private uint occupied;
    private double tie;
    private TriangleValues sums;

    /// <summary>No site in the triangle has a smaller sum of weighted distances.</summary>
    public double Least
    {
        get
        {
            double sureShare = 1 - (Tolerances.RoundingPerAddition * cones.TileCount);
            return sureShare * ConcaveBound.Least(sums.A.Sum(), sums.B.Sum(), sums.C.Sum());
        }
    }

    /// <summary>The sum at the anchor; infinite if that is in a barrier.</summary>
    public double AtAnchor => triangle.IsAnchorFree ? sums.AtAnchor.Sum() : double.PositiveInfinity;

    /// <summary>The sectors that the triangle's parts inherit.</summary>
    public RootSectors Sectors => inherited with { Masks = narrowed ?? inherited.Masks };

    /// <summary>
    /// Where the sum would be least if it had this curvature throughout. Null if it is far from convex on the triangle,
    /// as where many trips change their way.
    /// </summary>
    public Vec? Optimum(Curvature curvature)
    {
        Vec corner = triangle.Corners[0], ab = triangle.Corners[1] - corner, ac = triangle.Corners[2] - corner;
        double a = sums.A.Sum();
        Vec slope = (((sums.B.Sum() - a) * ac.Right) + ((sums.C.Sum() - a) * ab.Left)) / ab.Cross(ac);
        double lostToKinks = AtAnchor - new Plane(corner, a, slope).At(triangle.Anchor);
        double lostToCurvature = Math.Max(curvature.Along(ab), curvature.Along(ac)) / 2;
        bool isSmooth = lostToKinks < SmoothShare * lostToCurvature;
        return isSmooth ? Newton.Step(new(triangle.Anchor, 0, slope), curvature, double.PositiveInfinity) : null;
    }

    /// <summary>Prepares for the columns of one gauge.</summary>
    /// <param name="legs">Scratch space.</param>
    /// <param name="roots">More of it.</param>
    /// <param name="gauge">The gauge.</param>
    /// <param name="from">Its first column.</param>
    /// <param name="to">The column after its last.</param>
    /// <param name="rowOf">Each node's row in the table.</param>
    public void Begin(Legs legs, List<Root> roots, Gauge gauge, int from, int to, int[] rowOf)
    {
        legs.Begin(triangle, cones.Visibility, gauge);
        roots.Clear();
        tie = Tolerances.TieInRoundings * triangle.Rounding * gauge.Most;
        double Onward(int corner) => triangle.Detour * gauge.Length(triangle.Corners[corner] - triangle.Anchor);
        var (toA, toB, toC) = (Onward(0), Onward(1), Onward(2));
        foreach (int number in cones.Single)
        {
            ref readonly VisibilityCone cone = ref cones.Visibility.Cones[number];
            int column = cone.Source < 0 ? cones.ColumnOf(~cone.Source) : from;
            legs.Count = 1;
            if (column < from || column >= to || legs.Measure(number, trusted: false) is not (> 0 and int leg))
            {
                continue;
            }

            ReadOnlySpan<double> under = legs.Values.AsSpan(legs.All[leg].Values, 3);
            double atAnchor = legs.All[leg].AtAnchor;
            if (cone.Source >= 0)
            {
                double over = ConcaveBound.Least(under[0] - toA, under[1] - toB, under[2] - toC);
                roots.Add(new(rowOf[cone.Source], inherited.Of(cone.At), under[0], under[1], under[2], atAnchor, over));
            }
            else
            {
                lastOwn ??= new int[cones.TileCount];
                fromOrigins.Add(new(column, lastOwn[column / Lanes.Count], under[0], under[1], under[2], atAnchor));
                lastOwn[column / Lanes.Count] = fromOrigins.Count;
            }
        }

        SortIntoSectors(CollectionsMarshal.AsSpan(roots));
    }

    /// <summary>Adds the tile that starts at a column.</summary>
    /// <param name="tile">The column.</param>
    /// <param name="weights">Its terms' weights.</param>
    /// <param name="caps">Their caps.</param>
    /// <param name="distances">Their distances to the table's rows.</param>
    /// <param name="straight">Their own cones, as <see cref="SharedCones.Straight"/> gives them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        int tile, in Lanes weights, in Lanes caps, ReadOnlySpan<Lanes> distances, ReadOnlySpan<StraightCones> straight)
    {
        Lanes a = caps, b = caps, c = caps, middle = caps;
        if (!straight.IsEmpty || lastOwn?[tile / Lanes.Count] > 0)
        {
            TriangleValues own = FromOrigins(tile, straight, caps);
            (a, b, c, middle) = (own.A, own.B, own.C, own.AtAnchor);
        }

        uint sectors = inherited.Masks?[tile / Lanes.Count] ?? uint.MaxValue;
        for (ulong left = (sectors & occupied) == 0 ? 0 : sectors | ~occupied; left != 0;)
        {
            foreach (ref readonly Root root in TakeRun(ref left))
            {
                Lanes before = distances[root.Row];
                a = Lanes.Min(a, before + Lanes.All(root.A));
                b = Lanes.Min(b, before + Lanes.All(root.B));
                c = Lanes.Min(c, before + Lanes.All(root.C));
                middle = Lanes.Min(middle, before + Lanes.All(root.AtAnchor));
            }
        }

        sums.A += weights * a;
        sums.B += weights * b;
        sums.C += weights * c;
        sums.AtAnchor += weights * middle;
        narrowed?[tile / Lanes.Count] = starts is null ? sectors : Narrow(sectors & occupied, middle, distances);
    }

    private void SortIntoSectors(ReadOnlySpan<Root> roots)
    {
        fromNodes = GC.AllocateUninitializedArray<Root>(roots.Length);
        occupied = 0;
        foreach (ref readonly Root root in roots)
        {
            occupied |= 1u << root.Sector;
        }

        starts = roots.Length < FewRoots ? null : new int[RootSectors.Count + 1];
        if (starts is null)
        {
            roots.CopyTo(fromNodes);
            return;
        }

        foreach (ref readonly Root root in roots)
        {
            starts[root.Sector]++;
        }

        for (int sector = 1; sector < starts.Length; sector++)
        {
            starts[sector] += starts[sector - 1];
        }

        foreach (ref readonly Root root in roots)
        {
            fromNodes[--starts[root.Sector]] = root;
        }

        if (narrows && triangle.IsAnchorFree && narrowed is null)
        {
            narrowed = new uint[cones.TileCount];
            Array.Fill(narrowed, uint.MaxValue);
        }
    }

    /// <summary>Takes the first run of neighbouring sectors out of a mask, and gives their roots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Root> TakeRun(ref ulong sectors)
    {
        if (starts is null)
        {
            sectors = 0;
            return fromNodes;
        }

        // Adding the lowest bit carries to just past the run.
        int first = BitOperations.TrailingZeroCount(sectors);
        ulong carried = sectors + (1UL << first);
        sectors &= carried;
        return fromNodes.AsSpan(starts[first]..starts[BitOperations.TrailingZeroCount(carried)]);
    }

    /// <summary>Drops the sectors whose roots are nowhere as good as going on from the anchor.</summary>
    /// <remarks>That is a test of <see cref="RootDominanceFilter"/>, and ties pass as in its first lists.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Narrow(uint sectors, Lanes atAnchor, ReadOnlySpan<Lanes> distances)
    {
        Lanes limit = (atAnchor * Lanes.All(1 + (4 * Tolerances.Rounding))) + Lanes.All(2 * tie);
        uint kept = 0;
        for (; sectors != 0; sectors &= sectors - 1)
        {
            int sector = BitOperations.TrailingZeroCount(sectors);
            foreach (ref readonly Root root in fromNodes.AsSpan(starts![sector]..starts[sector + 1]))
            {
                if (Lanes.Less(distances[root.Row] + Lanes.All(root.LeastOverAnchor), limit).Any())
                {
                    kept |= 1u << sector;
                    break;
                }
            }
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private TriangleValues FromOrigins(int tile, ReadOnlySpan<StraightCones> straight, in Lanes caps)
    {
        TriangleValues values = new() { A = caps, B = caps, C = caps, AtAnchor = caps };
        foreach (ref readonly StraightCones pack in straight)
        {
            pack.Lower(triangle.Corners, triangle.Anchor, triangle.Rounding, ref values);
        }

        for (int own = lastOwn?[tile / Lanes.Count] ?? 0; own > 0;)
        {
            ref readonly OwnRoot root = ref CollectionsMarshal.AsSpan(fromOrigins)[own - 1];
            Lanes before = Lanes.ZeroOnlyIn(root.Column - tile);
            values.A = Lanes.Min(values.A, before + Lanes.All(root.A));
            values.B = Lanes.Min(values.B, before + Lanes.All(root.B));
            values.C = Lanes.Min(values.C, before + Lanes.All(root.C));
            values.AtAnchor = Lanes.Min(values.AtAnchor, before + Lanes.All(root.AtAnchor));
            own = root.Earlier;
        }

        return values;
    }

    /// <summary>A node's last leg.</summary>
    /// <param name="Row">The node's row in the table.</param>
    /// <param name="Sector">Its sector.</param>
    /// <param name="A">The leg's tangent plane at the first corner.</param>
    /// <param name="B">At the second.</param>
    /// <param name="C">At the third.</param>
    /// <param name="AtAnchor">The leg's cost at the anchor.</param>
    /// <param name="LeastOverAnchor">The least by which it exceeds going on from the anchor.</param>
    internal readonly record struct Root(
        int Row, int Sector, double A, double B, double C, double AtAnchor, double LeastOverAnchor);

    /// <summary>An origin's last leg, chained to its tile's earlier ones as in <see cref="lastOwn"/>.</summary>
    private readonly record struct OwnRoot(int Column, int Earlier, double A, double B, double C, double AtAnchor);
}
