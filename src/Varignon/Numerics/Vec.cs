using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>A point or a direction in the engine's recentred coordinates.</summary>
internal readonly struct Vec(double x, double y) : IEquatable<Vec>
{
    public readonly double X = x, Y = y;

    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public double Square => (X * X) + (Y * Y);

    /// <summary>The larger coordinate's size.</summary>
    public double Size => Math.Max(Math.Abs(X), Math.Abs(Y));

    public bool IsZero => X == 0 && Y == 0;

    /// <summary>Turned a quarter anticlockwise.</summary>
    public Vec Left => new(-Y, X);

    /// <summary>Turned a quarter clockwise.</summary>
    public Vec Right => new(Y, -X);

    public Vec Unit => this / Length;

    public double Angle => Math.Atan2(Y, X);

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    public static Vec operator *(double s, Vec a) => new(s * a.X, s * a.Y);

    public static Vec operator /(Vec a, double s) => new(a.X / s, a.Y / s);

    public static bool operator ==(Vec a, Vec b) => a.X == b.X && a.Y == b.Y;

    public static bool operator !=(Vec a, Vec b) => !(a == b);

    public static Vec Polar(double angle) => new(Math.Cos(angle), Math.Sin(angle));

    public double Dot(Vec b) => (X * b.X) + (Y * b.Y);

    /// <summary>Positive when <paramref name="b"/> points to the left of this.</summary>
    public double Cross(Vec b) => (X * b.Y) - (Y * b.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceTo(Vec b) => (b - this).Length;

    public Vec Towards(Vec b, double share) => new(X + (share * (b.X - X)), Y + (share * (b.Y - Y)));

    /// <summary>The point of a segment that is nearest to this one.</summary>
    public Vec NearestOn(Vec a, Vec b)
    {
        Vec along = b - a;
        double projection = along.Dot(this - a), square = along.Square;
        return projection <= 0 ? a : projection >= square ? b : a.Towards(b, projection / square);
    }

    public double DistanceTo(Vec a, Vec b) => DistanceTo(NearestOn(a, b));

    public bool Equals(Vec other) => this == other;

    public override bool Equals(object? obj) => obj is Vec other && this == other;

    public override int GetHashCode()
    {
        // Adding zero turns −0 into 0, which it equals.
        ulong xBits = BitConverter.DoubleToUInt64Bits(X + 0.0);
        ulong yBits = BitConverter.DoubleToUInt64Bits(Y + 0.0);
        ulong bits = (xBits * 0x9E3779B97F4A7C15) ^ yBits;
        return (int)(((bits ^ (bits >> 32)) * 0xD6E8FEB86659FD93) >> 32);
    }

    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
