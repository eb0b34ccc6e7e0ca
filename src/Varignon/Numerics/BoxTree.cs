namespace Varignon.Numerics;

/// <summary>A fixed set of boxes, packed level by level along a curve, for overlap and nearest queries.</summary>
internal sealed class BoxTree
{
    private const int Fan = 8;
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

        for (levels.Add(level); level.Length > Fan; levels.Add(level))
        {
            var above = new Box[(level.Length + Fan - 1) / Fan];
            for (int k = 0; k < level.Length; k++)
            {
                above[k / Fan] = k % Fan == 0 ? level[k] : above[k / Fan].With(level[k]);
            }

            level = above;
        }
    }

    /// <summary>Replaces the contents of <paramref name="found"/> by the items whose boxes meet the given one.</summary>
    public List<int> Find(in Box box, List<int> found)
    {
        found.Clear();
        Visit(levels.Count - 1, 0, box, found);
        return found;
    }

    public bool Meets(in Box box) => Visit(levels.Count - 1, 0, box, null);

    /// <summary>The item of least finite distance, or −1. An item's distance must be at least that of its box.</summary>
    public int Nearest(Vec p, Func<int, double> distance)
    {
        (int Item, double Distance) best = (-1, double.PositiveInfinity);
        Approach(levels.Count - 1, 0, p, distance, ref best);
        return best.Item;
    }

    private bool Visit(int depth, int first, in Box box, List<int>? found)
    {
        Box[] level = levels[depth];
        for (int k = first, end = Math.Min(level.Length, first + Fan); k < end; k++)
        {
            if (!level[k].Meets(box))
            {
                continue;
            }

            if (depth == 0 && found is not null)
            {
                found.Add(items[k]);
            }
            else if (depth == 0 || Visit(depth - 1, k * Fan, box, found))
            {
                return true;
            }
        }

        return false;
    }

    private void Approach(int depth, int first, Vec p, Func<int, double> distance, ref (int Item, double Distance) best)
    {
        Box[] level = levels[depth];
        Span<double> gaps = stackalloc double[Math.Min(Fan, level.Length - first)];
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
                Approach(depth - 1, (first + next) * Fan, p, distance, ref best);
            }
            else if (distance(items[first + next]) is var d && d < best.Distance)
            {
                best = (items[first + next], d);
            }
        }
    }
}
