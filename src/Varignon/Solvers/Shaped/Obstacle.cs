using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

internal enum ObstacleKind
{
    Barrier,
    Forbidden,
    Within,
    Demand,
}

/// <summary>A point or a segment, widened by a radius, that a facility's shape must not overlap.</summary>
internal sealed record Obstacle(Vec[] Points, double Radius, ObstacleKind Kind, int Origin = -1)
{
    /// <summary>For each convex piece of the shape: the sites at which it would touch the points.</summary>
    /// <remarks>Demand may not lie in a hole either, since no trip could come out.</remarks>
    public IEnumerable<Vec[]> MinkowskiDifferences(FacilityShape body)
    {
        Vec[][] pieces = Kind == ObstacleKind.Demand ? body.Solid : body.Pieces;
        return pieces.Select(piece => Convex.Hull(Points.SelectMany(p => piece.Select(q => p - q))));
    }
}
