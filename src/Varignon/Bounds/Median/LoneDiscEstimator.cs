using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>The <see cref="ConcaveBound"/> round one disc, eight terms at a time. One for each thread.</summary>
/// <remarks>
/// <para>
/// A vectorised twin of <see cref="MedianEstimator"/>, for the benchmark "One circle, 100,000 points". A way is
/// straight or goes round one side, so it needs no roots and no table of distances.
/// </para>
/// <para>
/// A point that sees nothing of a patch gets the lesser of the <see cref="ArcLegBounder"/>'s planes for the two sides.
/// Any other gets the straight line's plane, which lies under every way. The two sides tie only on the ray opposite the
/// point, so a patch that no such ray crosses is convex: see Klamroth, "Algebraic properties of location problems with
/// one circular barrier".
/// </para>
/// </remarks>
internal sealed class LoneDiscEstimator(LoneDisc demand) : IEstimator
{
    /// <summary>Sums restart after this many tiles, so that their rounding does not grow with the demand.</summary>
    private const int Block = 128;
    private readonly TangentAngleRange anticlockwise = new(), clockwise = new();

    /// <summary>
    /// For a block's points that are hidden from the patch: their weights, and their weighted ways round either side as
    /// far as the anchor's bearing.
    /// </summary>
    private readonly (Lanes Weight, Lanes Left, Lanes Right)[] hidden =
        new (Lanes, Lanes, Lanes)[Math.Min(Block, demand.Tiles.Length)];

    public Estimate? Estimate(
        Patch patch,
        TriangleVisibility visibility,
        ReadOnlySpan<int> lists,
        InheritedTerms? parent,
        EstimateLevel wanted)
    {
        (Vec[] corners, Vec anchor, Disc disc) = (patch.Corners, patch.Anchor, demand.Disc);
        Side left = new(anticlockwise, disc, 1, patch), right = new(clockwise, disc, -1, patch);
        var sums = new CompensatedSum[corners.Length];
        CompensatedSum value = default;
        Vec slope = default;
        double tie = Math.PI;
        ReadOnlySpan<LoneDisc.Tile> tiles = demand.Tiles;
        for (int from = 0; from < tiles.Length; from += Block)
        {
            ReadOnlySpan<LoneDisc.Tile> block = tiles.Slice(from, Math.Min(Block, tiles.Length - from));
            var (exact, straight, nearestTie) = Measure(block, anchor, left, right);
            value.Add(exact.Value);
            slope += exact.Slope;
            tie = Math.Min(tie, nearestTie);
            for (int k = 0; k < corners.Length; k++)
            {
                double roundDisc = HiddenCost(block.Length, left.Under.At(corners[k]), right.Under.At(corners[k]));
                sums[k].Add(straight.At(corners[k]) + roundDisc);
            }
        }

        double[] lower = Array.ConvertAll(sums, sum => demand.Constant + sum.Value);
        int lowest = ConcaveBound.LowestCorner(lower);
        return new()
        {
            Lower = lower,
            Bound = lower[lowest],
            Lowest = corners[lowest],
            Tangent = new(anchor, patch.IsAnchorFree ? demand.Constant + value.Value : double.PositiveInfinity, slope),
            IsConvex = patch.Constraints.Length == 0 && StaysWithin(patch, tie),
        };
    }

    public InheritedTerms Keep() => new([], default, [], null);

    /// <summary>Whether a patch stays within an angle of its anchor, as seen from the disc's center.</summary>
    private bool StaysWithin(Patch patch, double angle)
    {
        Vec outwards = patch.Anchor - demand.Disc.Center;
        return Array.TrueForAll(patch.Corners, corner =>
        {
            Vec toCorner = corner - demand.Disc.Center;
            double apart = Math.Abs(Math.Atan2(outwards.Cross(toCorner), outwards.Dot(toCorner)));
            return apart + Tolerances.TieRayMargin < angle;
        });
    }

