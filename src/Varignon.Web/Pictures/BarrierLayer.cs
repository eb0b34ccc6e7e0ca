using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Varignon.Web.Pictures;

/// <summary>Draws what the problem puts on the ground: barriers, the enclosure, and the limits on the site.</summary>
internal static class BarrierLayer
{
    public static void Draw(Drawing drawing, Scenario scenario)
    {
        Problem problem = scenario.Problem;

        // On the globe, "far" must stay well on this side of it.
        double far = Math.Min(40 * drawing.DisplayProjection.Extent.Diameter, scenario.Projection is null ? double.MaxValue : Math.Max(1e6, drawing.DisplayProjection.Extent.Diameter));
        Draw("barriers", problem.Barriers, Depth.Barriers, Theme.Barrier, "Barrier");
        if (problem.Enclosure.Count > 0)
        {
            var inside = OverlayNGRobust.Union(problem.Enclosure.SelectMany(shape => Drawing.Parts(Geometry(shape))).OfType<Polygon>().Select(GeometryFixer.Fix));
            Envelope world = drawing.DisplayProjection.Extent.ExpandedBy(inside?.EnvelopeInternal ?? new());
            world.ExpandBy(far);
            NtsGeometry[] rings = [GeometryFactory.Default.ToGeometry(world), .. inside is null ? [] : Drawing.Parts(inside)];
            drawing.Add("outside", Depth.Regions, Theme.Outside, new GeometryCollection(rings));
            drawing.Explain("outside", Theme.Outside, "Outside the enclosure");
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
                    Style own = isWall ? Theme.Wall : part is LineString ? style with { Fill = null, Hatched = false } : style;
                    drawing.Add(key, depth, own, part, index);
                    drawing.Explain(key, own, isWall ? "Wall" : meaning);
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

    private static void DrawEndless(Drawing drawing, string key, int index, EndlessWall wall, double far)
    {
        var line = new LineSegment(wall.First.ToCoordinate(), wall.Second.ToCoordinate());
        double middle = line.ProjectionFactor(drawing.DisplayProjection.Extent.Centre), reach = far / line.Length;
        drawing.Add(key, Depth.Barriers, Theme.EndlessWall, new LineString([line.PointAlong(middle - reach), line.PointAlong(middle + reach)]), index);
        drawing.Explain(key, Theme.EndlessWall, "Endless barrier");
        foreach (var passage in wall.Passages)
        {
            drawing.Pin(key, passage, Theme.Passage, "Passage");
            drawing.Explain(key, Theme.Passage, "Passage");
        }
    }
}
