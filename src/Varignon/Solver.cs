using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Solvers;
using Varignon.Solvers.Distances;
using Varignon.Solvers.Sets;

namespace Varignon;

/// <summary>Answers siting questions. Its methods may be called from several threads at once.</summary>
/// <remarks>
/// Each call prepares the barriers anew; a <see cref="PreparedMap"/> keeps them. Any call can be ended at once by
/// <see cref="SolveOptions.Abort"/>.
/// </remarks>
public static partial class Solver
{
    /// <summary>Finds the best site. Cancelling returns the best site so far, as a time limit does.</summary>
    /// <exception cref="InputException">The problem is wrong, or combines things that do not go together.</exception>
    public static Solution Solve(
        Problem problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        SolveOn(null, Require.NotNull(problem), options, cancellation);

    /// <summary>Finds the best site, and for each level the allowed sites that cost at most that.</summary>
    /// <exception cref="InputException">The problem is wrong, or has criteria, a shape or several sites.</exception>
    public static ContourMap Contours(
        Problem problem,
        IReadOnlyList<Level> levels,
        SolveOptions? options = null,
        CancellationToken cancellation = default) =>
        ContoursOn(null, Require.NotNull(problem), levels, options, cancellation);

    /// <summary>Prices given sites. One that is not allowed is priced with a warning.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="sites">The new sites.</param>
    /// <param name="rotation">A shaped facility's turn, in degrees anticlockwise; null takes its first.</param>
    /// <param name="options">Only the threads and <see cref="SolveOptions.Abort"/> count.</param>
    /// <exception cref="InputException">The problem is wrong, or a site is in a barrier or out of reach.</exception>
    public static Evaluation Evaluate(
        Problem problem, IReadOnlyList<Position> sites, double? rotation = null, SolveOptions? options = null) =>
        EvaluateOn(null, Require.NotNull(problem), sites, rotation, options);

    /// <summary>Measures the shortest trips between pairs of places.</summary>
    /// <remarks>The arguments mean what they do in a <see cref="Problem"/>.</remarks>
    /// <exception cref="InputException">A shape or a number is wrong.</exception>
    public static PairDistances Distances(
        IReadOnlyList<(Position From, Position To)> pairs,
        IReadOnlyList<Shape> barriers,
        IReadOnlyList<Shape>? enclosure = null,
        Metric? metric = null,
        double clearance = 0,
        SolveOptions? options = null)
    {
        Require.NotNull(pairs);
        Require.NotNegative(clearance, "clearance");
        barriers = Require.NoNulls(barriers);
        enclosure = enclosure is null ? [] : Require.NoNulls(enclosure);
        Workers workers = Budget.Of(options, default).Workers;
        MapShapes shapes = new(barriers, enclosure, [], [], clearance, abort: workers.Abort);
        Problem travel = new([new(0, 0)]) { Metric = metric ?? Metric.L2, Stranded = Stranded.Drop };
        return PairDistanceSolver.Measure(pairs, travel, shapes, null, workers);
    }

    internal static Solution SolveOn(
        MapCache? map, Problem problem, SolveOptions? options, CancellationToken cancellation)
    {
        Budget budget = Budget.Of(options, cancellation);
        bool localOptima = options is { LocalOptima: true };
        var solution = SolverTable.Solve(problem, () => new(problem, budget.Workers, map: map), budget, localOptima);
        return Overrun.Of(solution, options?.TimeLimit) is { } overrun
            ? solution with { Notices = [.. solution.Notices, overrun] }
            : solution;
    }

    internal static ContourMap ContoursOn(
        MapCache? map,
        Problem problem,
        IReadOnlyList<Level> levels,
        SolveOptions? options,
        CancellationToken cancellation)
    {
        Budget budget = Budget.Of(options, cancellation);
        SolverTable.CheckContours(problem);
        if (Require.NotNull(levels).Count == 0)
        {
            throw new InputException("There are no levels. Give at least one cost, or a margin over the optimum.");
        }

        return ContourSolver.Solve(new(problem, budget.Workers, map: map), levels, budget);
    }

    internal static Evaluation EvaluateOn(
        MapCache? map, Problem problem, IReadOnlyList<Position> sites, double? rotation, SolveOptions? options)
    {
        // Where the number of sites is chosen, the best may be none.
        if (Require.NotNull(sites).Count == 0 && !(problem.ChoosesCount && problem.Existing.Count > 0))
        {
            throw new InputException("There is no site to price. Give at least one.");
        }

        if (rotation is not null && problem.Facility is null)
        {
            throw new InputException("A rotation needs a facility with a shape. Give one, or leave the rotation out.");
        }

        Workers workers = Budget.Of(options, default).Workers;
        Position[] given = [.. sites.Select(site => Require.Finite(site, "A site"))];
        double turn = Require.Finite(rotation ?? problem.Facility?.Rotations[0] ?? 0, "The rotation");
        InstanceBuilder Build() => new(problem, workers, map: map) { OnlyEvaluates = true };
        return SolverTable.Evaluate(problem, Build, given, turn, workers);
    }
}
