using Varignon.Bounds.Center;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>
/// What the search needs to know of an objective. Each has its implementation in a folder beside this.
/// </summary>
internal interface IObjectiveBounds
{
    /// <summary>Whether landmarks can rule out terms, and not only triangles.</summary>
    bool RulesOutTerms { get; }

    /// <summary>The bounds for a cost's objective.</summary>
    static IObjectiveBounds For(Cost cost) => cost switch
    {
        MedianCost => MedianBounds.Shared,
        CenterCost => CenterBounds.Shared,
        _ => throw cost.Unsupported(),
    };

    /// <summary>An estimator of the table's cost, for one thread.</summary>
    IEstimator CreateEstimator(Instance instance, DistanceTable table, RootDominanceFilter filter);

    /// <summary>A lower bound for each of some triangles that lie close together.</summary>
    double[] LandmarkBounds(Landmarks landmarks, List<CandidateTriangle> triangles);

    /// <summary>The terms of one criterion that can matter on some triangles. There may be no landmarks.</summary>
    int[] ActiveTerms(
        Instance instance, int criterion, Landmarks? landmarks, List<CandidateTriangle> triangles, Workers workers);
}
