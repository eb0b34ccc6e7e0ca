using Varignon.Instances;
using Varignon.OrTools;
using Varignon.Solvers;
using Varignon.Tests.Twin;
using Xunit.Sdk;

namespace Varignon.Tests.Properties;

/// <summary>What properties ask of an answer with several sites, candidates, costs, capacities or coverage.</summary>
internal static class PlanCheck
{
    public const double DefaultGap = 1e-4;

    /// <summary>Where a gap may remain, a proof gets about a tenth of a second of work.</summary>
    private const long ShortWork = Budget.UsualWork / 200;

    /// <summary>Enough work for a proof to come to the integer solver.</summary>
    private const long CoreWork = Budget.UsualWork / 20;

    /// <summary>The twin takes a site up to 1e-9 from where it is reported.</summary>
    private const double TwinTolerance = 1e-7;

    /// <summary>No time limit, which would let the clock decide how long a proof goes on.</summary>
    public static SolveOptions Options(Random random) =>
        new() { Threads = 1, IntegerSolver = random.Next(2) == 0 ? new CpSatSolver() : null };

    /// <summary>Runs a property, and reports a fault with the problem and the fields that its text lacks.</summary>
    public static void Guard(Problem problem, Action property) => StepException.Guard("plan", problem, () =>
    {
        var fault = Record.Exception(property);
        if (fault is not null)
        {
            throw new XunitException($"With {Describe(problem)}: {(fault is XunitException ? fault.Message : fault)}");
        }
    });

    public static Solution Solve(Problem problem, SolveOptions options) =>
        !MayLeaveGap(problem) ? Solver.Solve(problem, options)
        : problem.Candidates.Count > 0 && options.IntegerSolver is not null ? Solve(problem, options, CoreWork)
        : Solve(problem, options, ShortWork);

    /// <summary>Solves with a proof that gives up after so much work.</summary>
    public static Solution Solve(Problem problem, SolveOptions options, long work)
    {
        Budget budget = Budget.Of(options, default) with { MostWork = work };
        return SolverTable.Solve(problem, () => new(problem, budget.Workers), budget, localOptima: false);
    }

    /// <summary>Whether an error says that the search found no sites, though there may be some.</summary>
    public static bool FoundNone(InputException fault) => fault.Message.Contains(" may ", StringComparison.Ordinal);

    /// <summary>The answer holds, and is proved if it is of a kind that always should be.</summary>
    public static void IsBest(Problem problem, Partitions twin, Solution solution)
    {
        Holds(problem, twin, solution);
        Assert.True(
            solution.Status != Status.Feasible || MayLeaveGap(problem),
            $"It ends unproved at {solution.Value}, with the bound {solution.Bound}.");
    }

    /// <summary>The sites are real, and the twin's optimum refutes neither the bound nor the status.</summary>
    public static void Holds(Problem problem, Partitions twin, Solution solution)
    {
        double optimum = twin.Optimum(problem.ChoosesCount ? null : problem.Facilities);
        DoesNotExclude(solution, optimum, "the twin's optimum");
        if (solution.Status != Status.Infeasible)
        {
            TwinAgrees(problem, twin, solution);
            TripsAgree(problem, solution);
            RoutesAgree(problem, solution);

            // In a range the crossings count for one site too, which alone would have the demand moved to it.
            bool isAlone = !problem.ChoosesCount && solution.Sites.Count + problem.Existing.Count == 1;
            if (!isAlone || problem.AsksForCoverage || !twin.Distances.HasCutOffDemand)
            {
                EvaluationAgrees(problem, solution);
            }
        }
    }

    /// <summary>A value that some sites reach is not under the bound, nor far under a value called optimal.</summary>
    public static void DoesNotExclude(Solution solution, double reached, string what)
    {
        Campaign.Reach();
        if (solution.Status == Status.Infeasible)
        {
            Assert.False(double.IsFinite(reached), $"{what} is {reached}, but it is said: {solution.Message}");
            return;
        }

        double value = Assert.NotNull(solution.Value), bound = Assert.NotNull(solution.Bound);
        Assert.True(bound <= value, $"The bound {bound} is over the value {value}.");
        Assert.True(Check.IsAtMost(bound, reached), $"The bound {bound} is over {what}, {reached}.");
        Assert.True(
            solution.Status != Status.Optimal || Check.IsAtMost(value - (DefaultGap * Math.Abs(value)), reached),
            $"The value {value} is called optimal, but {what} is {reached}.");
    }

    /// <summary>Evaluating the sites gives their value, or less if a better candidate has the same place.</summary>
    public static void EvaluationAgrees(Problem problem, Solution solution)
    {
        if (solution.Sites.Count + problem.Existing.Count == 0)
        {
            return;
        }

        var again = Solver.Evaluate(problem, [.. solution.Sites.Select(site => site.At)], null, Check.Options);
        Assert.DoesNotContain(again.Notices, notice => notice.Code is "site-not-allowed" or "share-missed");
        if (again.Sites.Select(site => site.Candidate).SequenceEqual(solution.Sites.Select(site => site.Candidate)))
        {
            Check.Equal(solution.Value!.Value, again.Value, $"Evaluated again, the value at {Places(solution)}");
        }
        else
        {
            double value = again.Value!.Value;
            Assert.True(Check.IsAtMost(value, solution.Value!.Value), $"Evaluated again, the value is {value}.");
            DoesNotExclude(solution, value, "the evaluation");
        }
    }

