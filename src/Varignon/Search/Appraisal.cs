using Varignon.Space;

namespace Varignon.Search;

/// <summary>Prices sites that the user gives.</summary>
internal static class Appraisal
{
    /// <summary>How far from a boundary a given site is still on it. One that went through longitude and latitude is some nanometres off, however small the map.</summary>
    public static double Leeway(Problem problem, Frame frame) => Math.Max(frame.Leeway, problem.Unit is null ? 0 : Math.Min(1e-7, 1e-7 * frame.Radius));

    public static Evaluation Evaluate(Setup setup, IReadOnlyList<Position> sites, Workers workers)
    {
        setup.Include(sites);
        Instance instance = setup.Prepare(0);
        Vec at = instance.Frame.ToLocal(sites[0]);
        double leeway = Leeway(setup.Problem, instance.Frame);
        List<Pricing> priced = instance.PriceSides(at, leeway);
        if (priced.Count == 0)
        {
            // The heaviest region is passed over if it allows no site. A site that is given there is still priced.
            instance = Instance.Of(setup.Problem, setup.Costs, instance.Graph, workers, isOpen: _ => true);
            priced = instance.PriceSides(at, leeway);
        }

        if (priced is not [var pricing, ..])
        {
            List<Place> sides = [];
            instance.Space.Locator.Locate(at, leeway, sides);
            throw new InputException(sides.Count == 0
                ? "The site is inside a barrier or outside the enclosure. Give a place in the free space or on its edge."
                : "The site is cut off from the demand by barriers. Give a place that every demand point can reach.");
        }

        bool several = setup.Problem.Criteria.Count > 0;
        return new()
        {
            Value = several ? null : pricing.Values[0],
            Values = several ? pricing.Values : null,
            Sites = [new(sites[0])],
            Trips = Trips.To(setup.Problem, instance, pricing),
            Warnings = instance.Limits.Allows(pricing.Site, 2 * leeway) ? instance.Warnings : [.. instance.Warnings, "The site is not allowed: it is in a forbidden region or outside within."],
        };
    }
}
