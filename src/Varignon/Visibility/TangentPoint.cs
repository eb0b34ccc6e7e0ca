using Varignon.Numerics;

namespace Varignon.Visibility;

/// <summary>A straight line from the source that touches an arc.</summary>
/// <param name="Arc">The arc's number.</param>
/// <param name="Angle">Where on the arc.</param>
/// <param name="Turn">1 if the line goes on anticlockwise round the arc, −1 if clockwise.</param>
/// <param name="Length">The line's length.</param>
/// <param name="From">Where the line starts.</param>
internal readonly record struct TangentPoint(int Arc, double Angle, int Turn, double Length, Vec From);