    /// <summary>The trips add up to the value and to the covered share, and overload no site.</summary>
    public static void TripsAgree(Problem problem, Solution solution)
    {
        Candidate?[] chosen = [.. solution.Sites.Select(site => CandidateOf(problem, site))];
        Assert.Equal(problem.ChoosesCount ? chosen.Length : problem.Facilities, chosen.Length);
        Assert.Distinct(solution.Sites.Select(site => site.Candidate).OfType<int>());
        Assert.All(chosen, candidate => Assert.Equal(problem.Candidates.Count > 0, candidate is not null));

        var trips = problem.Demand.Zip(solution.Trips, (point, trip) => (Point: point, Trip: trip))
            .Where(some => some.Trip.Distance is not null || (problem.AsksForCoverage && some.Trip.IsCutOff))
            .ToList();
        var terms = trips.Select(some => (some.Point.Weight * some.Trip.Distance!.Value) + some.Point.Addend);
        bool IsCovered(Trip trip) => !trip.IsCutOff && trip.Distance <= problem.Range * (1 + 1e-9);
        double missed = trips.Sum(some => IsCovered(some.Trip) ? 0 : some.Point.Weight);
        double value = problem.Objective switch
        {
            Objective.Median => terms.Sum() + chosen.Sum(candidate => candidate?.Cost ?? problem.SiteCost ?? 0),
            Objective.Center => terms.Max(),
            Objective.Cover => missed,
            _ => chosen.Length,
        };
        Check.Equal(value, solution.Value, "Beside that of the trips, the value");
        if (problem.AsksForCoverage && trips.Sum(some => some.Point.Weight) is > 0 and var total)
        {
            Check.Equal(1 - (missed / total), solution.Covered, "The covered share");
            Assert.True(problem.Objective == Objective.Cover || Check.IsAtMost(problem.Share, 1 - (missed / total)));
        }

        double?[] capacities = [.. chosen.Select(candidate => candidate?.Capacity), .. problem.ExistingCapacities];
        foreach (var served in trips.Where(some => some.Trip.Site is not null).GroupBy(some => some.Trip.Site!.Value))
        {
            double load = served.Sum(some => some.Point.Load ?? some.Point.Weight);
            double capacity = capacities.ElementAtOrDefault(served.Key) ?? problem.Capacity ?? load;
            Assert.True(Check.IsAtMost(load, capacity), $"Site {served.Key} serves {load}, over {capacity}.");
        }
    }

    public static void ThreadsChangeNothing(Problem problem, SolveOptions options)
    {
        Campaign.Reach();
        Assert.Equal(Result(1), Result(3));

        string Result(int threads)
        {
            var solution = Solve(problem, options with { Threads = threads });
            var verdict = (solution.Status, solution.Value, solution.Bound);
            var sites = solution.Sites.Select(site => (site.At, site.Candidate));
            var trips = solution.Trips.Select(trip => (trip.Distance, trip.Site));
            return string.Join(' ', [verdict, .. sites, .. trips, .. solution.Warnings]);
        }
    }

    /// <summary>Each route ends at its trip's site.</summary>
    public static void RoutesAgree(Problem problem, Solution solution)
    {
        Vec[] all = [.. solution.Sites.Select(site => site.At).Concat(problem.Existing).Select(at => (Vec)at)];
        foreach (var trip in solution.Trips.Where(trip => trip.Site is not null))
        {
            var route = trip.Route()!;
            Assert.True(all[trip.Site!.Value].To(route.Coordinates[^1]) < 1e-8, $"{route} misses site {trip.Site}.");
        }
    }

    private static bool MayLeaveGap(Problem problem) =>
        problem.HasCapacities && problem.Candidates.Count is 0 or >= PlanDraw.ManyCandidates;

    private static Candidate? CandidateOf(Problem problem, Site site) =>
        site.Candidate is { } candidate ? problem.Candidates[candidate] : null;

    private static void TwinAgrees(Problem problem, Partitions twin, Solution solution)
    {
        BruteForce map = twin.Distances.Twin;
        Assert.All(solution.Sites, site =>
            Assert.Contains(Check.Near(site.At), at => map.Permits(at) && map.Sides(at) > 0));
        Vec Free(Site site) => Check.Near(site.At).First(at => map.Sides(at) > 0);
        double value = twin.Value([.. solution.Sites.Select(site => (Free(site), CandidateOf(problem, site)))]);
        Check.Equal(solution.Value!.Value, value, $"The twin's value at {Places(solution)}", TwinTolerance);
    }

    private static string Places(Solution solution) => string.Join(' ', solution.Sites.Select(site => (Vec)site.At));

    private static string Describe(Problem problem)
    {
        var candidates = problem.Candidates.Select(site => $"{(Vec)site.At} cost {site.Cost} holds {site.Capacity}");
        return $"facilities {problem.GivenFacilities}, range {problem.Range}, share {problem.Share}, "
            + $"siteCost {problem.SiteCost}, capacity {problem.Capacity}, "
            + $"loads [{string.Join(", ", problem.Demand.Select(point => point.Load))}], "
            + $"existing capacities [{string.Join(", ", problem.ExistingCapacities)}], "
            + $"candidates [{string.Join(", ", candidates)}]";
    }
}
