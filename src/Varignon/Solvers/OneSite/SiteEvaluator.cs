using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.OneSite;

/// <summary>Evaluates sites that the user gives.</summary>
internal static class SiteEvaluator
{
    /// <summary>
    /// How far from a boundary a given site is still on it. One that went through longitude and latitude is some
    /// nanometres off, however small the map.
    /// </summary>
    public static double BoundaryTolerance(Problem problem, Frame frame)
    {
        double projected = problem.Unit is null ? 0 : Tolerances.ProjectedSiteError * Math.Min(1, frame.Radius);
        return Math.Max(frame.BoundaryTolerance, projected);
    }

    public static Notice NotAllowed(string site) =>
        new(NoticeCodes.SiteNotAllowed, $"{site} is not allowed: it is in a forbidden region or outside within.");

    public static Evaluation Evaluate(InstanceBuilder builder, IReadOnlyList<Position> sites, Workers workers)
    {
        builder.Include(sites);
        Instance instance = builder.Prepare(0);
        Vec at = instance.Frame.ToLocal(sites[0]);
        double leeway = BoundaryTolerance(builder.Problem, instance.Frame);
        List<SiteEvaluation> evaluations = instance.EvaluateSides(at, leeway);
        if (evaluations.Count == 0)
        {
            // The heaviest region is passed over if it allows no site. A site that is given there is still evaluated.
            instance = Instance.Of(builder.Problem, builder.Costs, instance.Graph, workers, isOpen: _ => true);
            evaluations = instance.EvaluateSides(at, leeway);
        }

        if (evaluations is not [var evaluation, ..])
        {
            List<LocatedPoint> sides = [];
            instance.Space.Locator.Locate(at, leeway, sides);
            throw new InputException(sides.Count == 0
                ? "The site is inside a barrier or outside the enclosure. "
                    + "Give a place in the free space or on its edge."
                : "The site is cut off from the demand by barriers. Give a place that every demand point can reach.");
        }

        bool several = builder.Problem.Criteria.Count > 0;
        return new()
        {
            Value = several ? null : evaluation.Values[0],
            Values = several ? evaluation.Values : null,
            Sites = [new(sites[0])],
            Trips = Trips.To(builder.Problem, instance, evaluation),
            Notices = instance.FeasibleRegion.Allows(evaluation.Site, 2 * leeway)
                ? instance.Notices
                : [.. instance.Notices, NotAllowed("The site")],
        };
    }
}
