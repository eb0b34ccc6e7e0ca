using System.Runtime.CompilerServices;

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

    /// <summary>Level by level: the greatest of the items' values under each box.</summary>
    public double[][] Maxima(ReadOnlySpan<double> values)
    {
        var maxima = new double[levels.Count][];
        maxima[0] = new double[items.Length];
        for (int k = 0; k < items.Length; k++)
        {
            maxima[0][k] = values[items[k]];
        }

        for (int depth = 1; depth < maxima.Length; depth++)
        {
            maxima[depth] = [.. maxima[depth - 1].Chunk(Fanout).Select(below => below.Max())];
        }

        return maxima;
    }

    /// <summary>The greatest value of an item, less a slope times its box's distance from another box.</summary>
    public double Peak(double[][] maxima, in Box from, double slope)
    {
        double peak = double.NegativeInfinity;
        VisitHighestFirst(levels.Count - 1, 0, maxima, from, slope, ref peak);
        return peak;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitHighestFirst(int depth, int first, double[][] maxima, in Box from, double slope, ref double peak)
    {
        Box[] level = levels[depth];
        Span<double> hopes = stackalloc double[Math.Min(Fanout, level.Length - first)];
        for (int k = 0; k < hopes.Length; k++)
        {
            hopes[k] = maxima[depth][first + k] - (slope * level[first + k].DistanceTo(from));
        }

        for (int round = 0; round < hopes.Length; round++)
        {
            int next = 0;
            for (int k = 1; k < hopes.Length; k++)
            {
                next = hopes[k] > hopes[next] ? k : next;
            }

            if (depth == 0 || !(hopes[next] > peak))
            {
                peak = hopes[next] > peak ? hopes[next] : peak;
                return;
            }

            hopes[next] = double.NegativeInfinity;
            VisitHighestFirst(depth - 1, (first + next) * Fanout, maxima, from, slope, ref peak);
        }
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
