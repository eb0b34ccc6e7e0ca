using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>A closed rectangle along the axes.</summary>
internal readonly struct Box(double minX, double minY, double maxX, double maxY)
{
    public readonly double MinX = minX, MinY = minY, MaxX = maxX, MaxY = maxY;

    public static Box Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public Vec Center => new((MinX + MaxX) / 2, (MinY + MaxY) / 2);

    public Vec Diagonal => new(MaxX - MinX, MaxY - MinY);

    /// <summary>Anticlockwise from the lower left.</summary>
    public Vec[] Corners => [new(MinX, MinY), new(MaxX, MinY), new(MaxX, MaxY), new(MinX, MaxY)];

    public static Box Of(Vec p) => new(p.X, p.Y, p.X, p.Y);

    public static Box Of(Vec a, Vec b) => Of(a).With(b);

    public static Box Of(ReadOnlySpan<Vec> points)
    {
        Box box = Empty;
        foreach (Vec p in points)
        {
            box = box.With(p);
        }

        return box;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Box With(Vec p) => new(
        p.X < MinX ? p.X : MinX,
        p.Y < MinY ? p.Y : MinY,
        p.X > MaxX ? p.X : MaxX,
        p.Y > MaxY ? p.Y : MaxY);

    public Box With(in Box b) => new(
        b.MinX < MinX ? b.MinX : MinX,
        b.MinY < MinY ? b.MinY : MinY,
        b.MaxX > MaxX ? b.MaxX : MaxX,
        b.MaxY > MaxY ? b.MaxY : MaxY);

    public Box Grown(double by) => new(MinX - by, MinY - by, MaxX + by, MaxY + by);

    public Box Moved(Vec by) => new(MinX + by.X, MinY + by.Y, MaxX + by.X, MaxY + by.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Box b) => MinX <= b.MaxX && b.MinX <= MaxX && MinY <= b.MaxY && b.MinY <= MaxY;

    public double DistanceTo(in Box b) => new Vec(
        double.MaxNative(0, double.MaxNative(MinX - b.MaxX, b.MinX - MaxX)),
        double.MaxNative(0, double.MaxNative(MinY - b.MaxY, b.MinY - MaxY))).Length;

    public bool Holds(Vec p) => MinX <= p.X && p.X <= MaxX && MinY <= p.Y && p.Y <= MaxY;

    public Vec Clamp(Vec p) => new(
        p.X < MinX ? MinX : p.X > MaxX ? MaxX : p.X,
        p.Y < MinY ? MinY : p.Y > MaxY ? MaxY : p.Y);
}
