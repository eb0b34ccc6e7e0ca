using System.Runtime.CompilerServices;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Which of a few points a site of limited capacity takes whole, by branch and bound.</summary>
internal ref struct BinaryKnapsack
{
    /// <summary>With no more points, even the worst case is quick.</summary>
    public const int MostPoints = 20;
    private readonly Span<Item> items;

    /// <param name="buffer">Room for an item for each point.</param>
    /// <param name="points">The points that the site can serve.</param>
    /// <param name="costs">What each of them costs there.</param>
    /// <param name="prices">By origin.</param>
    /// <param name="loads">By origin.</param>
    /// <param name="capacity">The most load.</param>
    public BinaryKnapsack(
        Span<Item> buffer, int[] points, ReadOnlySpan<double> costs, double[] prices, double[] loads, double capacity)
    {
        int count = 0;
        for (int k = 0; k < points.Length; k++)
        {
            double gain = prices[points[k]] - costs[k], load = loads[points[k]];
            if (gain > 0 && load <= capacity)
            {
                buffer[count++] = new(gain, load, k);
            }
        }

        items = buffer[..count];
        items.Sort((one, other) => (other.Gain / other.Load).CompareTo(one.Gain / one.Load));
        Branch(0, capacity, 0, 0);
    }

    /// <summary>The most that it saves.</summary>
    public double Value { get; private set; }

    /// <summary>A bit for each of the points that it then takes, by their places in the list.</summary>
    public int Taken { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(int next, double room, double gain, int taken)
    {
        (Value, Taken) = gain > Value ? (gain, taken) : (Value, Taken);
        for (int k = next; k < items.Length && gain + Relaxed(k, room) > Value; k++)
        {
            if (items[k].Load <= room)
            {
                Branch(k + 1, room - items[k].Load, gain + items[k].Gain, taken | (1 << items[k].Place));
            }
        }
    }

    /// <summary>What the items from one on would gain if the last could be split.</summary>
    private readonly double Relaxed(int first, double room)
    {
        double gain = 0;
        foreach (var (own, load, _) in items[first..])
        {
            if (load > room)
            {
                return gain + (own * room / load);
            }

            (gain, room) = (gain + own, room - load);
        }

        return gain;
    }

    internal readonly record struct Item(double Gain, double Load, int Place);
}
