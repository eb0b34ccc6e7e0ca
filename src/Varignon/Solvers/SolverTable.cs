using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.ClosedForms;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Pareto;
using Varignon.Solvers.Several;
using Varignon.Solvers.Shaped;

namespace Varignon.Solvers;

/// <summary>Says which solver takes which problem. A feature that it does not list is refused by name.</summary>
internal static class SolverTable
{
    private const int MostFacilities = 1_000_000;

    private const string ShareCure =
        "A share goes only with the objective fewest. Choose that, or leave the share out.";

    /// <summary>These change no site where no shape is given.</summary>
    private const Features WithoutShapes = Features.Clearance | Features.StrandedRule | Features.Range;

    private const Features Links = Features.Crossings | Features.Roads;

    /// <summary>What the solvers that work on the mesh support.</summary>
    private const Features Basic = Features.Median | Features.Center | Features.Metrics | Features.Addends
        | Features.Barriers | Features.Enclosure | Features.Forbidden | Features.Within | WithoutShapes
        | Links | Features.GroundPace;

    private const Features Coverage = Basic & ~(Features.Median | Features.Center | Features.Addends);

    private const Features SiteChoice = Features.SeveralSites | Features.ExistingSites | Features.Candidates;

    private const Features SiteTerms = Features.SiteCosts | Features.Capacities;

    private const Features ContourFeatures = Basic | Features.NegativeWeights;

    /// <summary>A problem belongs to the first of these that it calls for.</summary>
    private static readonly General[] Solvers =
    [
        Several(calledForBy: Features.Cover, supports: Coverage | Features.Cover),
        Several(calledForBy: Features.Fewest, supports: Coverage | Features.Fewest | Features.Share),
        Several(calledForBy: SiteTerms, supports: (Basic & ~Features.Center) | SiteTerms),
        Several(calledForBy: SiteChoice, supports: Basic),
        new(
            CalledForBy: Features.ShapedFacility,
            Supports: (Basic & ~Links) | Features.ShapedFacility,
            Solve: q => ShapedFacilitySolver.Solve(q.Builder, q.Budget),
            Evaluate: (builder, sites, turn, workers) =>
                ShapedFacilitySolver.Evaluate(builder, sites[0], turn, workers)),
        new(
            CalledForBy: Features.Criteria,
            Supports: Basic | Features.Criteria | Features.NegativeWeights,
            Solve: q => ParetoSolver.Solve(q.Builder, q.Budget),
            Evaluate: (builder, sites, _, workers) => SiteEvaluator.Evaluate(builder, sites, workers)),
        new(
            CalledForBy: Features.None,
            Supports: Basic | Features.NegativeWeights | Features.LocalOptima,
            Solve: q => SingleSiteSolver.Solve(q.Builder, q.Budget, q.LocalOptima),
            Evaluate: (builder, sites, _, workers) => SiteEvaluator.Evaluate(builder, sites, workers)),
    ];

    /// <summary>Each of these that supports all of a problem's features is tried first.</summary>
    private static readonly FastPath[] FastPaths =
    [
        new(
            Supports: Features.Median | Features.Metrics | Features.Addends | WithoutShapes,
            Solve: q => OpenPlane.Solve(q.Problem, q.Budget)),
        new(
            Supports: Features.Median | Features.Metrics | Features.Addends | WithoutShapes
                | Features.NegativeWeights | Features.LocalOptima,
            Solve: q => Rectilinear.Solve(q.Builder, q.Budget, q.LocalOptima)),
    ];

    /// <summary>Refusals that have a better cure than leaving a feature out.</summary>
    private static readonly (Features Both, string Message)[] Cures =
    [
        (Features.Share | Features.Median, ShareCure),
        (Features.Share | Features.Center, ShareCure),
        (Features.Share | Features.Cover, ShareCure),
        (Features.ShapedFacility | Features.Criteria,
            "A facility with a shape cannot be combined with criteria. Solve for one objective at a time."),
        (Features.Criteria | Features.LocalOptima,
            "Local optima cannot be listed for criteria. Ask for them under one objective."),
        (Features.ShapedFacility | Features.LocalOptima,
            "Local optima cannot be listed for a facility with a shape. Leave one of the two out."),
        (Features.ShapedFacility | Features.NegativeWeights,
            "A facility with a shape cannot be combined with negative weights. "
            + "Keep it away from those points with forbidden regions."),
    ];

    /// <param name="problem">The problem.</param>
    /// <param name="build">Called at most once, and not for a fast path that reads the problem itself.</param>
    /// <param name="budget">Threads and time.</param>
    /// <param name="localOptima">Whether to list them.</param>
    public static Solution Solve(Problem problem, Func<InstanceBuilder> build, Budget budget, bool localOptima)
    {
        Features features = FeaturesOf(problem, problem.Facilities, localOptima);
        General solver = Choose(features);
        RefuseCountOfFewest(problem, problem.GivenFacilities);
        Question question = new(problem, build, budget, localOptima);
        Solution? quick = FastPaths.Where(path => path.Supports.HasFlag(features))
            .Select(path => path.Solve(question))
            .FirstOrDefault(solved => solved is not null);
        Solution solution = question.Timed(quick ?? solver.Solve(question));
        return solution with { Covered = CoverCost.ShareCovered(problem, solution.Trips) };
    }

