namespace Varignon.Numerics;

/// <summary>A packed Hilbert R-tree: a fixed set of boxes, for overlap and nearest queries.</summary>
internal sealed class BoxTree
{
    private const int Fanout = 8;
    private readonly int[] items;
    private readonly List<Box[]> levels = [];

    public BoxTree(ReadOnlySpan<Box> boxes)
    {
        var centers = new Vec[boxes.Length];
        var level = new Box[boxes.Length];
        for (int k = 0; k < centers.Length; k++)
        {
            centers[k] = boxes[k].Center;
        }

        items = HilbertOrder.Order(centers);
        for (int k = 0; k < level.Length; k++)
        {
            level[k] = boxes[items[k]];
        }

        levels.Add(level);
        while (level.Length > Fanout)
        {
            var above = new Box[(level.Length + Fanout - 1) / Fanout];
            for (int k = 0; k < level.Length; k++)
            {
                above[k / Fanout] = k % Fanout == 0 ? level[k] : above[k / Fanout].With(level[k]);
            }

            level = above;
            levels.Add(level);
        }
    }

    /// <summary>Replaces the list's contents by the items whose boxes meet the given one.</summary>
    public List<int> Find(in Box box, List<int> found)
    {
        found.Clear();
        Visit(levels.Count - 1, 0, box, found);
        return found;
    }

    public bool Meets(in Box box) => Visit(levels.Count - 1, 0, box, null);

    /// <summary>The item of least finite distance, or −1. No item may be nearer than its box.</summary>
    public int Nearest(Vec p, Func<int, double> distance)
    {
        (int Item, double Distance) best = (-1, double.PositiveInfinity);
        VisitNearestFirst(levels.Count - 1, 0, p, distance, ref best);
        return best.Item;
    }

    private bool Visit(int depth, int first, in Box box, List<int>? found)
    {
        Box[] level = levels[depth];
        for (int k = first, end = Math.Min(level.Length, first + Fanout); k < end; k++)
        {
            if (!level[k].Meets(box))
            {
                continue;
            }

            if (depth == 0 && found is not null)
            {
                found.Add(items[k]);
            }
            else if (depth == 0 || Visit(depth - 1, k * Fanout, box, found))
            {
                return true;
            }
        }

        return false;
    }

    private void VisitNearestFirst(
        int depth, int first, Vec p, Func<int, double> distance, ref (int Item, double Distance) best)
    {
        Box[] level = levels[depth];
        Span<double> gaps = stackalloc double[Math.Min(Fanout, level.Length - first)];
        for (int k = 0; k < gaps.Length; k++)
        {
            gaps[k] = p.DistanceTo(level[first + k].Clamp(p));
        }

        for (int round = 0; round < gaps.Length; round++)
        {
            int next = 0;
            for (int k = 1; k < gaps.Length; k++)
            {
                next = gaps[k] < gaps[next] ? k : next;
            }

            if (gaps[next] >= best.Distance)
            {
                return;
            }

            gaps[next] = double.PositiveInfinity;
            if (depth > 0)
            {
                VisitNearestFirst(depth - 1, (first + next) * Fanout, p, distance, ref best);
            }
            else if (distance(items[first + next]) is var d && d < best.Distance)
            {
                best = (items[first + next], d);
            }
        }
    }
}
