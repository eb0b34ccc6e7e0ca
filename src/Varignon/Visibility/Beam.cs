using Varignon.Numerics;

namespace Varignon.Visibility;

/// <summary>The rays that reach a triangle, between two unit directions less than half a turn apart.</summary>
/// <param name="Right">The first direction; zero if the source is in the triangle and sees all of it.</param>
/// <param name="Left">The last direction.</param>
/// <param name="Stop">The arc that ends the rays inside the triangle, or −1.</param>
internal readonly record struct Beam(Vec Right, Vec Left, int Stop);