    /// <summary>
    /// A block's cost at the anchor; the part of it that is not hidden, by straight lines; and the least angle from the
    /// anchor to a ray of ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Plane Exact, Plane Straight, double Tie) Measure(
        ReadOnlySpan<LoneDisc.Tile> block, Vec anchor, in Side left, in Side right)
    {
        Lanes bearing = Lanes.All((anchor - demand.Disc.Center).Angle), radius = Lanes.All(demand.Disc.Radius);
        Lanes turn = Lanes.All(Math.Tau), tieSquared = turn;
        Lanes value = default, east = default, north = default, leftWeight = default, rightWeight = default;
        Lanes seenValue = default, seenEast = default, seenNorth = default;
        for (int k = 0; k < block.Length; k++)
        {
            // The ways round either side, as far as the anchor's bearing.
            LoneDisc.Tile tile = block[k];
            Lanes ahead = bearing - tile.Bearing + Lanes.Less(bearing, tile.Bearing).Choose(turn, default);
            Lanes leftArc = ahead - tile.TangentAngle, rightArc = turn - ahead - tile.TangentAngle;
            Lanes leftWay = tile.Tangent + (radius * leftArc), rightWay = tile.Tangent + (radius * rightArc);
            Lanes offTie = ahead - Lanes.All(Math.PI);
            tieSquared = Lanes.Min(tieSquared, offTie * offTie);

            // The straight way, and its slope.
            Lanes dx = Lanes.All(anchor.X) - tile.X, dy = Lanes.All(anchor.Y) - tile.Y;
            Lanes distance = ((dx * dx) + (dy * dy)).Sqrt();
            Lanes pull = tile.Weight / (distance + Lanes.All(Tolerances.VanishingDistance));
            Lanes straight = tile.Weight * distance, pullEast = pull * dx, pullNorth = pull * dy;

            // The bound on the patch.
            Lanes seesPatch =
                Lanes.Less(leftArc, Lanes.All(left.PatchHidden)) | Lanes.Less(rightArc, Lanes.All(right.PatchHidden));
            Lanes hiddenWeight = seesPatch.Choose(default, tile.Weight);
            hidden[k] = (hiddenWeight, hiddenWeight * leftWay, hiddenWeight * rightWay);
            seenValue += seesPatch.Choose(straight, default);
            seenEast += seesPatch.Choose(pullEast, default);
            seenNorth += seesPatch.Choose(pullNorth, default);

            // The cost at the anchor.
            Lanes seesAnchor = Lanes.Less(Lanes.Min(leftArc, rightArc), Lanes.All(left.AnchorHidden));
            Lanes weight = seesAnchor.Choose(default, tile.Weight), goesLeft = Lanes.Less(leftWay, rightWay);
            value += seesAnchor.Choose(straight, weight * (Lanes.Min(leftWay, rightWay) + Lanes.All(left.ToAnchor)));
            east += seesAnchor.Choose(pullEast, default);
            north += seesAnchor.Choose(pullNorth, default);
            leftWeight += goesLeft.Choose(weight, default);
            rightWeight += goesLeft.Choose(default, weight);
        }

        Vec straightSlope = new(east.Sum(), north.Sum());
        Vec slope = straightSlope + (leftWeight.Sum() * left.Arrival) + (rightWeight.Sum() * right.Arrival);
        Plane seen = new(anchor, seenValue.Sum(), new(seenEast.Sum(), seenNorth.Sum()));
        return (new(anchor, value.Sum(), slope), seen, Math.Sqrt(tieSquared.Least()));
    }

    /// <summary>The cost of a block's hidden points, given the rest of the way on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double HiddenCost(int tiles, double left, double right)
    {
        Lanes sum = default;
        foreach (ref readonly var tile in hidden.AsSpan(0, tiles))
        {
            Lanes byLeft = tile.Left + (tile.Weight * Lanes.All(left));
            Lanes byRight = tile.Right + (tile.Weight * Lanes.All(right));
            sum += Lanes.Min(byLeft, byRight);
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
            PatchHidden = angles.IsWide ? double.PositiveInfinity : bearing - angles.Least;
            AnchorHidden = bearing - angles.Anchor.Angle;
            ToAnchor = angles.Anchor.Length - (disc.Radius * bearing);
            Arrival = turn * Vec.Polar(turn * angles.Anchor.Angle).Left;
            Under = new(disc.Center, disc.Radius * (angles.PlaneAngle - bearing - angles.PlaneExcess), angles.Slope);
        }

        /// <summary>
        /// The least angle by which a way must join the disc before the bearing, to have touched it whatever point of
        /// the patch it goes to.
        /// </summary>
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
