using NetTopologySuite.Geometries;
using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>A problem's shapes of one kind, repaired.</summary>
internal sealed class ShapeLayer
{
    /// <summary>Valid polygons and lines, each with what messages call its shape.</summary>
    public List<(NtsGeometry Geometry, ShapeLabel Label)> Parts { get; } = [];

    public List<(Circle Circle, ShapeLabel Label)> Circles { get; } = [];

    public List<(EndlessWall Wall, ShapeLabel Label)> Endless { get; } = [];

    /// <summary>Whether the problem has shapes of this kind, even if repair left nothing of them.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The extent of the finite shapes.</summary>
    public Box Extent => Parts.Select(part => ExtentOf(part.Geometry))
        .Concat(Circles.Select(round => Frame.Extent(round.Circle)))
        .Aggregate(Box.Empty, (all, box) => all.With(box));

    /// <summary>The shapes that reach into a box, and all endless walls.</summary>
    public ShapeLayer Meeting(Box box)
    {
        NtsGeometry window = GeometryFactory.Default.ToGeometry(new(box.MinX, box.MaxX, box.MinY, box.MaxY));
        ShapeLayer near = new() { IsGiven = IsGiven };
        near.Parts.AddRange(Parts.Where(part => window.Intersects(part.Geometry)));
        near.Circles.AddRange(Circles.Where(round => box.Meets(Frame.Extent(round.Circle))));
        near.Endless.AddRange(Endless);
        return near;
    }

    private static Box ExtentOf(NtsGeometry geometry) =>
        geometry.EnvelopeInternal is { IsNull: false } e ? new(e.MinX, e.MinY, e.MaxX, e.MaxY) : Box.Empty;
}
