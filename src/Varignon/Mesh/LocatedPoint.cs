using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>A point on one side of whatever it touches: exactly inside a free triangle, boundary included.</summary>
internal readonly record struct LocatedPoint(Vec At, int Triangle);
