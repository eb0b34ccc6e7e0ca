using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>Problems with more than one site, new or existing.</summary>
internal static class SeveralSitesSolver
{
    public static Solution Solve(InstanceBuilder builder, Budget budget)
    {
        int count = builder.Problem.Facilities;
        return MultiFacilitySolver.For(builder, count, count, budget.Workers).Solve(count, null, budget).Solution;
    }

    public static Evaluation Evaluate(InstanceBuilder builder, IReadOnlyList<Position> sites, Workers workers)
    {
        Problem problem = builder.Problem;
        builder.Include(sites);
        return builder.Prepare(0, graph =>
        {
            FreeSpace space = graph.Space;
            double leeway = SiteEvaluator.BoundaryTolerance(problem, space.Frame);
            List<List<LocatedPoint>> given = [];
            foreach (Position site in sites)
            {
                given.Add([]);
                space.Locator.Locate(space.Frame.ToLocal(site), leeway, given[^1]);
                if (given[^1].Count == 0)
                {
                    throw new InputException($"{Name(given.Count - 1)} is inside a barrier or outside the enclosure. Give a place in the free space or on its edge.");
                }
            }

            // Sites on walls may seem to hold more regions than they can. Then each is given one side first.
            (MultiFacilityInstance prepared, WallSideSearch sides) = Price(oneSide: false) is { Sides.Value: < double.PositiveInfinity } priced ? priced : Price(oneSide: true);
            Instance instance = prepared.Instance;
            return new Evaluation
            {
                Value = sides.Value,
                Sites = [.. sites.Select(site => new Site(site))],
                Trips = prepared.TripsTo(sides.Best, site => site),
                Notices = [.. instance.Notices, .. prepared.CrossingWarning(sides.Best), .. Enumerable.Range(0, sites.Count).Where(k => !given[k].Exists(side => instance.FeasibleRegion.Allows(side, 2 * leeway))).Select(k =>
                    given[k].Exists(side => instance.FeasibleRegion.IsServed(side.Triangle)) ? SiteEvaluator.NotAllowed(Name(k)) : new Notice(NoticeCodes.SiteUnused, $"{Name(k)} is cut off from the demand by barriers."))],
            };

            (MultiFacilityInstance Territory, WallSideSearch Sides) Price(bool oneSide)
            {
                MultiFacilityInstance tied = new(builder, graph, workers, sites.Count, given, oneSide);
                return (tied, new(tied.Cost, [.. tied.Evaluate(given, workers), .. tied.Existing]));
            }
        });

        string Name(int site) => sites.Count == 1 ? "The site" : $"Site {site + 1}";
    }
}
