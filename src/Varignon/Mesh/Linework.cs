using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Labelled segments, which <see cref="Node"/> cuts until they meet only at their ends.</summary>
internal sealed class Linework
{
    /// <summary>Noding that has not settled after this many rounds goes on with a snap four times as wide.</summary>
    private const int RoundsPerSnap = 6;

    private const int MostRounds = 60;
    private const int SegmentsPerJob = 2048;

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

    /// <summary>Cuts segments where they cross.</summary>
    /// <remarks>
    /// Points within <paramref name="snap"/> of each other merge, and a segment bends through a point that near.
    /// A rounded crossing may cause new ones, so this repeats until exact tests find none.
    /// </remarks>
    public void Node(double snap, Workers workers)
    {
        for (int round = 1; ; round++)
        {
            MergeDuplicates();
            List<(int Segment, Vec At)> intersections = FindIntersections(snap, workers);
            if (intersections.Count == 0)
            {
                return;
            }

            Cut(intersections, snap);
            if (round == MostRounds)
            {
                throw new InvalidOperationException("The outlines could not be untangled.");
            }

            if (round % RoundsPerSnap == 0)
            {
                snap *= 4;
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

    private void MergeDuplicates()
    {
        List<Segment> kept = new(Segments.Count);

        // The kept segments from each point, as a linked list of their numbers plus one.
        int[] latest = new int[Points.Count];
        int[] earlier = new int[Segments.Count + 1];
        foreach (Segment given in Segments)
        {
            int from = Root(given.From), to = Root(given.To);
            Segment s = from < to ? new(from, to, given.Label) : new(to, from, given.Label.Reversed);
            int duplicate = latest[s.From];
            while (duplicate > 0 && kept[duplicate - 1].To != s.To)
            {
                duplicate = earlier[duplicate];
            }

            if (duplicate > 0)
            {
                kept[duplicate - 1] = s with { Label = s.Label + kept[duplicate - 1].Label };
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

    private List<(int Segment, Vec At)> FindIntersections(double snap, Workers workers)
    {
        var boxes = new Box[Segments.Count];
        for (int k = 0; k < boxes.Length; k++)
        {
            boxes[k] = Box.Of(Points[Segments[k].From], Points[Segments[k].To]).Grown(snap);
        }

        var tree = new BoxTree(boxes);
        var byRange = workers.Ranges(boxes.Length, SegmentsPerJob, (from, to, _) =>
        {
            List<(int, Vec)> intersections = [];
            List<int> near = [];
            for (int k = from; k < to; k++)
            {
                foreach (int other in tree.Find(boxes[k], near))
                {
                    if (other > k)
                    {
                        Intersect(k, other, snap, intersections);
                    }
                }
            }

            return intersections;
        });

        List<(int, Vec)> all = [];
        foreach (var some in byRange)
        {
            all.AddRange(some);
        }

        return all;
    }

    private void Intersect(int first, int second, double snap, List<(int, Vec)> intersections)
    {
        Vec a = Points[Segments[first].From], b = Points[Segments[first].To];
        Vec c = Points[Segments[second].From], d = Points[Segments[second].To];
        int before = intersections.Count;
        AddIfNear(first, a, b, c);
        AddIfNear(first, a, b, d);
        AddIfNear(second, c, d, a);
        AddIfNear(second, c, d, b);
        if (intersections.Count == before && Predicates.Cross(a, b, c, d))
        {
            Vec at = Predicates.Crossing(a, b, c, d);
            intersections.Add((first, at));
            intersections.Add((second, at));
        }

        void AddIfNear(int segment, Vec from, Vec to, Vec p)
        {
            if (p != from && p != to && (p.NearestOn(from, to) - p).Square <= snap * snap)
            {
                intersections.Add((segment, p));
            }
        }
    }

    private void Cut(List<(int Segment, Vec At)> intersections, double snap)
    {
        intersections.Sort((p, q) =>
            p.Segment != q.Segment ? p.Segment.CompareTo(q.Segment) : Along(p).CompareTo(Along(q)));
        for (int k = 0; k < intersections.Count;)
        {
            int number = intersections[k].Segment;
            Segment whole = Segments[number];
            int last = whole.From;
            for (; k < intersections.Count && intersections[k].Segment == number; k++)
            {
                last = AddPiece(last, Number(intersections[k].At), whole.Label);
            }

            AddPiece(last, whole.To, whole.Label);
            Segments[number] = whole with { Label = default };
        }

        double Along((int Segment, Vec At) intersection)
        {
            Vec from = Points[Segments[intersection.Segment].From], to = Points[Segments[intersection.Segment].To];
            return (intersection.At - from).Dot(to - from);
        }

        int AddPiece(int from, int to, EdgeLabel label)
        {
            (from, to) = (Root(from), Root(to));
            if (Points[from].DistanceTo(Points[to]) <= Tolerances.MergeInSnaps * snap)
            {
                // The older point stays, so that the user's own coordinates win over computed ones.
                return mergedInto[Math.Max(from, to)] = Math.Min(from, to);
            }

            Segments.Add(new(from, to, label));
            return to;
        }
    }
}
