using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>All that a triangulation and its tangent graph depend on.</summary>
/// <param name="Shapes">The shapes that can matter.</param>
/// <param name="Points">The extent of the points between which trips are measured.</param>
/// <param name="Reach">How far the frame extends, in multiples of the data's radius.</param>
/// <param name="ExactCircles">Whether paths follow arcs, or polygons that stand in for them.</param>
internal sealed record GraphRecipe(MapShapes Shapes, Box Points, double Reach, bool ExactCircles)
{
    public Box Extent => Shapes.Extent.With(Points);

    public Frame Frame => new(Extent, Reach);

    /// <summary>The graph. With links it serves only the given gauges.</summary>
    public TangentGraph Build(Gauge[] gauges, Workers workers) =>
        new(new FreeSpace(Shapes, Frame, ExactCircles, workers), workers, gauges);
}
