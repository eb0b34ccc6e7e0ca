using Varignon.Bounds;
using Varignon.Instances;

namespace Varignon.Solvers.Pareto;

/// <summary>The goal of sites that cover the front of three or more criteria: every allowed site is matched by one of them, within the tolerance.</summary>
internal sealed class ManyCriteria(Instance instance, double tolerance) : FrontGoal(instance, tolerance)
{
    private readonly List<double[]> retired = [];

    /// <summary>None of these beats another.</summary>
    public List<Sample> Sites { get; } = [];

    public override bool HasAnswer => Sites.Count > 0;

    public override void Offer(Sample sample)
    {
        // A site is taken if it beats one that is there, or is not nearly matched by any. That keeps their number down.
        if (!IsMatched(sample.Values, 0) && (Sites.RemoveAll(old => Matches(sample.Values, old.Values)) > 0 || !IsMatched(sample.Values, Tolerance / 2)))
        {
            Sites.Add(sample);
        }
    }

    public override bool Rejects(ReadOnlySpan<double> bounds) => IsMatched(bounds, 0.95 * Tolerance);

    public override bool Settles(Cell cell) => false;

    public override void Retire(double[] bounds, Cell? cell) => retired.Add(bounds);

    /// <summary>The least share within which every allowed site is matched.</summary>
    public double? Gap()
    {
        double gap = 0;
        foreach (double[] bounds in retired)
        {
            gap = IsMatched(bounds, gap) ? gap : Sites.Min(site => bounds.Select((bound, q) => (site.Values[q] - bound) / Size(q, bound, bound)).Max());
            if (!double.IsFinite(gap))
            {
                return null;
            }
        }

        return gap;
    }

    private static bool Matches(ReadOnlySpan<double> values, ReadOnlySpan<double> limits)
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

    private bool IsMatched(ReadOnlySpan<double> values, double share)
    {
        var limits = new double[values.Length];
        for (int q = 0; q < limits.Length; q++)
        {
            limits[q] = values[q] + (share * Size(q, values[q], values[q]));
        }

        // The latest sites are the likeliest to be near.
        return Sites.FindLastIndex(site => Matches(site.Values, limits)) >= 0;
    }
}
