using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Varignon.Web.Pictures;

/// <summary>Draws the problem's shapes: barriers, the enclosure, and the limits on the site.</summary>
internal static class BarrierLayer
{
    public static void Draw(Drawing drawing, Scenario scenario)
    {
        Problem problem = scenario.Problem;

        // On the globe, "far" must stay well on this side of it.
        double diameter = drawing.Projection.Extent.Diameter;
        double farthest = scenario.Projection is null ? double.MaxValue : Math.Max(1e6, diameter);
        double far = Math.Min(40 * diameter, farthest);
        Draw("barriers", problem.Barriers, Depth.Barriers, Theme.Barrier, "Barrier");
        if (problem.Enclosure.Count > 0)
        {
            DrawOutside(drawing, problem.Enclosure, far);
        }

        Draw("forbidden", problem.Forbidden, Depth.Regions, Theme.Forbidden, "No site here");
        Draw("within", problem.Within, Depth.Regions, Theme.Within, "The site must be in here");

        void Draw(string key, IReadOnlyList<Shape> shapes, Depth depth, Style style, string meaning)
        {
            foreach (var (index, shape) in shapes.Index())
            {
                if (shape is EndlessWall wall)
                {
                    DrawEndless(drawing, key, index, wall, far);
                    continue;
                }

                foreach (var part in Drawing.Parts(Geometry(shape)))
                {
                    bool isWall = part is LineString && depth == Depth.Barriers;
                    Style asLine = isWall ? Theme.Wall : style with { Fill = null, Hatched = false };
                    Style own = part is LineString ? asLine : style;
                    drawing.Add(key, depth, own, part, index);
                    drawing.AddLegend(key, own, isWall ? "Wall" : meaning);
                }
            }
        }
    }

    /// <summary>A shape as polygons and lines. An endless wall is as long as its passages are apart.</summary>
    public static NtsGeometry Geometry(Shape shape) => shape switch
    {
        Circle circle => new Point(circle.Center.ToCoordinate()).Buffer(circle.Radius, 48),
        EndlessWall wall => new LineString([.. wall.Positions().Select(Mapping.ToCoordinate)]),
        _ => ((Outline)shape).Geometry,
    };

    private static void DrawOutside(Drawing drawing, IReadOnlyList<Shape> enclosure, double far)
    {
        var polygons = enclosure.SelectMany(shape => Drawing.Parts(Geometry(shape))).OfType<Polygon>();
        var inside = OverlayNGRobust.Union(polygons.Select(GeometryFixer.Fix));
        Envelope world = drawing.Projection.Extent.ExpandedBy(inside?.EnvelopeInternal ?? new());
        world.ExpandBy(far);
        var holes = inside is null ? [] : Drawing.Parts(inside);
        GeometryCollection outside = new([GeometryFactory.Default.ToGeometry(world), .. holes]);
        drawing.Add("outside", Depth.Regions, Theme.Outside, outside);
        drawing.AddLegend("outside", Theme.Outside, "Outside the enclosure");
    }

    private static void DrawEndless(Drawing drawing, string key, int index, EndlessWall wall, double far)
    {
        var line = new LineSegment(wall.First.ToCoordinate(), wall.Second.ToCoordinate());
        double middle = line.ProjectionFactor(drawing.Projection.Extent.Centre);
        double halfLength = far / line.Length;
        LineString drawn = new([line.PointAlong(middle - halfLength), line.PointAlong(middle + halfLength)]);
        drawing.Add(key, Depth.Barriers, Theme.EndlessWall, drawn, index);
        drawing.AddLegend(key, Theme.EndlessWall, "Endless barrier");
        foreach (var passage in wall.Passages)
        {
            drawing.AddPin(key, passage, Symbols.Passage, "Passage");
            drawing.AddLegend(key, Symbols.Passage, "Passage");
        }
    }
}
