namespace Varignon.Numerics;

/// <content>The tolerances of the local search for several sites, of the tiling and of the smoothed dual.</content>
internal static partial class Tolerances
{
    /// <summary>The relative gap of a quick step with nothing in the way, where that step is all there is.</summary>
    public const double OpenStepGap = 1e-10;

    /// <summary>The relative gap of a quick step on a map with shapes. It only gives a direction to try.</summary>
    public const double GuidingStepGap = 1e-7;

    /// <summary>The relative gap of a straight step whose site may be the answer: about rounding.</summary>
    public const double ExactStraightStepGap = 1e-15;

    /// <summary>The relative gap of exact steps during the search, which only have to rank allocations.</summary>
    public const double SearchStepGap = 1e-6;

    /// <summary>The relative gap of the last steps, unless less is asked for: that of any one site.</summary>
    public const double FinalStepGap = 1e-8;

    /// <summary>The relative gap of moving one site beside the others. A finer descent follows if it gains.</summary>
    public const double RelocationGap = 1e-5;

    /// <summary>A smaller relative gain is no improvement, since it is within the gap of a quick step.</summary>
    public const double LeastImprovement = OpenStepGap;

    /// <summary>A quick step that gains less than this share is the last: the routes have kept their bends.</summary>
    public const double StalledStepGain = 1e-3;

    /// <summary>A round that gains less than this share of the travel is idle: it only refined its sites.</summary>
    public const double IdleRoundGain = 1e-7;

    /// <summary>Points within this share of the travel from the maximum tie with it, as steps are not exact.</summary>
    public const double CriticalPointTie = 1e-6;

    /// <summary>The share by which cutting starts outside the roots' box, to have area, and inside the frame.</summary>
    public const double CuttingBoxMargin = 1e-3;

    /// <summary>A crossing's end is sought within so many snaps, since rounding puts it off the boundary.</summary>
    public const double CrossingEndInSnaps = 8;

    /// <summary>The roundings that a tile allows a distance, which is a sum of several legs.</summary>
    public const double TileDistanceInRoundings = 32;

    /// <summary>A table's caps lie this many distance errors out, lest they tie with a distance that counts.</summary>
    public const double TableCapInDistanceErrors = 64;

    /// <summary>A column whose weight is less than this adds nothing to the gradient that matters.</summary>
    public const double UnusedColumn = 1e-9;

    /// <summary>The share of a capacity by which a smoothed load may miss it. No bound rests on that load.</summary>
    public const double SmoothedLoadError = 1e-6;

    /// <summary>By how much a group's smoothed number of sites may miss its count. No bound rests on it.</summary>
    public const double SmoothedCountError = 1e-7;
}
