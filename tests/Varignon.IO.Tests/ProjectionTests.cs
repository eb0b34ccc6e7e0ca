using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class ProjectionTests : InFolder
{
    public static TheoryData<double, double> Centers =>
        new() { { -84, 45 }, { 0, 0 }, { 179.99, -17 }, { -180, 65 }, { 30, 90 }, { -100, -89.9 } };

    [Theory]
    [MemberData(nameof(Centers))]
    public void A_round_trip_through_degrees_moves_a_site_by_less_than_ten_nanometres(double longitude, double latitude)
    {
        var map = new LocalProjection(new(longitude, latitude));
        var random = new Random(1);
        for (int round = 0; round < 5000; round++)
        {
            double reach = Math.Pow(10, 6.3 * random.NextDouble()), angle = 7 * random.NextDouble();
            var site = new Position(reach * Math.Cos(angle), reach * Math.Sin(angle));
            Assert.InRange(map.Forward(map.Inverse(site)).DistanceTo(site), 0, 1e-8);
        }
    }

    // The lengths are geodesics on WGS 84, computed with PROJ's geod.
    [Theory]
    [InlineData(24.94, 60.17, 24.95, 60.18, 1244.7557)]
    [InlineData(-84, 45, -73, 41, 999826.9195)]
    [InlineData(179.5, -17, -179, -16, 194659.6580)]
    [InlineData(10, 89, -160, 88, 333947.5095)]
    public void Distances_from_the_center_are_geodesic_to_a_part_in_a_million(
        double lon0, double lat0, double lon, double lat, double metres) =>
        Assert.Equal(
            metres, new LocalProjection(new(lon0, lat0)).Forward(new(lon, lat)).DistanceTo(default), 1e-6 * metres);

    [Theory]
    [MemberData(nameof(Centers))]
    public void The_stated_scale_error_is_the_largest_and_is_nearly_reached(double longitude, double latitude)
    {
        var map = new LocalProjection(new(longitude, latitude));
        foreach (double reach in new[] { 5e4, 1.5e6, 5e6, LocalProjection.MaximumReach })
        {
            var random = new Random(2);
            double worst = Enumerable.Range(0, 2000).Max(_ =>
            {
                var (at, step) = (Math.SinCos(7 * random.NextDouble()), Math.SinCos(7 * random.NextDouble()));
                Position a = new(reach * at.Cos, reach * at.Sin), b = new(a.X + step.Cos, a.Y + step.Sin);
                return Math.Abs((1 / InSpace(map.Inverse(a)).Distance3D(InSpace(map.Inverse(b)))) - 1);
            });
            Assert.InRange(worst / LocalProjection.ScaleError(reach), 0.95, 1);
        }
    }

    [Fact]
    public void Data_across_the_180th_meridian_stays_together_with_north_up()
    {
        var scenario = ProblemFile.Parse("""
            {"crs": "EPSG:4326", "demand": [{"at": [179.9, 0]}, {"at": [-179.9, 0]},
                {"at": [180, 0.1]}, {"at": [-180, -0.1]}],
             "barriers": "LINESTRING (179.95 0.05, -179.95 0.05)"}
            """);

        Assert.Equal(
            [(-11132, 0), (11132, 0), (0, 11057), (0, -11057)],
            scenario.Problem.Demand.Select(d => ((int)Math.Round(d.At.X), (int)Math.Round(d.At.Y))));
        var wall = ((Outline)scenario.Problem.Barriers[0]).Geometry;
        Assert.Equal(11132, wall.Length, 1.0);
        Assert.Equal(0.1, scenario.FromPlane(wall).Length, 1e-9);
        Assert.Equal("m", scenario.Problem.Unit);
    }

    [Fact]
    public void A_wall_that_ends_on_an_edge_still_touches_it_when_projected()
    {
        var problem = ProblemFile.Parse("""
            {"crs": "EPSG:4326", "demand": [{"at": [10, 49]}],
                "barriers": ["LINESTRING (10 50, 10.01 50)", "LINESTRING (10.003 50, 10.003 49.99)",
                "LINESTRING (10.007 50, 10.007 50.01)"]}
            """).Problem;
        Assert.All(
            problem.Barriers.Skip(1),
            wall => Assert.True(((Outline)wall).Geometry.Touches(((Outline)problem.Barriers[0]).Geometry)));
    }

    [Fact]
    public void A_long_edge_follows_its_parallel_and_a_long_route_its_curve()
    {
        var scenario = ProblemFile.Parse(
            """{"crs": "EPSG:4326", "demand": [{"at": [-100, 48]}], "barriers": "LINESTRING (-110 49, -90 49)"}""");
        var onParallel = new Point(scenario.ToPlane(new(-101.3, 49)).ToCoordinate());
        Assert.InRange(((Outline)scenario.Problem.Barriers[0]).Geometry.Distance(onParallel), 0, 10);
        var route = scenario.FromPlane(new LineString([new(-7e5, 1e5), new(7e5, 1e5)]));
        Assert.InRange(
            route.Distance(new Point(scenario.FromPlane(new Position(12345, 1e5)).ToCoordinate())), 0, 0.001);
    }

    [Fact]
    public void Web_Mercator_is_solved_in_true_metres_and_other_files_are_brought_to_it()
    {
        string towns = Write("t.geojson", """
            {"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::3857"}}, "type": "Point",
            "coordinates": [0, 8399737.889818]}
            """);
        string wallFile = Write("w.geojson", """{"type": "LineString", "coordinates": [[0, 60], [0.01, 60]]}""");
        var scenario = new ProblemSpec { DemandFile = towns, Barriers = [new("", null, wallFile)] }.Load();
        var wall = ((Outline)scenario.Problem.Barriers[0]).Geometry;

        Assert.Equal("EPSG:3857", scenario.Crs);
        Assert.Equal(558.0, wall.Coordinates[^1].X, 0.01);
        Assert.Equal(1113.195, scenario.FromPlane(wall).Length, 0.001);
    }

    [Theory]
    [InlineData("lon,lat\n1,2", 7, false, "EPSG:4326", "scale error")]
    [InlineData("lon,lat\n1,2", 7, true, "EPSG:4326", "scale error")]
    [InlineData("x,y\n1,2", 3, false, "EPSG:4326", "t.csv names no coordinate system")]
    [InlineData("x,y\n1,2", 3, true, "planar", "w.geojson is taken as planar")]
    [InlineData("x,y\n1,2", 3000, false, null, "use --crs planar")]
    [InlineData("lon,lat\n1,2", 3000, true, null, "t.csv is in longitude and latitude, but")]
    [InlineData("lon,lat\n1,95", 3, false, null, "(1, 95) is no position in longitude and latitude")]
    [InlineData("lon,lat\n1,2", 170, false, "EPSG:4326", "too far from the demand to matter")]
    [InlineData("lon,lat\n10,0\n120,0\n-120,0", 3, false, null, "more than 10,000 km")]
    public void The_system_is_inferred_with_a_warning_or_refused(
        string table, int wallEnd, bool problemFile, string? crs, string message)
    {
        var spec = new ProblemSpec
        {
            ProblemFile = problemFile ? "p.json" : null,
            DemandFile = Write("t.csv", table),
            Barriers = [new("", null, Write("w.geojson", $$"""
                {"type": "LineString", "coordinates": [[0, 0], [{{wallEnd}}, 0]]}
                """))],
        };
        if (crs is null)
        {
            Refuses(() => spec.Load(), message);
            return;
        }

        var scenario = spec.Load();
        Assert.Equal(crs, scenario.Crs);
        Assert.Contains(message, scenario.Warnings[0], StringComparison.Ordinal);
    }

    private static CoordinateZ InSpace(Position degrees)
    {
        const double E2 = 0.0066943799901413;
        var lon = Math.SinCos(double.DegreesToRadians(degrees.X));
        var lat = Math.SinCos(double.DegreesToRadians(degrees.Y));
        double normal = 6378137 / Math.Sqrt(1 - (E2 * lat.Sin * lat.Sin));
        return new(normal * lat.Cos * lon.Cos, normal * lat.Cos * lon.Sin, normal * (1 - E2) * lat.Sin);
    }
}
