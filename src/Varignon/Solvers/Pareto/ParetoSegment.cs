using Varignon.Numerics;

namespace Varignon.Solvers.Pareto;

/// <summary>A straight part of a Pareto front of two criteria, falling to the right.</summary>
/// <param name="First">The values at its left end.</param>
/// <param name="Last">The values at its right end.</param>
/// <param name="From">The start of a segment of sites that do at least as well.</param>
/// <param name="To">Its end.</param>
internal readonly record struct ParetoSegment(Vec First, Vec Last, Vec From, Vec To)
{
    public static ParetoSegment Point(Vec values, Vec site) => new(values, values, site, site);

    /// <summary>The falling edges of the hull of some values; or the one point that dominates the others.</summary>
    /// <param name="points">The values and sites.</param>
    /// <param name="noise">A gain of less than this in either criterion is none.</param>
    public static List<ParetoSegment> LowerLeftHull(List<(Vec Values, Vec Site)> points, Vec noise)
    {
        points.Sort(static (a, b) =>
            a.Values.X != b.Values.X ? a.Values.X.CompareTo(b.Values.X) : a.Values.Y.CompareTo(b.Values.Y));
        List<(Vec Values, Vec Site)> hull = [];
        foreach (var next in points)
        {
            if (hull.Count > 0 && next.Values.Y >= hull[^1].Values.Y - noise.Y)
            {
                continue;
            }

            bool DominatesLast() => next.Values.X <= hull[^1].Values.X + noise.X;
            bool PassesUnderLast() =>
                hull.Count > 1 && (hull[^1].Values - hull[^2].Values).Cross(next.Values - hull[^2].Values) <= 0;
            while (hull.Count > 0 && (DominatesLast() || PassesUnderLast()))
            {
                hull.RemoveAt(hull.Count - 1);
            }

            hull.Add(next);
        }

        List<ParetoSegment> chain = hull.Count == 1 ? [Point(hull[0].Values, hull[0].Site)] : [];
        for (int k = 1; k < hull.Count; k++)
        {
            chain.Add(new(hull[k - 1].Values, hull[k].Values, hull[k - 1].Site, hull[k].Site));
        }

        return chain;
    }

    public ParetoSegment Moved(Vec by) => this with { First = First + by, Last = Last + by };

    /// <summary>How far along it the first criterion has a given value.</summary>
    public double ShareAt(double x) => x <= First.X ? 0 : x >= Last.X ? 1 : (x - First.X) / (Last.X - First.X);

    /// <summary>How far along it the second criterion has a given value.</summary>
    public double ShareAtHeight(double y) => y <= Last.Y ? 1 : y >= First.Y ? 0 : (First.Y - y) / (First.Y - Last.Y);

    public double HeightAt(double x) => First.Y + (ShareAt(x) * (Last.Y - First.Y));

    public ParetoSegment Part(double from, double to) => new(
        from == 0 ? First : First.Towards(Last, from),
        to == 1 ? Last : First.Towards(Last, to),
        from == 0 ? From : From.Towards(To, from),
        to == 1 ? To : From.Towards(To, to));
}
