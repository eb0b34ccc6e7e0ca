using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Solvers.ClosedForms;
using Varignon.Solvers.Distances;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Pareto;
using Varignon.Solvers.Sets;
using Varignon.Solvers.Several;
using Varignon.Solvers.Shaped;

namespace Varignon;

/// <summary>Answers siting questions. Its methods may be called from several threads at once.</summary>
public static partial class Solver
{
    /// <summary>Finds the best site. Cancelling returns the best site so far, as a time limit does.</summary>
    /// <exception cref="InputException">The problem is wrong, or combines things that do not go together.</exception>
    public static Solution Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        Budget budget = Budget.Of(options, cancellation);
        return Dispatch(problem, () => new(problem, budget.Workers), budget, options is { LocalOptima: true });
    }

    /// <summary>Finds the best site, and for each level the allowed sites that cost at most that.</summary>
    /// <exception cref="InputException">The problem is wrong, or has criteria, a shaped facility or several sites.</exception>
    public static ContourMap Contours(Problem problem, IReadOnlyList<Level> levels, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        Budget budget = Budget.Of(options, cancellation);
        string? what = problem.Criteria.Count > 0 ? "criteria" : problem.Facility is not null ? "a facility with a shape" : problem.Facilities > 1 || problem.Existing.Count > 0 ? "several or existing facilities" : null;
        return what is not null ? throw new InputException($"Contours cannot be drawn for {what}. They show the cost of one point site under one objective.")
            : levels.Count == 0 ? throw new InputException("There are no levels. Give at least one cost, or a margin over the optimum.")
            : ContourSolver.Solve(new(problem, budget.Workers), levels, budget);
    }

    /// <summary>Prices given sites. One that is forbidden, or outside the allowed regions, is priced with a warning.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="sites">The new sites.</param>
    /// <param name="rotation">A shaped facility's turn, in degrees anticlockwise; null takes its first.</param>
    /// <param name="options">Only the number of threads counts.</param>
    /// <exception cref="InputException">The problem is wrong, or a site is in a barrier or out of reach.</exception>
    public static Evaluation Evaluate(Problem problem, IReadOnlyList<Position> sites, double? rotation = null, SolveOptions? options = null)
    {
        RefuseMixtures(problem, localOptima: false);
        if (sites.Count == 0 || (rotation is not null && problem.Facility is null))
        {
            throw new InputException(sites.Count == 0 ? "There is no site to price. Give at least one." : "A rotation needs a facility with a shape. Give one, or leave the rotation out.");
        }

        Workers workers = Budget.Of(options, default).Workers;
        Position[] given = [.. sites.Select(site => Require.Finite(site, "A site"))];
        InstanceBuilder builder = new(problem, workers);
        return sites.Count > 1 || problem.Existing.Count > 0 ? SeveralSitesSolver.Evaluate(builder, given, workers)
            : problem.Facility is not null ? ShapedFacilitySolver.Evaluate(builder, given[0], Require.Finite(rotation ?? problem.Facility.Rotations[0], "The rotation"), workers)
            : SiteEvaluator.Evaluate(builder, given, workers);
    }

    /// <summary>Measures the shortest trips between pairs of places. The arguments mean what they do in a <see cref="Problem"/>.</summary>
    /// <exception cref="InputException">A shape or a number is wrong.</exception>
    public static PairDistances Distances(
        IReadOnlyList<(Position From, Position To)> pairs, IReadOnlyList<Shape> barriers, IReadOnlyList<Shape>? enclosure = null, Metric? metric = null, double clearance = 0, SolveOptions? options = null) =>
        PairDistanceSolver.Measure(pairs, new MapShapes(barriers, enclosure ?? [], [], [], Require.NotNegative(clearance, "clearance")), new(metric ?? Metric.L2), Budget.Of(options, default).Workers);

    private static Solution Dispatch(Problem problem, Func<InstanceBuilder> prepare, Budget budget, bool localOptima)
    {
        RefuseMixtures(problem, localOptima);
        if (!localOptima && OpenPlane.Solve(problem, budget) is { } quick)
        {
            return quick;
        }

        InstanceBuilder builder = prepare();
        return builder.Timed(
            problem.Facilities > 1 || problem.Existing.Count > 0 ? SeveralSitesSolver.Solve(builder, budget, localOptima)
            : problem.Facility is not null ? ShapedFacilitySolver.Solve(builder, budget)
            : problem.Criteria.Count > 0 ? ParetoSolver.Solve(builder, budget)
            : SingleSiteSolver.Solve(builder, budget, localOptima));
    }

    private static void RefuseMixtures(Problem problem, bool localOptima)
    {
        string? refusal = (problem.Criteria.Count, problem.Facility) switch
        {
            (1, _) => "There is only one criterion, and nothing to trade it against. Give two or more, or put its weights on the demand.",
            ( > 0, not null) => "A facility with a shape cannot be combined with criteria. Solve for one objective at a time.",
            ( > 0, _) when localOptima => "Local optima cannot be listed for criteria. Ask for them under one objective.",
            (_, not null) when localOptima => "Local optima cannot be listed for a facility with a shape. Leave one of the two out.",
            (_, not null) when problem.Demand.Any(point => point.Weight < 0) => "A facility with a shape cannot be combined with negative weights. Keep it away from those points with forbidden regions.",
            _ => null,
        };
        if (refusal is not null)
        {
            throw new InputException(refusal);
        }
    }
}