    public static Evaluation Evaluate(
        Problem problem, Func<InstanceBuilder> build, Position[] sites, double rotation, Workers workers)
    {
        General solver = Choose(FeaturesOf(problem, sites.Length, localOptima: false));
        Evaluation evaluation = solver.Evaluate(build(), sites, rotation, workers);
        return evaluation with { Covered = CoverCost.ShareCovered(problem, evaluation.Trips) };
    }

    /// <summary>Whether a problem belongs to the solver for one point site in the plane.</summary>
    public static bool IsOneSite(Problem problem) =>
        ReferenceEquals(Choose(FeaturesOf(problem, problem.Facilities, localOptima: false)), Solvers[^1]);

    /// <summary>Refuses a problem that no solver takes with so many new sites.</summary>
    public static void Check(Problem problem, int sites, bool localOptima)
    {
        Check(FeaturesOf(problem, sites, localOptima));
        RefuseCountOfFewest(problem, sites);
    }

    public static void Check(Features features) => Choose(features);

    public static void CheckContours(Problem problem)
    {
        Features lacking = RefuseRepulsionOnLinks(FeatureTable.Of(problem)) & ~ContourFeatures;
        if (lacking == Features.None)
        {
            return;
        }

        FeatureTable.Row first = FeatureTable.First(lacking);
        bool isCount = first.Feature is Features.SeveralSites or Features.ExistingSites;
        throw new InputException(
            $"Contours cannot be drawn for {(isCount ? "several or existing facilities" : first.Name)}. "
            + "They show the cost of one point site under one objective.");
    }

    private static General Several(Features calledForBy, Features supports) => new(
        calledForBy,
        supports | SiteChoice,
        Solve: q => MultiFacilitySolver.Solve(q.Builder, q.Budget),
        Evaluate: (builder, sites, _, workers) => SeveralSitesEvaluator.Evaluate(builder, sites, workers));

    /// <summary>The analysis of far sites takes every trip to be about as long as the straight line.</summary>
    private static Features RefuseRepulsionOnLinks(Features features) =>
        features.HasFlag(Features.NegativeWeights) && (features & Links) != Features.None
            ? throw new InputException(
                $"Negative weights cannot be combined with {FeatureTable.First(features & Links).Name}. "
                + "Keep the site away from those points with forbidden regions.")
            : features;

    private static void RefuseCountOfFewest(Problem problem, int? count)
    {
        if (problem.Objective == Objective.Fewest && count is not null)
        {
            throw new InputException(
                "The objective fewest cannot be combined with facilities, since it finds their number. "
                + "Leave facilities out, or choose the objective cover.");
        }
    }

    private static Features FeaturesOf(Problem problem, int sites, bool localOptima)
    {
        if (problem.Criteria.Count == 1)
        {
            throw new InputException(
                "There is only one criterion, and nothing to trade it against. "
                + "Give two or more, or put its weights on the demand.");
        }

        if (sites > MostFacilities)
        {
            throw new InputException($"facilities is {sites}. Give at most a million.");
        }

        return (RefuseRepulsionOnLinks(FeatureTable.Of(problem)) & ~Features.SeveralSites)
            | (sites > 1 ? Features.SeveralSites : Features.None)
            | (localOptima ? Features.LocalOptima : Features.None);
    }

    private static General Choose(Features features)
    {
        General solver = Array.Find(Solvers, row => (row.CalledForBy & features) != Features.None) ?? Solvers[^1];
        Features lacking = features & ~solver.Supports;
        if (lacking == Features.None)
        {
            return solver;
        }

        string refused = FeatureTable.First(lacking).Name;
        Features calling = features & solver.CalledForBy;
        string subject = calling == Features.None ? "one site" : FeatureTable.First(calling).Name;
        throw new InputException(
            Array.Find(Cures, cure => features.HasFlag(cure.Both)).Message
            ?? $"{char.ToUpperInvariant(subject[0])}{subject[1..]} cannot be combined with {refused}. "
            + "Leave one of the two out.");
    }

    /// <param name="CalledForBy">Any one of these features calls for the solver. The last solver needs none.</param>
    /// <param name="Supports">All that it obeys.</param>
    /// <param name="Solve">Finds the sites.</param>
    /// <param name="Evaluate">Prices given sites, at a given rotation.</param>
    private sealed record General(
        Features CalledForBy,
        Features Supports,
        Func<Question, Solution> Solve,
        Func<InstanceBuilder, Position[], double, Workers, Evaluation> Evaluate);

    /// <param name="Supports">All that it obeys.</param>
    /// <param name="Solve">Gives null if the numbers do not suit it.</param>
    private sealed record FastPath(Features Supports, Func<Question, Solution?> Solve);

    private sealed record Question(Problem Problem, Func<InstanceBuilder> Build, Budget Budget, bool LocalOptima)
    {
        private InstanceBuilder? builder;

        public InstanceBuilder Builder => builder ??= Build();

        public Solution Timed(Solution solution) => builder?.Timed(solution) ?? solution;
    }
}
