using System.Globalization;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>The lengths of some trips.</summary>
/// <param name="Values">One for each; null where there is no way.</param>
/// <param name="Notices">What was repaired, moved or not found.</param>
/// <param name="WidestMap">Of the maps on which routes were found, that with the largest scale error.</param>
internal sealed record PairLengths(double?[] Values, List<Notice> Notices, WorkingProjection? WidestMap);

/// <summary>Measures trips. On the globe, each route is found on a map near it and measured on WGS 84.</summary>
/// <param name="whole">The barriers, with each trip's start and end in turn as the demand.</param>
/// <param name="stranded">What becomes of a trip with an end in a barrier or cut off.</param>
/// <param name="options">The threads.</param>
internal sealed class PairMeasurer(Scenario whole, Stranded stranded, SolveOptions options)
{
    /// <summary>The map only chooses the route, so this changes a length only where two routes nearly tie.</summary>
    private const double AddedScaleError = 1e-3;

    /// <summary>Under this scale error a route is not looked up, and is scaled like the straight line.</summary>
    private const double NegligibleScaleError = 1e-5;

    /// <summary>A length within this share of the straight line's is that line's, with rounding.</summary>
    private const double StraightTolerance = 1e-12;

    /// <summary>
    /// Any weight over 1 puts the median of two points at the heavier. A large one proves that sooner.
    /// </summary>
    private const double AnchorWeight = 100;

    private readonly double?[] lengths = new double?[whole.Stated.Demand.Count / 2];
    private readonly double[] moved = new double[whole.Stated.Demand.Count / 2];
    private readonly List<Notice> warnings = [];

    /// <summary>How far the routes that bend get from their maps' centers.</summary>
    private double farthestCorner;

    private bool Moves => stranded is not (Stranded.Drop or Stranded.Error);

    /// <param name="rowOf">The number by which warnings call a trip.</param>
    public PairLengths Measure(Func<int, int> rowOf)
    {
        List<WorkingProjection?> maps = [];
        foreach (var (center, pairs) in Maps())
        {
            var part = whole.Select([.. pairs.SelectMany(pair => new[] { 2 * pair, (2 * pair) + 1 })], center);
            warnings.AddRange(part.WithNearShapes(scenario => MeasureOn(scenario, pairs)));
            maps.Add(part.Projection);
        }

        if (LocalProjection.ScaleError(farthestCorner) is > WorkingProjection.GrossScaleError and var error)
        {
            warnings.Add(new(
                NoticeCodes.ScaleError,
                $"The longest routes were chosen on a map whose scale error reaches {Wording.Percent(error)}. "
                + "Their lengths are measured on the ellipsoid, but a shorter way may exist."));
        }

        WarnOfEnds(rowOf);
        return new(lengths, [.. warnings.Distinct()], maps.MaxBy(map => map?.ScaleError));
    }

    private List<(Position? Center, List<int> Items)> Maps()
    {
        List<int> all = [.. Enumerable.Range(0, lengths.Length)];
        var ends = whole.Stated.Demand.Select(end => whole.System.ToDegrees(end.At));
        return whole.System.IsFlat ? [(null, all)] : MapClusters.Of([.. ends.Chunk(2)], AddedScaleError);
    }

    /// <summary>Fills in the lengths of these pairs, which are the scenario's demand, and returns warnings.</summary>
    private List<Notice> MeasureOn(Scenario scenario, List<int> pairs)
    {
        var problem = scenario.Problem;
        (Position From, Position To)[] given = [.. problem.Demand.Chunk(2).Select(ends => (ends[0].At, ends[1].At))];
        var found = Distances(problem, given);
        var trips = Moves && found.Values.Contains(null) ? MoveEnds(scenario, given, found.Values) : given;
        found = trips == given ? found : Distances(problem, trips);

        double[]? ratios = scenario.Projection is null ? null : GroundRatios(scenario, trips, found.Values);
        foreach (var (k, pair) in pairs.Index())
        {
            lengths[pair] = found.Values[k] * (ratios?[k] ?? 1);
            moved[pair] = Math.Max(given[k].From.DistanceTo(trips[k].From), given[k].To.DistanceTo(trips[k].To));
        }

        // The solver counts the pairs without a way on this map only.
        return [.. scenario.Notices, .. found.Notices.Where(notice => notice.Code != NoticeCodes.NoWay)];
    }

    private PairDistances Distances(Problem problem, (Position From, Position To)[] trips) =>
        Solver.Distances(trips, problem.Barriers, problem.Enclosure, problem.Metric, problem.Clearance, options);

