using Varignon.Mesh;

namespace Varignon.Solvers.Distances;

/// <summary>Where a trip starts or ends. Two are equal only if they are one object.</summary>
/// <param name="at">The place, in the user's coordinates.</param>
/// <param name="sides">The place in the mesh: none in a barrier, and one for each side of a wall.</param>
internal sealed class TripEnd(Position at, List<LocatedPoint> sides)
{
    public Position At => at;

    public List<LocatedPoint> Sides => sides;

    public bool IsFree => sides.Count > 0;

    public double StraightTo(TripEnd other) => double.Hypot(other.At.X - at.X, other.At.Y - at.Y);
}
