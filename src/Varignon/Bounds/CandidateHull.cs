using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>All candidates in one triangle of the mesh, taken together.</summary>
/// <param name="Triangle">The triangle.</param>
/// <param name="Corners">Their convex hull.</param>
/// <param name="Bounds">The least of their bounds, for each criterion.</param>
internal sealed record CandidateHull(int Triangle, Vec[] Corners, double[] Bounds)
{
    public static CandidateHull[] Of(List<CandidateTriangle> candidates) =>
        [.. candidates.GroupBy(candidate => candidate.Triangle).Select(Of)];

    private static CandidateHull Of(IEnumerable<CandidateTriangle> group)
    {
        CandidateTriangle first = group.First();
        if (first.IsWhole)
        {
            return new(first.Triangle, first.Corners, first.Bounds);
        }

        Vec[] corners = Convex.Hull(group.SelectMany(candidate => candidate.Corners));
        return new(first.Triangle, corners, [.. first.Bounds.Select((_, q) => group.Min(own => own.Bounds[q]))]);
    }
}
