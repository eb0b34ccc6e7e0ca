namespace Varignon.Numerics;

/// <content>The tolerances of the branch and bound and of the solvers for one facility.</content>
internal static partial class Tolerances
{
    /// <summary>A node this many roundings wide is not cut, since its halves could not be told apart.</summary>
    public const double SmallestNodeInRoundings = 4;

    /// <summary>The relative gap of the median in the open plane if none is asked for: that of any one site.</summary>
    public const double OpenPlaneGap = 1e-8;

    /// <summary>The relative gap to which a sample of the demand is solved. It only gives a starting point.</summary>
    public const double OpenPlaneSampleGap = 1e-4;

    /// <summary>
    /// The radius on which the open plane's curvature is bounded, as a share of the harmonic mean of the distances. It
    /// holds the sites within the default gap, and changes Newton's steps little.
    /// </summary>
    public const double OpenPlaneRadius = 1e-3;

    /// <summary>The share taken off a curvature before a bound rests on it: far more than its sums lose.</summary>
    public const double OpenPlaneCurvature = 1e-6;

    /// <summary>The relative gap of the site that ignores the barriers, which only serves for comparison.</summary>
    public const double NaiveSiteGap = 1e-7;

    /// <summary>A demand point within this many radii of a found site may be the optimum that it approaches.</summary>
    public const double PolishRadius = 1e-4;

    /// <summary>How far longitude and latitude can move a site: in the map's unit, and at most in radii.</summary>
    public const double ProjectedSiteError = 1e-7;

    /// <summary>Weights cancel if their sum is under this share of their sizes, as 0.1 + 0.2 − 0.3 is.</summary>
    public const double CancelledWeights = 1e-15;

    /// <summary>The same for the far field, which takes the sum as a difference of two costs and loses more.</summary>
    public const double FarFieldBalance = 1e-13;

    /// <summary>A rate of growth under this share of the Lipschitz constant is zero: a few weights' errors.</summary>
    public const double CancelledGrowth = 8 * CancelledWeights;

    /// <summary>
    /// A ray this many radians outside a cone is in it, so that rounding leaves no gap between cones.
    /// </summary>
    public const double FarFieldConeOverlap = 1e-13;

    /// <summary>Directions to infinity within this many radians are the same, as those of parallel walls are.</summary>
    public const double RecessionAngle = 1e-12;

    /// <summary>A rate's bound errs by the square of its arc, so on an arc this short only rounding is left.</summary>
    public const double ShortestGrowthArc = 1e-8;

    /// <summary>Corners of a set's pieces within this many radii are the same: they come from different cuts.</summary>
    public const double PieceSnap = 1e-10;

    /// <summary>Two points that each were snapped twice, as input and in noding, part by this many snaps.</summary>
    public const double SnappedInput = 4;

    /// <summary>A corner that comes from a chain of cuts is off by at most this many roundings.</summary>
    public const double ClippedCorner = 16;

    /// <summary>A set within this share of the frame's half side from its edge reaches it, despite clipping.</summary>
    public const double FrameContact = 1e-9;

    /// <summary>The least relative error of a curved contour. It is wider than the gap of the optimum.</summary>
    public const double FinestContour = 1e-7;

    /// <summary>The same in units of a value's noise, for a level near 0. Cutting cannot get under the noise.</summary>
    public const double FinestContourInNoise = 16;

    /// <summary>A curved contour may be off by this share of its height over the optimum: too little to see.</summary>
    public const double CurvedContour = 0.002;

    /// <summary>Keeps a criterion's scale positive where its weights are all zero, so that it can divide.</summary>
    public const double LeastCriterionScale = 1e-300;

    /// <summary>The least positive gap that is tried for a Pareto front. Anything less is rounding.</summary>
    public const double LeastParetoGap = 1e-14;

    /// <summary>Two evaluations of a criterion, each by its own route, tie within this many times its noise.</summary>
    public const double ParetoTieInNoise = 8;

    /// <summary>Near 0 no relative gap can be proved, so this share of a criterion's range stands in for it.</summary>
    public const double ParetoSizeNearZero = 1e-3;

    /// <summary>What adding addends loses, as a share of their size, over the few sums behind one value.</summary>
    public const double AddendRounding = 4 * Rounding;

    /// <summary>Points of a front within this many ties are one: clipping a segment adds up several ties.</summary>
    public const double SameParetoPointInTies = 16;

    /// <summary>A wall's two sides differ if a value does by this many times its noise: far over rounding.</summary>
    public const double WallJumpInNoise = 1e5;

    /// <summary>A site steps off a wall by under this many boundary tolerances, a millionth of a radius.</summary>
    public const double LongestStepOffWall = 1e3;

    /// <summary>Twice the share of its perimeter by which a facility's server may be off its outline.</summary>
    public const double ServerOffOutline = 2e-9;

    /// <summary>The least 1 + cos of the turn at a mitred corner. It limits a spike's mitre to 14 offsets.</summary>
    public const double SharpestMitre = 0.01;

    /// <summary>A placement that clipping found may overlap by this many roundings: the cut's and its own.</summary>
    public const double PlacementOverlap = 2;

    /// <summary>A corner looks from this many slacks inside its shape, so that its side of a wall is sure.</summary>
    public const double CornerInsetInSlacks = 64;

    /// <summary>A cone meets a patch that enters it by this share of the slack: less than closes an edge.</summary>
    public const double ConeEntryInSlacks = 0.25;

    /// <summary>A tangent of a length that is under 0 by this many roundings is taken to just touch 0.</summary>
    public const double NegativeLengthInRoundings = 4;

    /// <summary>Two pieces are convex together if their hull exceeds their area by no more than this share.</summary>
    public const double ConvexMergeArea = 1e-13;

    /// <summary>Planes whose slopes differ by a vector of less than this square are parallel, with no ridge.</summary>
    public const double ParallelSlopesSquared = 1e-20;
}
