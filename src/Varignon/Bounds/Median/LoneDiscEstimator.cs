using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>The median round one disc. A way is straight or goes round one side, so eight terms at a time need no roots. One for each thread.</summary>
/// <remarks>
/// A point that sees nothing of a patch gets the lesser of the <see cref="ArcLegBounder"/>'s planes for the two sides. Any other gets
/// the straight line's plane, which lies under every way. The two sides tie only on the ray opposite the point, so a patch that
/// no such ray crosses is convex: see Klamroth, "Algebraic properties of location problems with one circular barrier".
/// </remarks>
internal sealed class LoneDiscEstimator(LoneDisc demand) : IEstimator
{
    /// <summary>Sums restart after this many tiles, which keeps their rounding error from growing with the number of points.</summary>
    private const int Block = 128;
    private readonly TangentAngleRange anticlockwise = new(), clockwise = new();

    /// <summary>For a block's points that are hidden from the patch: their weights, and their weighted ways round either side as far as the anchor's bearing.</summary>
    private readonly (Lanes Weight, Lanes Left, Lanes Right)[] hidden = new (Lanes, Lanes, Lanes)[Math.Min(Block, demand.Tiles.Length)];

    public Estimate? Estimate(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> lists, InheritedTerms? parent, EstimateLevel wanted)
    {
        (Vec[] corners, Vec anchor, Disc disc) = (patch.Corners, patch.Anchor, demand.Disc);
        Side left = new(anticlockwise, disc, 1, patch), right = new(clockwise, disc, -1, patch);
        var (sums, value, slope, tie) = (new CompensatedSum[corners.Length], default(CompensatedSum), default(Vec), Math.PI);
        for (ReadOnlySpan<LoneDisc.Tile> rest = demand.Tiles; !rest.IsEmpty; rest = rest[Math.Min(Block, rest.Length)..])
        {
            ReadOnlySpan<LoneDisc.Tile> block = rest[..Math.Min(Block, rest.Length)];
            var (exact, straight, nearestTie) = Measure(block, anchor, left, right);
            value.Add(exact.Value);
            (slope, tie) = (slope + exact.Slope, Math.Min(tie, nearestTie));
            for (int k = 0; k < corners.Length; k++)
            {
                sums[k].Add(straight.At(corners[k]) + Round(block.Length, left.Under.At(corners[k]), right.Under.At(corners[k])));
            }
        }

        double[] lower = Array.ConvertAll(sums, sum => demand.Constant + sum.Value);
        double bound = lower.Min();
        Vec outwards = anchor - disc.Center;
        return new()
        {
            Lower = lower,
            Bound = bound,
            Lowest = corners[Array.IndexOf(lower, bound)],
            Tangent = new(anchor, patch.IsAnchorFree ? demand.Constant + value.Value : double.PositiveInfinity, slope),
            IsConvex = patch.Constraints.Length == 0 && Array.TrueForAll(corners, p => Math.Abs(Math.Atan2(outwards.Cross(p - disc.Center), outwards.Dot(p - disc.Center))) + 1e-12 < tie),
        };
    }

    public InheritedTerms Keep() => new([], default, [], null);

