using System.Buffers;
using System.Runtime.CompilerServices;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Which points a site of limited capacity would take, if it could take part of one.</summary>
internal static class Knapsack
{
    /// <summary>The most that it saves, and the price of load: the gain per load of the split point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Value, double Price) Fractional(
        int[] points,
        ReadOnlySpan<double> costs,
        double[] prices,
        double[] loads,
        double capacity)
    {
        var items = ArrayPool<(double Ratio, double Load)>.Shared.Rent(points.Length);
        (int count, double free, double total) = (0, 0, 0);
        for (int k = 0; k < points.Length; k++)
        {
            double gain = prices[points[k]] - costs[k], load = loads[points[k]];
            if (gain > 0 && load == 0)
            {
                free += gain;
            }
            else if (gain > 0 && load <= capacity)
            {
                items[count++] = (gain / load, load);
                total += load;
            }
        }

        // Any price gives an upper bound, and the critical one gives the least.
        double price = total <= capacity ? 0 : CriticalRatio(items.AsSpan(0, count), capacity);
        double value = free + (price * capacity);
        foreach (var (ratio, load) in items.AsSpan(0, count))
        {
            value += load * double.MaxNative(0, ratio - price);
        }

        ArrayPool<(double, double)>.Shared.Return(items);
        return (value, price);
    }

    /// <summary>The weighted selection of the ratio at which the capacity runs out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double CriticalRatio(Span<(double Ratio, double Load)> items, double room)
    {
        double pivot = 0;
        while (!items.IsEmpty)
        {
            pivot = items[items.Length / 2].Ratio;
            (int higher, int lower, double above, double equal) = (0, items.Length, 0, 0);
            for (int k = 0; k < lower;)
            {
                var item = items[k];
                if (item.Ratio > pivot)
                {
                    items[k++] = items[higher];
                    items[higher++] = item;
                    above += item.Load;
                }
                else if (item.Ratio < pivot)
                {
                    items[k] = items[--lower];
                    items[lower] = item;
                }
                else
                {
                    equal += item.Load;
                    k++;
                }
            }

            if (above <= room && above + equal >= room)
            {
                break;
            }

            if (above > room)
            {
                items = items[..higher];
            }
            else
            {
                items = items[lower..];
                room -= above + equal;
            }
        }

        return pivot;
    }
}
