namespace Varignon.Numerics;

/// <summary>Lengths in units of the frame's snap: the distance within which input is taken to touch.</summary>
internal static partial class Tolerances
{
    /// <summary>Points on one segment merge within this, as each may be a snap from where it belongs.</summary>
    public const double MergeInSnaps = 2;

    /// <summary>Points are the same, or in line, within this: merging may have moved each by half of it.</summary>
    public const double CoincidenceInSnaps = 2 * MergeInSnaps;

    /// <summary>A passage this near its wall's line keeps the user's coordinates: it bends no wall by a snap.</summary>
    public const double PassageOnLineInSnaps = 0.25;

    /// <summary>A point deeper than this in a circle is moved onto it, so that it is well within the snap.</summary>
    public const double InsideCircleInSnaps = 0.5;

    /// <summary>The first step by which a point is moved into a triangle: less than a last place.</summary>
    public const double FirstNudgeInSnaps = 1.0 / 1024;

    /// <summary>A point this near an arc's end is that end: twice the distance at which points coincide.</summary>
    public const double ArcEndInSnaps = 2 * CoincidenceInSnaps;

    /// <summary>The least step that breaks a tie between boundary points: well above what merging moves them.</summary>
    public const double TieStepInSnaps = 16;

    /// <summary>Among circles, a point this near a beam is seen: a snap for the source and one for the point.</summary>
    public const double SightInSnaps = 2;

    /// <summary>A tangent may be this far in a circle or beyond a triangle: each end has the slack of sight.</summary>
    public const double TangentInSnaps = 2 * SightInSnaps;

    /// <summary>A ray's start on an arc may be this far outside its triangle: only its own rounding counts.</summary>
    public const double RayStartInSnaps = 0.125;
}
