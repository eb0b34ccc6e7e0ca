using Microsoft.Data.Sqlite;
using Varignon.IO.Layers;

namespace Varignon.IO.Tests;

public sealed class GeoPackageTests : ReaderTest
{
    private const int LineString = 2, CircularString = 8, CompoundCurve = 9, CurvePolygon = 10, MultiSurface = 12;
    private const int Tin = 16, Triangle = 17;

    private static readonly byte[] Wall = Points(LineString, 0, 0, 3, 4);

    [Fact]
    public void A_view_is_a_layer()
    {
        string map = Package("SELECT fid, geom FROM shapes WHERE fid = 2", Points(LineString, 0, 0, 1, 0), Wall);
        Assert.Equal(5, BarriersOf(map + ":some").Single().Length);
        Assert.Equal(2, BarriersOf(map).Length);
    }

    [Theory]
    [InlineData("SELECT ST_Buffer(geom, 1) AS geom FROM shapes", "ST_Buffer")]
    [InlineData("WITH RECURSIVE n(k) AS (SELECT 1 UNION ALL SELECT k FROM n) SELECT max(k) AS geom FROM n", "too long")]
    public void A_view_that_cannot_be_run_is_refused(string view, string cause) =>
        Refuses(() => BarriersOf(Package(view, Wall) + ":some"), "m.gpkg:some is a view", cause);

    [Fact]
    public void Curves_become_chords_and_surfaces_polygons()
    {
        byte[] arc = Points(CircularString, 1, 0, 0, 1, -1, 0);
        byte[] halfDisc = Parts(CurvePolygon, Parts(CompoundCurve, arc, Points(LineString, -1, 0, 1, 0)));
        byte[] disc = Parts(CurvePolygon, Points(CircularString, 0, 0, 2, 0, 0, 0));
        byte[] triangle = [1, .. Integers(Triangle, 1), .. Points(LineString, 0, 0, 2, 0, 0, 2, 0, 0)[5..]];
        var shapes = BarriersOf(Package(null, Parts(MultiSurface, halfDisc), disc, Parts(Tin, triangle)));
        Assert.Equal([Math.PI / 2, Math.PI, 2], shapes.Select(shape => shape.Area), (a, b) => Math.Abs(a - b) < 0.005);
        AssertWarning("took 2 curves as short chords");
    }

    [Fact]
    public void An_arc_has_the_same_corners_in_both_directions()
    {
        byte[] forth = Points(CircularString, 0.1, 0.3, 2.7, 1.9, 3.1, -4);
        byte[] back = Points(CircularString, 3.1, -4, 2.7, 1.9, 0.1, 0.3);
        var arcs = BarriersOf(Package(null, forth, back));
        Assert.True(arcs[0].NumPoints > 3 && arcs[0].Reverse().EqualsExact(arcs[1]));
    }

    private static byte[] Integers(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];

    private static byte[] Points(int type, params double[] numbers) =>
        [1, .. Integers(type, numbers.Length / 2), .. numbers.SelectMany(BitConverter.GetBytes)];

    private static byte[] Parts(int type, params byte[][] parts) =>
        [1, .. Integers(type, parts.Length), .. parts.SelectMany(part => part)];

    /// <summary>The table "shapes", and perhaps the view "some".</summary>
    private string Package(string? view, params byte[][] geometries)
    {
        var rows = geometries.Select(wkb => $"(x'4750000100000000{Convert.ToHexString(wkb)}')");
        using var database = GeoPackageReader.Connect(PathOf("m.gpkg"));
        using var create = new SqliteCommand(
            $"""
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
            INSERT INTO gpkg_geometry_columns VALUES ('shapes', 'geom', 'GEOMETRY', 0), ('some', 'geom', 'GEOMETRY', 0);
            CREATE TABLE shapes (fid INTEGER PRIMARY KEY, geom);
            INSERT INTO shapes (geom) VALUES {string.Join(", ", rows)};
            {(view is null ? "" : $"CREATE VIEW some AS {view};")}
            """,
            database);
        create.ExecuteNonQuery();
        return PathOf("m.gpkg");
    }
}
