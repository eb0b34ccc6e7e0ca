using Varignon.Bounds;
using Varignon.Instances;

namespace Varignon.Solvers.Pareto;

/// <summary>The goal of sites that cover the Pareto front of three or more criteria.</summary>
/// <remarks>Every allowed site is matched by one of them, within the tolerance.</remarks>
internal sealed class ManyCriteriaGoal(Instance instance, double tolerance) : ParetoGoal(instance, tolerance)
{
    /// <summary>Cells are pruned within this share of the tolerance. The rest is for the final evaluation.</summary>
    private const double PruningShare = 0.95;

    private readonly List<double[]> retired = [];

    /// <summary>None of these beats another.</summary>
    public List<Sample> Sites { get; } = [];

    public override bool HasAnswer => Sites.Count > 0;

    public override void Offer(Sample sample)
    {
        if (IsMatched(sample.Values, 0))
        {
            return;
        }

        // Passing over sites that are nearly matched keeps their number down.
        bool dominatesSome = Sites.RemoveAll(old => WeaklyDominates(sample.Values, old.Values)) > 0;
        if (dominatesSome || !IsMatched(sample.Values, Tolerance / 2))
        {
            Sites.Add(sample);
        }
    }

    public override bool Rejects(ReadOnlySpan<double> bounds) => IsMatched(bounds, PruningShare * Tolerance);

    public override bool Settles(Cell cell) => false;

    public override void Retire(double[] bounds, Cell? cell) => retired.Add(bounds);

    /// <summary>The least share within which every allowed site is matched.</summary>
    public double? Gap()
    {
        double gap = 0;
        foreach (double[] bounds in retired)
        {
            if (!IsMatched(bounds, gap))
            {
                gap = Sites.Min(site => Excess(site.Values, bounds));
            }

            if (!double.IsFinite(gap))
            {
                return null;
            }
        }

        return gap;
    }

    private static bool WeaklyDominates(ReadOnlySpan<double> values, ReadOnlySpan<double> limits)
    {
        for (int q = 0; q < values.Length; q++)
        {
            if (!(values[q] <= limits[q]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The largest share by which a value is over its bound.</summary>
    private double Excess(double[] values, double[] bounds) =>
        bounds.Select((bound, q) => (values[q] - bound) / Size(q, bound, bound)).Max();

    private bool IsMatched(ReadOnlySpan<double> values, double share)
    {
        var limits = new double[values.Length];
        for (int q = 0; q < limits.Length; q++)
        {
            limits[q] = values[q] + (share * Size(q, values[q], values[q]));
        }

        // The latest sites are the likeliest to be near.
        return Sites.FindLastIndex(site => WeaklyDominates(site.Values, limits)) >= 0;
    }
}