    /// <summary>
    /// Where a trip has no way, its end stays unless that alone is in a barrier, and the other comes to it.
    /// </summary>
    private (Position From, Position To)[] MoveEnds(
        Scenario scenario, (Position From, Position To)[] trips, IReadOnlyList<double?> found)
    {
        int[] wayless = [.. Enumerable.Range(0, trips.Length).Where(k => found[k] is null)];
        var ends = wayless.SelectMany(k => new[] { (trips[k].From, trips[k].From), (trips[k].To, trips[k].To) });
        var isFree = Distances(scenario.Problem, [.. ends]).Values.Select(value => value is not null).ToList();
        bool KeepsStart(int index) => isFree[2 * index] && !isFree[(2 * index) + 1];

        var anchored = wayless.Select((k, index) => KeepsStart(index) ? (trips[k].To, trips[k].From) : trips[k]);
        var result = trips.ToArray();
        foreach (var (index, solution) in SolveAsMedians(scenario, [.. anchored]).Index())
        {
            if (solution.Trips is [{ From: var other }, { From: var anchor }])
            {
                result[wayless[index]] = KeepsStart(index) ? (anchor, other) : (other, anchor);
            }
        }

        return result;
    }

    /// <summary>For each trip, its length on the ground over that on the map.</summary>
    private double[] GroundRatios(Scenario scenario, (Position From, Position To)[] trips, IReadOnlyList<double?> found)
    {
        var (map, problem) = (scenario.Projection!, scenario.Problem);
        double[] ratios = Array.ConvertAll(trips, trip => map.GroundRatio([trip.From, trip.To]));
        bool isOpen = problem.Barriers.Count + problem.Enclosure.Count == 0;
        int[] bent = [.. Enumerable.Range(0, isOpen ? 0 : trips.Length).Where(NeedsRoute)];
        foreach (var (k, solution) in bent.Zip(SolveAsMedians(scenario, Array.ConvertAll(bent, k => trips[k]))))
        {
            var route = solution.Trips is [var trip, _] ? trip.Route() : null;
            ratios[k] = route is null ? ratios[k] : map.GroundRatio(route);
            foreach (var corner in route?.Coordinates ?? [])
            {
                farthestCorner = Math.Max(farthestCorner, double.Hypot(corner.X, corner.Y));
            }
        }

        return ratios;

        bool NeedsRoute(int k)
        {
            if (found[k] is not { } length || problem.Metric.P != 2)
            {
                return found[k] is not null;
            }

            var (from, to) = trips[k];
            double farthest = (from.DistanceTo(default) + to.DistanceTo(default) + length) / 2;
            return length > (1 + StraightTolerance) * from.DistanceTo(to)
                && LocalProjection.ScaleError(Math.Min(farthest, LocalProjection.MaximumReach)) > NegligibleScaleError;
        }
    }

    /// <summary>
    /// Finds routes, and places for stranded ends, with the barriers prepared once: each trip is a group of two points
    /// whose median is at its end.
    /// </summary>
    private List<Solution> SolveAsMedians(Scenario scenario, (Position From, Position To)[] trips)
    {
        if (trips.Length == 0)
        {
            return [];
        }

        var source = scenario.Problem;
        var ends = trips.SelectMany(t => new Demand[] { new(t.From.X, t.From.Y), new(t.To.X, t.To.Y, AnchorWeight) });
        var problem = new Problem(ends)
        {
            Barriers = source.Barriers,
            Enclosure = source.Enclosure,
            Metric = source.Metric,
            Clearance = source.Clearance,
        };
        string[] keys = [.. problem.Demand.Select((_, k) => (k / 2).ToString(CultureInfo.InvariantCulture))];
        var groups = Solver.SolveGroups(problem, keys, options with { TimeLimit = null });
        scenario.CheckRoutes(groups.SelectMany(group => group.Solution.Trips));
        return [.. groups.Select(group => group.Solution)];
    }

    private void WarnOfEnds(Func<int, int> rowOf)
    {
        if (moved.Count(distance => distance > 0) is > 0 and var count)
        {
            var (pair, farthest) = moved.Index().MaxBy(entry => entry.Item);
            warnings.Add(new(
                NoticeCodes.PairEndsMoved,
                $"In {Wording.Count(count, "pair")}, an end was in a barrier or cut off, and was moved to the "
                + $"nearest place that can be reached: by up to {whole.Problem.Length(farthest)}, "
                + $"in pair {rowOf(pair)}."));
        }

        if (lengths.Count(length => length is null) is > 0 and var missing)
        {
            int first = rowOf(Array.IndexOf(lengths, null));
            string which = missing == 1
                ? $"Pair {first} has"
                : $"{Wording.Count(missing, "pair")}, of which the first is pair {first}, have";
            string text = $"{which} no way between: an end is in a barrier, or the ends are cut off from each other."
                + (Moves ? "" : " --stranded move measures from the nearest place that can be reached.");
            warnings.Add(new(NoticeCodes.NoWay, stranded == Stranded.Error ? throw new InputException(text) : text));
        }
    }
}