    /// <summary>A block's cost at the anchor; the part of it that is not hidden, by straight lines; and the least angle from the anchor to a ray of ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Plane Exact, Plane Straight, double Tie) Measure(ReadOnlySpan<LoneDisc.Tile> block, Vec anchor, in Side left, in Side right)
    {
        Lanes bearing = Lanes.All((anchor - demand.Disc.Center).Angle), radius = Lanes.All(demand.Disc.Radius), turn = Lanes.All(Math.Tau), tie = turn;
        Lanes value = default, east = default, north = default, leftWeight = default, rightWeight = default, seenValue = default, seenEast = default, seenNorth = default;
        for (int k = 0; k < block.Length; k++)
        {
            LoneDisc.Tile tile = block[k];
            Lanes ahead = bearing - tile.Bearing + Lanes.Less(bearing, tile.Bearing).Choose(turn, default), leftArc = ahead - tile.Reach, rightArc = turn - ahead - tile.Reach;
            Lanes leftWay = tile.Tangent + (radius * leftArc), rightWay = tile.Tangent + (radius * rightArc), off = ahead - Lanes.All(Math.PI);
            tie = Lanes.Min(tie, off * off);

            // The tiny addend makes a point at the anchor itself pull nowhere, and changes no other.
            Lanes dx = Lanes.All(anchor.X) - tile.X, dy = Lanes.All(anchor.Y) - tile.Y, distance = ((dx * dx) + (dy * dy)).Sqrt(), pull = tile.Weight / (distance + Lanes.All(1e-200));
            (distance, dx, dy) = (tile.Weight * distance, pull * dx, pull * dy);

            Lanes seen = Lanes.Less(leftArc, Lanes.All(left.PatchHidden)) | Lanes.Less(rightArc, Lanes.All(right.PatchHidden)), weight = seen.Choose(default, tile.Weight);
            hidden[k] = (weight, weight * leftWay, weight * rightWay);
            (seenValue, seenEast, seenNorth) = (seenValue + seen.Choose(distance, default), seenEast + seen.Choose(dx, default), seenNorth + seen.Choose(dy, default));

            seen = Lanes.Less(Lanes.Min(leftArc, rightArc), Lanes.All(left.AnchorHidden));
            (weight, Lanes goesLeft) = (seen.Choose(default, tile.Weight), Lanes.Less(leftWay, rightWay));
            value += seen.Choose(distance, weight * (Lanes.Min(leftWay, rightWay) + Lanes.All(left.ToAnchor)));
            (east, north) = (east + seen.Choose(dx, default), north + seen.Choose(dy, default));
            (leftWeight, rightWeight) = (leftWeight + goesLeft.Choose(weight, default), rightWeight + goesLeft.Choose(default, weight));
        }

        Vec slope = new Vec(east.Sum(), north.Sum()) + (leftWeight.Sum() * left.Arrival) + (rightWeight.Sum() * right.Arrival);
        return (new(anchor, value.Sum(), slope), new(anchor, seenValue.Sum(), new(seenEast.Sum(), seenNorth.Sum())), Math.Sqrt(tie.Least()));
    }

    /// <summary>The cost of a block's hidden points, given the rest of the way on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Round(int tiles, double left, double right)
    {
        Lanes sum = default;
        foreach (ref readonly var tile in hidden.AsSpan(0, tiles))
        {
            sum += Lanes.Min(tile.Left + (tile.Weight * Lanes.All(left)), tile.Right + (tile.Weight * Lanes.All(right)));
        }

        return sum.Sum();
    }

    /// <summary>One way round to a patch, with angles and lengths counted from the anchor's bearing.</summary>
    private readonly struct Side
    {
        public Side(TangentAngleRange angles, Disc disc, int turn, Patch patch)
        {
            angles.Prepare(disc, turn, patch);
            double bearing = angles.Bearing;
            (PatchHidden, AnchorHidden) = (angles.IsWide ? double.PositiveInfinity : bearing - angles.Least, bearing - angles.Anchor.Angle);
            (ToAnchor, Arrival) = (angles.Anchor.Length - (disc.Radius * bearing), turn * Vec.Polar(turn * angles.Anchor.Angle).Left);
            Under = new(disc.Center, disc.Radius * (angles.Touch - bearing - (angles.Late * angles.Late * angles.Late / 6)), angles.Slope);
        }

        /// <summary>The least angle by which a way must join the disc before the bearing, to have touched it whatever point of the patch it goes to.</summary>
        public double PatchHidden { get; }

        /// <summary>The same for the anchor.</summary>
        public double AnchorHidden { get; }

        /// <summary>The rest of the way to the anchor.</summary>
        public double ToAnchor { get; }

        /// <summary>The direction in which it arrives.</summary>
        public Vec Arrival { get; }

        /// <summary>A plane under the rest of the way to any point of the patch.</summary>
        public Plane Under { get; }
    }
}
