using NetTopologySuite.Geometries;
using Varignon.Mesh;

namespace Varignon.Tests;

/// <summary>A rectangle of 10 by 4 whose hole, of area 12, touches its first side to within rounding.</summary>
/// <remarks>Turned by some angles, it makes NetTopologySuite's check of validity throw.</remarks>
public class RepairTests
{
    private const string Turned = """
        POLYGON (
          (1.5597727412132167 1.2518422407668657, -6.239090964852867 -5.007368963067463,
           -3.7354064833191356 -8.126914445493895, 4.063457222746948 -1.8677032416595678,
           1.5597727412132167 1.2518422407668657),
          (0.7798863706066084 0.6259211203834328, -3.5814412330959606 -6.721106954503854,
           2.6576497317569068 -1.7137379914363922, 0.7798863706066084 0.6259211203834328))
        """;

    [Fact]
    public void Travel_goes_round_a_barrier_whose_hole_touches_its_outline_within_rounding()
    {
        var barrier = (Outline)Shape.Parse(Turned);
        Coordinate[] corners = barrier.Geometry.Coordinates;
        Problem problem = new([new(corners[0].X, corners[0].Y), new(corners[2].X, corners[2].Y)])
        {
            Barriers = [barrier],
        };
        var solution = Solver.Solve(problem, new() { Threads = 1 });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(10 + 4, solution.Value!.Value, 1e-7);
    }

    [Fact]
    public void A_polygon_whose_rings_touch_keeps_its_area_at_every_angle()
    {
        Random random = new(70991);
        for (int k = 0; k < 2000; k++)
        {
            var (sin, cos) = Math.SinCos(Math.Tau * random.NextDouble());
            LinearRing Ring(params (double X, double Y)[] corners) => new([.. corners
                .Append(corners[0])
                .Select(p => new Coordinate((cos * p.X) - (sin * p.Y), (sin * p.X) + (cos * p.Y)))]);
            Polygon polygon = new(Ring((-2, 0), (8, 0), (8, 4), (-2, 4)), [Ring((-1, 0), (7, 3), (-1, 3))]);
            List<Geometry> parts = [];
            Repair.Split(polygon, parts);
            Assert.Equal(40 - 12, parts.Sum(part => part.Area), 1e-9);
        }
    }
}
