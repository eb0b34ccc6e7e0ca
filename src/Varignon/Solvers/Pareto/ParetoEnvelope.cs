using Varignon.Numerics;

namespace Varignon.Solvers.Pareto;

/// <summary>A straight stretch of two criteria's values, falling to the right, and a segment of sites that do at least as well.</summary>
internal readonly record struct ParetoSegment(Vec First, Vec Last, Vec From, Vec To)
{
    public static ParetoSegment Point(Vec values, Vec site) => new(values, values, site, site);

    /// <summary>The falling edges of the hull of some values, each with its site; or the one point that beats the others.</summary>
    /// <param name="points">The values and sites.</param>
    /// <param name="noise">A gain of less than this in either criterion is none.</param>
    public static List<ParetoSegment> Chain(List<(Vec Values, Vec Site)> points, Vec noise)
    {
        points.Sort((a, b) => a.Values.X != b.Values.X ? a.Values.X.CompareTo(b.Values.X) : a.Values.Y.CompareTo(b.Values.Y));
        List<(Vec Values, Vec Site)> hull = [];
        foreach (var next in points)
        {
            if (hull.Count > 0 && next.Values.Y >= hull[^1].Values.Y - noise.Y)
            {
                continue;
            }

            while (hull.Count > 0 && (next.Values.X <= hull[^1].Values.X + noise.X || (hull.Count > 1 && (hull[^1].Values - hull[^2].Values).Cross(next.Values - hull[^2].Values) <= 0)))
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

    public double HeightAt(double x) => First.Y + (ShareAt(x) * (Last.Y - First.Y));

    public ParetoSegment Part(double from, double to) => new(
        from == 0 ? First : First.Towards(Last, from), to == 1 ? Last : First.Towards(Last, to), from == 0 ? From : From.Towards(To, from), to == 1 ? To : From.Towards(To, to));
}

/// <summary>The best known trade-off between two criteria: stretches from left to right, none of which another beats.</summary>
/// <remarks>It stands for a falling function: the least second criterion that is known where the first is at most x. Between stretches that is flat.</remarks>
internal sealed class ParetoEnvelope
{
    public List<ParetoSegment> Stretches { get; } = [];

    /// <summary>Whether every point of a stretch is matched or beaten.</summary>
    public bool Covers(in ParetoSegment given) => !FindLower(given, 0, null);

    /// <summary>Adds the parts of a stretch that improve on what is known by more than the noise.</summary>
    public void Add(in ParetoSegment given, Vec noise)
    {
        List<(double From, double To)> parts = [];
        if (!Covers(given.Moved(noise)) && FindLower(given, noise.Y, parts))
        {
            foreach (var (from, to) in parts)
            {
                Replace(given.Part(given.ShareAt(from), given.ShareAt(to)));
            }
        }
    }

    /// <summary>Removes the stretches that gain no more than <paramref name="noise"/> on a neighbour: those of weakly efficient sites.</summary>
    public void Tidy(Vec noise)
    {
        List<ParetoSegment> kept = [];
        double keptSince = double.NegativeInfinity;
        foreach (ParetoSegment next in Stretches)
        {
            if (kept.Count > 0 && next.Last.Y >= kept[^1].Last.Y - noise.Y)
            {
                continue;
            }

            // Measuring from the first stretch that was displaced keeps the losses from adding up.
            if (kept.Count > 0 && next.First.X <= keptSince + noise.X)
            {
                kept[^1] = next;
            }
            else
            {
                kept.Add(next);
                keptSince = next.First.X;
            }
        }

        Stretches.Clear();
        Stretches.AddRange(kept);
    }

    /// <summary>The last stretch that starts at or before x, or −1.</summary>
    public int IndexAt(double x)
    {
        int low = -1, high = Stretches.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Stretches[middle].First.X <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>Whether a stretch comes under the function by more than a margin; and where it is under, if asked.</summary>
    private bool FindLower(in ParetoSegment given, double margin, List<(double From, double To)>? parts)
    {
        double end = given.Last.X;
        for (int k = IndexAt(given.First.X); k < Stretches.Count && (k < 0 || Stretches[k].First.X <= end); k++)
        {
            double next = k + 1 < Stretches.Count ? Stretches[k + 1].First.X : double.PositiveInfinity;
            ParetoSegment own = k < 0 ? ParetoSegment.Point(new(double.NegativeInfinity, double.MaxValue), default) : Stretches[k];
            for (int flat = k < 0 ? 1 : 0; flat < 2; flat++)
            {
                double from = Math.Max(given.First.X, flat == 0 ? own.First.X : own.Last.X), to = Math.Min(end, flat == 0 ? own.Last.X : next);
                double gainFrom = (flat == 0 ? own.HeightAt(from) : own.Last.Y) - given.HeightAt(from), gainTo = (flat == 0 ? own.HeightAt(to) : own.Last.Y) - given.HeightAt(to);
                if (from > to || from >= next || !(Math.Max(gainFrom, gainTo) > margin))
                {
                    continue;
                }

                if (parts is null)
                {
                    return true;
                }

                double crossing = from + ((to - from) * gainFrom / (gainFrom - gainTo));
                (from, to) = (gainFrom < -margin ? crossing : from, gainTo < -margin ? crossing : to);
                if (parts.Count > 0 && parts[^1].To >= from)
                {
                    parts[^1] = (parts[^1].From, to);
                }
                else
                {
                    parts.Add((from, to));
                }
            }
        }

        return parts is { Count: > 0 };
    }

    /// <summary>Puts in a stretch that is lowest throughout, and takes out what it beats.</summary>
    private void Replace(ParetoSegment lower)
    {
        int first = Math.Max(0, IndexAt(lower.First.X)), last = first;
        List<ParetoSegment> before = [], after = [];
        for (; last < Stretches.Count && (Stretches[last].First.X < lower.Last.X || Stretches[last].First.Y >= lower.Last.Y); last++)
        {
            ParetoSegment old = Stretches[last];
            if (old.First.X < lower.First.X)
            {
                before.Add(old.Part(0, old.ShareAt(lower.First.X)));
            }

            if (old.Last.Y < lower.Last.Y && old.Last.X > lower.Last.X)
            {
                after.Add(old.Part(Math.Max(old.ShareAt(lower.Last.X), old.First.Y > lower.Last.Y ? (old.First.Y - lower.Last.Y) / (old.First.Y - old.Last.Y) : 0), 1));
            }
        }

        Stretches.RemoveRange(first, last - first);
        Stretches.InsertRange(first, [.. before, lower, .. after]);
    }
}
