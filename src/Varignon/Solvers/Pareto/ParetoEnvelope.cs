using Varignon.Numerics;

namespace Varignon.Solvers.Pareto;

/// <summary>The best known trade-off between two criteria: segments from left to right, none dominated.</summary>
/// <remarks>
/// It stands for a falling function: the least second criterion that is known where the first is at most x. Between
/// segments that is flat.
/// </remarks>
internal sealed class ParetoEnvelope
{
    /// <summary>Left of all segments nothing is known, so everything is lower.</summary>
    private static readonly ParetoSegment Unknown =
        ParetoSegment.Point(new(double.NegativeInfinity, double.MaxValue), default);

    public List<ParetoSegment> Segments { get; } = [];

    /// <summary>Whether every point of a segment is matched or beaten.</summary>
    public bool Covers(in ParetoSegment given) => !FindLower(given, 0, null);

    /// <summary>Adds the parts of a segment that improve on what is known by more than the noise.</summary>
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

    /// <summary>Removes the segments that gain no more than <paramref name="noise"/> on a neighbour.</summary>
    public void RemoveWeaklyEfficient(Vec noise)
    {
        List<ParetoSegment> kept = [];
        double keptSince = double.NegativeInfinity;
        foreach (ParetoSegment next in Segments)
        {
            if (kept.Count > 0 && next.Last.Y >= kept[^1].Last.Y - noise.Y)
            {
                continue;
            }

            // Measuring from the first segment that was displaced keeps the losses from adding up.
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

        Segments.Clear();
        Segments.AddRange(kept);
    }

    /// <summary>The last segment that starts at or before x, or −1.</summary>
    public int IndexAt(double x)
    {
        int low = -1, high = Segments.Count - 1;
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Segments[middle].First.X <= x ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    /// <summary>Whether a segment comes under the function by more than a margin; and where, if asked.</summary>
    private bool FindLower(in ParetoSegment given, double margin, List<(double From, double To)>? parts)
    {
        double end = given.Last.X;
        for (int k = IndexAt(given.First.X); k < Segments.Count && (k < 0 || Segments[k].First.X <= end); k++)
        {
            double next = k + 1 < Segments.Count ? Segments[k + 1].First.X : double.PositiveInfinity;
            ParetoSegment own = k < 0 ? Unknown : Segments[k];

            // The function has two parts here: the segment itself, and the flat one up to the next segment.
            for (int part = k < 0 ? 1 : 0; part < 2; part++)
            {
                bool flat = part == 1;
                double from = Math.Max(given.First.X, flat ? own.Last.X : own.First.X);
                double to = Math.Min(end, flat ? next : own.Last.X);
                double gainFrom = (flat ? own.Last.Y : own.HeightAt(from)) - given.HeightAt(from);
                double gainTo = (flat ? own.Last.Y : own.HeightAt(to)) - given.HeightAt(to);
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

    /// <summary>Puts in a segment that is lowest throughout, and takes out what it beats.</summary>
    private void Replace(ParetoSegment lower)
    {
        int first = Math.Max(0, IndexAt(lower.First.X)), last = first;
        List<ParetoSegment> before = [], after = [];
        bool IsAffected(ParetoSegment old) => old.First.X < lower.Last.X || old.First.Y >= lower.Last.Y;
        for (; last < Segments.Count && IsAffected(Segments[last]); last++)
        {
            ParetoSegment old = Segments[last];
            if (old.First.X < lower.First.X)
            {
                before.Add(old.Part(0, old.ShareAt(lower.First.X)));
            }

            if (old.Last.Y < lower.Last.Y && old.Last.X > lower.Last.X)
            {
                double undominatedFrom = Math.Max(old.ShareAt(lower.Last.X), old.ShareAtHeight(lower.Last.Y));
                after.Add(old.Part(undominatedFrom, 1));
            }
        }

        Segments.RemoveRange(first, last - first);
        Segments.InsertRange(first, [.. before, lower, .. after]);
    }
}
