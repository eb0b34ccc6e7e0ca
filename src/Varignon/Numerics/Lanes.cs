using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Varignon.Numerics;

/// <summary>A SIMD vector of eight numbers.</summary>
/// <remarks>The width is fixed, so that sums round alike on every processor.</remarks>
internal readonly struct Lanes(Vector256<double> low, Vector256<double> high)
{
    public const int Count = 8;
    private const int CacheLineBytes = 64;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector256<double> low = low, high = high;

    [MethodImpl(Inline)]
    public static Lanes All(double value) => new(Vector256.Create(value), Vector256.Create(value));

    /// <summary>Zero in one lane, and infinity in the others.</summary>
    [MethodImpl(Inline)]
    public static Lanes ZeroOnlyIn(int lane)
    {
        var wanted = Vector256.Create((double)lane);
        Lanes isWanted = new(
            Vector256.Equals(Vector256.Create(0.0, 1, 2, 3), wanted),
            Vector256.Equals(Vector256.Create(4.0, 5, 6, 7), wanted));
        return isWanted.Choose(default, All(double.PositiveInfinity));
    }

    /// <summary>The mask of the lanes whose bits are set.</summary>
    [MethodImpl(Inline)]
    public static Lanes Mask(uint bits)
    {
        Vector256<long> all = Vector256.Create((long)bits);
        Vector256<long> low = Vector256.Create(1L, 2, 4, 8), high = Vector256.Create(16L, 32, 64, 128);
        return new(Vector256.Equals(all & low, low).AsDouble(), Vector256.Equals(all & high, high).AsDouble());
    }

    /// <summary>Views an array whose length is a multiple of eight.</summary>
    [MethodImpl(Inline)]
    public static Span<Lanes> Of(Span<double> numbers) => MemoryMarshal.Cast<double, Lanes>(numbers);

    /// <summary>Room for so many lanes of eight, each in a cache line of its own.</summary>
    public static Memory<double> Aligned(int count)
    {
        double[] buffer = GC.AllocateUninitializedArray<double>(Count * (count + 1), pinned: true);
        int bytesToNextLine = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0) & (CacheLineBytes - 1));
        return buffer.AsMemory(bytesToNextLine / sizeof(double), Count * count);
    }

    public static int Padded(int count) => (count + Count - 1) / Count * Count;

    /// <summary>One lane of a variable, to be written.</summary>
    [MethodImpl(Inline)]
    public static ref double At(ref Lanes lanes, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<Lanes, double>(ref lanes), lane & (Count - 1));

    public double this[int lane] => lane < 4 ? low.GetElement(lane) : high.GetElement(lane - 4);

    [MethodImpl(Inline)]
    public static Lanes operator +(in Lanes a, in Lanes b) => new(a.low + b.low, a.high + b.high);

    [MethodImpl(Inline)]
    public static Lanes operator -(in Lanes a, in Lanes b) => new(a.low - b.low, a.high - b.high);

    [MethodImpl(Inline)]
    public static Lanes operator *(in Lanes a, in Lanes b) => new(a.low * b.low, a.high * b.high);

    [MethodImpl(Inline)]
    public static Lanes operator /(in Lanes a, in Lanes b) => new(a.low / b.low, a.high / b.high);

    [MethodImpl(Inline)]
    public static Lanes operator |(in Lanes a, in Lanes b) => new(a.low | b.low, a.high | b.high);

    [MethodImpl(Inline)]
    public static Lanes operator &(in Lanes a, in Lanes b) => new(a.low & b.low, a.high & b.high);

    /// <summary>A mask of the lanes in which a equals b.</summary>
    [MethodImpl(Inline)]
    public static Lanes Equal(in Lanes a, in Lanes b) =>
        new(Vector256.Equals(a.low, b.low), Vector256.Equals(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes Min(in Lanes a, in Lanes b) =>
        new(Vector256.MinNative(a.low, b.low), Vector256.MinNative(a.high, b.high));

    [MethodImpl(Inline)]
    public static Lanes Max(in Lanes a, in Lanes b) =>
        new(Vector256.MaxNative(a.low, b.low), Vector256.MaxNative(a.high, b.high));

    /// <summary>A mask of the lanes in which a is less than b.</summary>
    [MethodImpl(Inline)]
    public static Lanes Less(in Lanes a, in Lanes b) =>
        new(Vector256.LessThan(a.low, b.low), Vector256.LessThan(a.high, b.high));

    /// <summary>Of a mask: <paramref name="set"/> in its lanes and <paramref name="unset"/> in the others.</summary>
    [MethodImpl(Inline)]
    public Lanes Choose(in Lanes set, in Lanes unset) => new(
        Vector256.ConditionalSelect(low, set.low, unset.low),
        Vector256.ConditionalSelect(high, set.high, unset.high));

    /// <summary>Of a mask: a bit for each of its lanes.</summary>
    [MethodImpl(Inline)]
    public uint Bits() => low.ExtractMostSignificantBits() | (high.ExtractMostSignificantBits() << 4);

    /// <summary>Of a mask: whether it has any lane.</summary>
    [MethodImpl(Inline)]
    public bool Any() => (low | high).ExtractMostSignificantBits() != 0;

    [MethodImpl(Inline)]
    public Lanes Sqrt() => new(Vector256.Sqrt(low), Vector256.Sqrt(high));

    [MethodImpl(Inline)]
    public double Least()
    {
        Vector256<double> four = Vector256.MinNative(low, high);
        Vector128<double> two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return Vector128.MinNative(two, Vector128.Create(two[1])).ToScalar();
    }

    [MethodImpl(Inline)]
    public double Most() => -(default(Lanes) - this).Least();

    [MethodImpl(Inline)]
    public double Sum()
    {
        Vector256<double> four = low + high;
        return four[0] + four[1] + (four[2] + four[3]);
    }
}
