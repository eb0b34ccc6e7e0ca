using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>The points of a choice of sites, each of which goes to one site or pays its ceiling.</summary>
/// <remarks>
/// Give each point i a price λ_i up to its ceiling, and call Σ max(0, λ_i − cost_i) the saving of a site.
/// Then no choice of sites costs less than Σ λ_i less their savings.
/// Arrays are by origin; a point that does not count has a ceiling of 0.
/// </remarks>
internal sealed record AllocationModel
{
    /// <summary>A bound is aimed this share of the granularity above the whole value that it must exceed.</summary>
    private const double Clearance = 0.05;

    /// <summary>What each point pays if no new site serves it. Too low a one only weakens the bound.</summary>
    public required double[] Ceiling { get; init; }

    /// <summary>A typical size of each point's cost.</summary>
    public required double[] Unit { get; init; }

    /// <summary>What every choice of sites costs besides.</summary>
    public double Constant { get; init; }

    /// <summary>If positive: all values are the constant plus a multiple of this.</summary>
    public double Granularity { get; init; }

    /// <summary>What each point takes of a capacity; null without capacities.</summary>
    public double[]? Load { get; init; }

    /// <summary>Whether savings count whole points only. A column is then a site with points that fit.</summary>
    public bool ServesWhole { get; init; }

    /// <summary>Existing sites that have a capacity. One without only lowers the ceilings.</summary>
    public SiteColumn[] Fixed { get; init; } = [];

    public int Count => Ceiling.Length;

    /// <summary>A site's saving, less what it costs to open.</summary>
    public double NetSaving(SiteColumn column, double[] prices) =>
        Saving(column.Points, column.Costs, column.Capacity, prices) - column.OpeningCost;

    /// <summary>The most that a site can save. With a capacity that is a knapsack problem.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Saving(int[] points, ReadOnlySpan<double> costs, double capacity, double[] prices)
    {
        if (Load is not null && double.IsFinite(capacity))
        {
            if (!ServesWhole)
            {
                return Knapsack.Fractional(points, costs, prices, Load, capacity).Value;
            }

            Span<BinaryKnapsack.Item> buffer = stackalloc BinaryKnapsack.Item[points.Length];
            return new BinaryKnapsack(buffer, points, costs, prices, Load, capacity).Value;
        }

        double saving = 0;
        for (int k = 0; k < points.Length; k++)
        {
            saving += double.MaxNative(0, prices[points[k]] - costs[k]);
        }

        return saving;
    }

    /// <summary>Where points are served whole: a site with just the points that it takes at some prices.</summary>
    public SiteColumn Filled(SiteColumn site, double[] prices)
    {
        if (!ServesWhole || double.IsPositiveInfinity(site.Capacity))
        {
            return site;
        }

        var buffer = new BinaryKnapsack.Item[site.Points.Length];
        int taken = new BinaryKnapsack(buffer, site.Points, site.Costs, prices, Load!, site.Capacity).Taken;
        T[] Kept<T>(T[] all) => [.. all.Where((_, k) => (taken & (1 << k)) != 0)];
        return new(site.At, Kept(site.Points), Kept(site.Costs))
        {
            Triangle = site.Triangle,
            OpeningCost = site.OpeningCost,
            Subset = taken,
        };
    }

    /// <summary>The least value that is possible, given a lower bound.</summary>
    public double RoundUp(double bound)
    {
        if (Granularity == 0)
        {
            return bound;
        }

        double steps = Math.Ceiling(((bound - Constant) / Granularity) - Tolerances.WholeNumber);
        return Math.Max(bound, Constant + (Granularity * steps));
    }

    /// <summary>A low bound that still rounds up to a cutoff.</summary>
    public double Target(double cutoff) => RoundUp(cutoff) - ((1 - Clearance) * Granularity);

    /// <summary>The bound at some prices, given the most that the new sites gain, less what rounding may do.</summary>
    public double Bound(double[] prices, double gain)
    {
        CompensatedSum total = default;
        Array.ForEach(prices, price => total.Add(price));
        return Bound(total.Value, gain + Fixed.Sum(column => NetSaving(column, prices)));
    }

    /// <summary>The same, given the sum of the prices and the gain of all sites.</summary>
    public double Bound(double total, double gain)
    {
        // A plain sum of n terms errs by at most n units in the last place, and Rounding is 64 of those.
        double roundings = 1 + (Count / 64.0);
        return double.IsNegativeInfinity(gain)
            ? double.PositiveInfinity
            : Constant + total - gain - (Tolerances.Rounding * roundings * (total + Math.Abs(gain)));
    }
}
