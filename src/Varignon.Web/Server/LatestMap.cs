namespace Varignon.Web.Server;

/// <summary>Keeps the page's last map prepared, so that moving a point does not triangulate its shapes again.</summary>
internal sealed class LatestMap
{
    private volatile PreparedMap? map;

    /// <summary>Null before the first problem.</summary>
    public PreparedMap? Map => map;

    public PreparedMap For(Problem problem, SolveOptions options) =>
        map is { } known && known.Matches(problem) ? known : map = new(problem, options);
}
