using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>What a segment stands for. The counts say how many more shapes of each kind lie on its left than on its right.</summary>
/// <param name="Barrier">Barriers, or any filled shape.</param>
/// <param name="Enclosure">Enclosures.</param>
/// <param name="Forbidden">Forbidden regions.</param>
/// <param name="Within">Allowed regions.</param>
/// <param name="Wall">0 for none, −1 for a wall without passages, otherwise the number of an endless wall.</param>
internal readonly record struct EdgeLabel(int Barrier = 0, int Enclosure = 0, int Forbidden = 0, int Within = 0, int Wall = 0)
{
    public EdgeLabel Reversed => new(-Barrier, -Enclosure, -Forbidden, -Within, Wall);

    public static EdgeLabel operator +(EdgeLabel a, EdgeLabel b) => new(
        a.Barrier + b.Barrier, a.Enclosure + b.Enclosure, a.Forbidden + b.Forbidden, a.Within + b.Within,
        a.Wall == 0 || a.Wall == b.Wall ? b.Wall : b.Wall == 0 ? a.Wall : -1);
}

internal readonly record struct Segment(int From, int To, EdgeLabel Label);

/// <summary>Marked segments, which <see cref="Node"/> cuts until they meet only at their ends.</summary>
internal sealed class Linework
{
    private readonly Dictionary<Vec, int> numbers = [];
    private readonly List<int> mergedInto = [];

    public List<Vec> Points { get; } = [];

    public List<Segment> Segments { get; private set; } = [];

    /// <summary>The number under which a point is known, after any merging.</summary>
    public int Number(Vec p)
    {
        if (numbers.TryAdd(p, Points.Count))
        {
            mergedInto.Add(Points.Count);
            Points.Add(p);
            return Points.Count - 1;
        }

        return Root(numbers[p]);
    }

    public void AddPath(ReadOnlySpan<Vec> path, EdgeLabel label, bool close = false)
    {
        for (int k = 0, last = close ? Number(path[^1]) : -1; k < path.Length; k++)
        {
            int next = Number(path[k]);
            if (last >= 0 && last != next)
            {
                Segments.Add(new(last, next, label));
            }

            last = next;
        }
    }

    /// <summary>Merges points, and bends segments through points, that are within <paramref name="snap"/>; cuts segments where they cross.</summary>
    /// <remarks>A rounded crossing may cause new ones, so this repeats until exact tests find none.</remarks>
    public void Node(double snap, Workers workers)
    {
        for (int round = 1; ; round++)
        {
            MergeTwins();
            List<(int Segment, Vec At)> meetings = FindMeetings(snap, workers);
            if (meetings.Count == 0)
            {
                return;
            }

            Cut(meetings, snap);
            if (round % 6 == 0)
            {
                snap = round < 60 ? snap * 4 : throw new InvalidOperationException("The outlines could not be untangled.");
            }
        }
    }

    /// <summary>Takes other segments between the same points. They must be noded already.</summary>
    public void Replace(List<Segment> segments) => Segments = segments;

    private int Root(int point)
    {
        while (mergedInto[point] != point)
        {
            point = mergedInto[point];
        }

        return point;
    }

    private void MergeTwins()
    {
        List<Segment> kept = new(Segments.Count);
        int[] latest = new int[Points.Count], earlier = new int[Segments.Count + 1];
        foreach (Segment given in Segments)
        {
            int from = Root(given.From), to = Root(given.To);
            Segment s = from < to ? new(from, to, given.Label) : new(to, from, given.Label.Reversed);
            int twin = latest[s.From];
            while (twin > 0 && kept[twin - 1].To != s.To)
            {
                twin = earlier[twin];
            }

            if (twin > 0)
            {
                kept[twin - 1] = s with { Label = s.Label + kept[twin - 1].Label };
            }
            else if (from != to)
            {
                kept.Add(s);
                earlier[kept.Count] = latest[s.From];
                latest[s.From] = kept.Count;
            }
        }

        kept.RemoveAll(s => s.Label == default);
        Segments = kept;
    }

    private List<(int Segment, Vec At)> FindMeetings(double snap, Workers workers)
    {
        var boxes = new Box[Segments.Count];
        for (int k = 0; k < boxes.Length; k++)
        {
            boxes[k] = Box.Of(Points[Segments[k].From], Points[Segments[k].To]).Grown(snap);
        }

        var tree = new BoxTree(boxes);
        List<(int, Vec)> all = [];
        foreach (var some in workers.Ranges(boxes.Length, 2048, (from, to, _) =>
        {
            List<(int, Vec)> meetings = [];
            List<int> near = [];
            for (int k = from; k < to; k++)
            {
                foreach (int other in tree.Find(boxes[k], near))
                {
                    if (other > k)
                    {
                        Meet(k, other, snap, meetings);
                    }
                }
            }

            return meetings;
        }))
        {
            all.AddRange(some);
        }

        return all;
    }

    private void Meet(int first, int second, double snap, List<(int, Vec)> meetings)
    {
        Vec a = Points[Segments[first].From], b = Points[Segments[first].To], c = Points[Segments[second].From], d = Points[Segments[second].To];
        int before = meetings.Count;
        Touch(first, a, b, c);
        Touch(first, a, b, d);
        Touch(second, c, d, a);
        Touch(second, c, d, b);
        if (meetings.Count == before && Predicates.Cross(a, b, c, d))
        {
            Vec at = Predicates.Crossing(a, b, c, d);
            meetings.Add((first, at));
            meetings.Add((second, at));
        }

        void Touch(int segment, Vec from, Vec to, Vec p)
        {
            if (p != from && p != to && (p.NearestOn(from, to) - p).Square <= snap * snap)
            {
                meetings.Add((segment, p));
            }
        }
    }

    private void Cut(List<(int Segment, Vec At)> meetings, double snap)
    {
        meetings.Sort((p, q) => p.Segment != q.Segment ? p.Segment.CompareTo(q.Segment) : Along(p).CompareTo(Along(q)));
        for (int k = 0; k < meetings.Count;)
        {
            int number = meetings[k].Segment;
            Segment whole = Segments[number];
            int last = whole.From;
            for (; k < meetings.Count && meetings[k].Segment == number; k++)
            {
                last = Step(last, Number(meetings[k].At), whole.Label);
            }

            Step(last, whole.To, whole.Label);
            Segments[number] = whole with { Label = default };
        }

        double Along((int Segment, Vec At) m) => (m.At - Points[Segments[m.Segment].From]).Dot(Points[Segments[m.Segment].To] - Points[Segments[m.Segment].From]);

        int Step(int from, int to, EdgeLabel label)
        {
            (from, to) = (Root(from), Root(to));
            if (Points[from].DistanceTo(Points[to]) <= 2 * snap)
            {
                // The older point stays, so that the user's own coordinates win over computed ones.
                return mergedInto[Math.Max(from, to)] = Math.Min(from, to);
            }

            Segments.Add(new(from, to, label));
            return to;
        }
    }
}
