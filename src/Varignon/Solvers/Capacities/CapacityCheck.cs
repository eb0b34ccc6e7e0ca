using System.Globalization;
using Varignon.Instances;
using Varignon.Solvers.Several;
using static System.FormattableString;

namespace Varignon.Solvers.Capacities;

/// <summary>Says why sites cannot hold the demand's load, wherever they stand.</summary>
internal static class CapacityCheck
{
    public const string NoneFound = "No way was found to fit the loads, each whole, into the capacities, "
        + "though there may be one. Raise a capacity or allow another site.";

    public const string NoneExists = "The loads do not fit into the capacities, "
        + "since each point is served whole, by a site that it can reach. Raise a capacity or allow another site.";

    /// <summary>Why up to so many new sites in some regions cannot hold the load; null if they may.</summary>
    public static string? Obstacle(MultiFacilityInstance prepared, int most, int[] regions)
    {
        if (prepared.Rules.Loads is not { } loads)
        {
            return null;
        }

        IEnumerable<int> usable = prepared.Problem.Candidates.Count == 0
            ? Enumerable.Repeat(-1, most)
            : Enumerable.Range(0, prepared.Sites.Candidates.Count).Where(k => prepared.Sites.Candidates[k].Count > 0);
        double[] added = [.. usable.Select(prepared.Rules.Capacity).OrderDescending().Take(most)];
        double[] own = Array.ConvertAll(prepared.Cost.Terms, point => loads[point]);
        double[] all = WithExisting(prepared, added);
        if (Shortfall(prepared, added) is { } shortfall)
        {
            return shortfall;
        }

        double[] Costs(Predicate<int> reaches) =>
            Array.ConvertAll(prepared.Cost.Terms, point => reaches(point) ? 0 : double.PositiveInfinity);
        double[] ofNew = Costs(point => regions.Any(region => prepared.Reaches(point, region)));
        IEnumerable<double[]> ofExisting = prepared.Existing
            .Select(sides => Costs(point => sides.Any(side => double.IsFinite(side.Distances[0][point]))));
        double[][] costs = [.. added.Select(_ => ofNew), .. ofExisting];
        if (FitsByFirstFit(costs, own, all))
        {
            return null;
        }

        Assignment packing = new(costs, own, all, Assignment.ThoroughWork);
        return packing is { SiteOf: null, IsExact: true } ? NoneExists : null;
    }

    /// <summary>The point that fits nowhere, or the load that is too much; null if there is neither.</summary>
    public static string? Shortfall(MultiFacilityInstance prepared, double[] added)
    {
        (double[] loads, double[] all) = (prepared.Rules.Loads!, WithExisting(prepared, added));
        int heaviest = prepared.Cost.Terms.MaxBy(point => loads[point]);
        double total = prepared.Cost.Terms.Sum(point => loads[point]);
        if (all.Length > 0 && loads[heaviest] > all.Max())
        {
            return $"{DemandLocator.NameOf(prepared.Problem, heaviest)} has a load of {Show(loads[heaviest])}, "
                + $"and no site can take more than {Show(all.Max())}. Raise a capacity, or split that point.";
        }

        return total <= all.Sum() ? null
            : $"The total load is {Show(total)}, and the sites can take at most {Show(all.Sum())}: "
                + $"a shortfall of {Show(total - all.Sum())}. Raise a capacity or allow more sites.";
    }

    public static string NoFit(Assignment failed) => failed.IsExact ? NoneExists : NoneFound;

    /// <summary>A load to ten digits, which hides the tolerance of a capacity.</summary>
    private static string Show(double load)
    {
        double rounded = double.Parse(Invariant($"{load:G10}"), CultureInfo.InvariantCulture);
        return Invariant($"{rounded:#,0.###############}");
    }

    private static double[] WithExisting(MultiFacilityInstance prepared, double[] added) =>
        [.. added, .. Enumerable.Range(0, prepared.Existing.Length).Select(prepared.Rules.ExistingCapacity)];

    /// <summary>First fit, the largest load first.</summary>
    private static bool FitsByFirstFit(double[][] costs, double[] loads, double[] capacities)
    {
        double[] room = [.. capacities];
        foreach (var (point, load) in loads.Index().OrderByDescending(some => some.Item))
        {
            bool Fits(int site) => room[site] >= load && costs[site][point] == 0;
            int site = Enumerable.Range(0, room.Length).FirstOrDefault(Fits, -1);
            if (site < 0)
            {
                return false;
            }

            room[site] -= load;
        }

        return true;
    }
}
