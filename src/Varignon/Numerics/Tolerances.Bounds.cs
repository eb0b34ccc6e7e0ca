namespace Varignon.Numerics;

/// <summary>The tolerances of the bounds and of the search.</summary>
internal static partial class Tolerances
{
    /// <summary>Widens the distance at which A* gives up, far beyond rounding. Too much costs only work.</summary>
    public const double CutOffFactor = 1.0001;

    /// <summary>The same for distances near 0, as a share of the map's radius.</summary>
    public const double CutOffMargin = 1e-7;

    /// <summary>
    /// A little over the spacing of doubles at 1: what one more addition may add to a sum, relatively.
    /// </summary>
    public const double RoundingPerAddition = 2.3e-16;

    /// <summary>
    /// Two distances tie within so many roundings of a patch: each has two ends, and each may be off by one.
    /// </summary>
    public const double TieInRoundings = 4;

    /// <summary>
    /// A cone that comes no further into a patch only grazes it. Under 1, so that a cone that cuts is never hidden.
    /// </summary>
    public const double GrazingInRoundings = 0.25;

    /// <summary>What a whole evaluation may lose, relative to its size: a path's many legs, and then the sum.</summary>
    public const double EvaluationRounding = 16 * Rounding;

    /// <summary>
    /// A resolution is at most this share of the cost of moving all demand by the size of its own coordinates.
    /// </summary>
    /// <remarks>
    /// It is measured by the demand alone, so that no distant shape can make a real difference pass for rounding.
    /// </remarks>
    public const double CoarsestResolution = 2e-10;

    /// <summary>A triangle under this share of the map's radius is not worth halving.</summary>
    public const double SmallestToHalve = 1e-6;

    /// <summary>Unit directions this close are one ray, computed twice.</summary>
    public const double SameBeamEdge = 1e-13;

    /// <summary>
    /// Joined beams stay this far short of half a turn, where two half-planes no longer describe them.
    /// </summary>
    public const double JoinedBeamMargin = 1e-9;

    /// <summary>A chord under this share of its circle's radius is too short to have a sure direction.</summary>
    public const double ShortestStopChord = 1e-8;

    /// <summary>What rounding does to the angle at which a long tangent leaves a circle, in radians.</summary>
    public const double TangentAngleRounding = 1e-13;

    /// <summary>What it does at most to a short one's, which is a square root of the rounding.</summary>
    public const double ShortTangentAngleRounding = 1e-7;

    /// <summary>
    /// A patch is convex only if it stays this angle, more than rounding, from each ray where two ways tie.
    /// </summary>
    public const double TieRayMargin = 1e-12;

    /// <summary>Added to a distance before dividing by it. It changes no distance but 0.</summary>
    public const double VanishingDistance = 1e-200;

    /// <summary>Stands for a Lipschitz constant of 0 in a division.</summary>
    public const double VanishingLipschitz = 1e-300;

    /// <summary>The step of a difference of slopes, as a share of the domain: small, yet far above rounding.</summary>
    public const double NewtonDifferenceStep = 1e-4;
}
