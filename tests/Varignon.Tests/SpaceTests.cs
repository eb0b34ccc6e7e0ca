using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Triangulate.Polygon;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Tests.Properties;

namespace Varignon.Tests;

public class SpaceTests
{
    [Fact]
    public void Sides_are_exact_where_plain_arithmetic_fails()
    {
        for (int i = 0; i < 24; i++)
        {
            for (int j = 0; j < 24; j++)
            {
                Vec p = new(0.5 + Math.ScaleB(i, -53), 0.5 + Math.ScaleB(j, -53));
                Assert.Equal(Math.Sign(j - i), Predicates.Side(p, new(12, 12), new(24, 24)));
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_barrier_triangles_cover_what_another_triangulator_finds(bool real) =>
        Campaign.Run(new() { Real = real, Polyhedral = true, Barriers = 12 }, 60, (problem, _) =>
        {
            var map = new MapShapes(problem.Barriers, [], problem.Forbidden, [], 0);
            var space = new FreeSpace(map, new(map.Extent.With(default(Vec)), 0), false, Workers.One);
            double barred = 0, all = 0;
            for (int t = 0; t < space.Mesh.Count; t++)
            {
                var corners = space.Mesh.Triangle(t);
                Assert.Equal(1, Predicates.Side(corners[0], corners[1], corners[2]));
                double area = Convex.Area(corners) / 2;
                all += area;
                barred += space.IsFree(t) ? 0 : area;
            }

            List<Geometry> polygons = [.. map.Barriers.Parts.Select(p => p.Geometry).OfType<Polygon>()];
            double expected = polygons.Count == 0
                ? 0
                : ConstrainedDelaunayTriangulator.Triangulate(OverlayNGRobust.Union(polygons)).Area;
            Check.Equal(expected, barred, "The barriers' area");
            Check.Equal(space.Frame.Bounds.Diagonal.X * space.Frame.Bounds.Diagonal.Y, all, "The frame's area");
        });
}
