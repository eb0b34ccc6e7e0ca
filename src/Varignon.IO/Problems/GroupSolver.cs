using System.Diagnostics;
using Varignon.IO.Coordinates;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>Solves each group of demand, with maps of their own for groups that lie far apart.</summary>
internal static class GroupSolver
{
    /// <summary>
    /// A shared map changes a group's cost by at most this share, half of what four digits would show.
    /// </summary>
    private const double AddedScaleError = 5e-5;

    public static GroupAnswer Solve(Scenario whole, SolveOptions options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        var keys = whole.GroupKeys!;
        List<(string Key, Answer Answer)> answers = [];
        List<Notice> warnings = [];
        foreach (var (center, points) in Maps(whole))
        {
            answers.AddRange(whole.Select(points, center).WithNearShapes(scenario =>
            {
                var left = options.TimeLimit - Stopwatch.GetElapsedTime(started);
                var limited = options with { TimeLimit = left < LeastTime ? Min(options.TimeLimit, LeastTime) : left };
                var problem = center is null ? scenario.Problem : Named(scenario.Problem, points);
                var ownKeys = points.ConvertAll(point => keys[point]);
                var groups = Solver.SolveGroups(problem, ownKeys, limited, cancellation);
                warnings.AddRange(scenario.Notices);
                return groups.Select(group => (group.Key, ToAnswer(scenario, group, points))).ToList();
            }));
        }

        return new(whole, [.. answers.OrderBy(group => group.Answer.Points![0])], [.. warnings.Distinct()]);
    }

    /// <summary>Groups that come after the time is up still get a site.</summary>
    private static TimeSpan LeastTime => TimeSpan.FromMilliseconds(1);

    private static TimeSpan? Min(TimeSpan? first, TimeSpan second) => first < second ? first : second;

    /// <summary>Each map's center, and the indexes of its points in rising order.</summary>
    private static IEnumerable<(Position? Center, List<int> Points)> Maps(Scenario whole)
    {
        List<int> all = [.. Enumerable.Range(0, whole.Stated.Demand.Count)];
        if (whole.System.IsFlat)
        {
            return [(null, all)];
        }

        var groups = all.GroupBy(point => whole.GroupKeys![point], StringComparer.Ordinal).ToList();
        var places = groups.ConvertAll(group => group.Select(Degrees).ToArray());
        return MapClusters.Of(places, AddedScaleError)
            .Select(map => (map.Center, map.Items.SelectMany(group => groups[group]).Order().ToList()));

        Position Degrees(int point) => whole.System.ToDegrees(whole.Stated.Demand[point].At);
    }

    /// <summary>Warnings call a point without a name by its index, which must be that in the whole demand.</summary>
    private static Problem Named(Problem problem, List<int> points) => problem with
    {
        Demand =
        [
            .. problem.Demand.Zip(points, (d, index) =>
                new Demand(d.At.X, d.At.Y, d.Weight, d.Addend, d.Name ?? $"demand[{index}]", d.Metric)
                {
                    Load = d.Load,
                }),
        ],
    };

    private static Answer ToAnswer(Scenario scenario, GroupSolution group, List<int> points) =>
        new(scenario.Part(group), group.Solution) { Points = [.. group.Points.Select(point => points[point])] };
}
