namespace Varignon.Numerics;

/// <summary>Orders points along a Hilbert curve, so that neighbours in memory are neighbours on the map.</summary>
internal static class HilbertOrder
{
    public static int[] Order(ReadOnlySpan<Vec> points)
    {
        Box box = Box.Of(points);
        double scale = ushort.MaxValue / Math.Max(box.Diagonal.Size, Tolerances.LeastHilbertExtent);
        var keys = new ulong[points.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            uint column = (uint)((points[k].X - box.MinX) * scale);
            uint row = (uint)((points[k].Y - box.MinY) * scale);
            keys[k] = ((ulong)Key(column, row) << 32) | (uint)k;
        }

        keys = RadixSortByUpperHalf(keys);
        var order = new int[keys.Length];
        for (int k = 0; k < order.Length; k++)
        {
            order[k] = (int)(uint)keys[k];
        }

        return order;
    }

    private static ulong[] RadixSortByUpperHalf(ulong[] keys)
    {
        var spare = new ulong[keys.Length];
        var starts = new int[257];
        for (int shift = 32; shift < 64; shift += 8)
        {
            Array.Clear(starts);
            foreach (ulong key in keys)
            {
                starts[((key >> shift) & 255) + 1]++;
            }

            for (int digit = 0; digit < 256; digit++)
            {
                starts[digit + 1] += starts[digit];
            }

            foreach (ulong key in keys)
            {
                spare[starts[(key >> shift) & 255]++] = key;
            }

            (keys, spare) = (spare, keys);
        }

        return keys;
    }

    private static uint Key(uint x, uint y)
    {
        uint key = 0;
        for (int bit = 15; bit >= 0; bit--)
        {
            uint east = (x >> bit) & 1, north = (y >> bit) & 1;
            key = (key << 2) | ((3 * east) ^ north);

            // The southern quadrants hold the curve transposed, the eastern of them also mirrored.
            uint south = north - 1;
            uint mirror = south & (0 - east);
            uint swap = (x ^ y) & south;
            x ^= swap ^ mirror;
            y ^= swap ^ mirror;
        }

        return key;
    }
}
