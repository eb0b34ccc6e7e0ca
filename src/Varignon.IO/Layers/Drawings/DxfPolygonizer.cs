using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using NetTopologySuite.Operation.Polygonize;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Drawings;

/// <summary>Snaps a drawing's lines together, and finds the rooms that they enclose.</summary>
internal static class DxfPolygonizer
{
    /// <summary>
    /// Lines are joined across this share of the drawing's size: more than rounding, less than any door.
    /// </summary>
    private const double SnapShareOfSize = 1e-8;

    /// <summary>Far from the origin, rounding grows with the coordinates.</summary>
    /// <remarks>This is some fifty units in their last place.</remarks>
    private const double SnapShareOfOffset = 1e-14;

    public static bool IsRing(Coordinate[] path) => path.Length > 3 && path[0].Equals2D(path[^1]);

    /// <summary>A geometry's lines and rings.</summary>
    public static List<Coordinate[]> Paths(NtsGeometry geometry) =>
        [.. LinearComponentExtracter.GetLines(geometry).Where(line => !line.IsEmpty).Select(line => line.Coordinates)];

    /// <summary>Closes the gaps that rounding leaves where lines meet, through which travel would leak.</summary>
    /// <remarks>For regions, lines that enclose an area become that area.</remarks>
    public static List<Feature> Join(List<Feature> features, bool regions, string name, List<Notice> warnings)
    {
        var drawn = features.FindAll(feature => feature.Geometry is not Point);
        if (drawn.Count == 0)
        {
            return features;
        }

        double tolerance = SnapTolerance(drawn);
        var pathsByFeature = drawn.ConvertAll(feature => Paths(feature.Geometry!));
        var pieces = SnapAndSplit(pathsByFeature.SelectMany(paths => paths), tolerance);

        var joined = features.FindAll(feature => feature.Geometry is Point);
        List<Coordinate[]> linework = [];
        foreach (var (feature, paths) in drawn.Zip(pathsByFeature))
        {
            var snapped = paths.ConvertAll(path => Concatenate(pieces[path]));
            var geometry = Rebuild(feature.Geometry!, snapped, tolerance);
            if (geometry is IPolygonal || (geometry is not null && !regions))
            {
                joined.Add(feature with { Geometry = geometry });
            }

            // The holes of a filled area are not rooms.
            if (feature.Geometry is not MultiPolygon)
            {
                linework.AddRange(pieces[paths[0]]);
            }
        }

        if (regions && drawn.Exists(feature => feature.Geometry is LineString))
        {
            joined.AddRange(EnclosedAreas(linework, name, warnings));
        }

        return joined;
    }

    /// <summary>A closed polyline is solid, like a machine, unless it holds most of the demand.</summary>
    /// <remarks>Then it is a room's wall.</remarks>
    public static void OpenRooms(List<Shape> shapes, IReadOnlyList<Demand> demand, List<Notice> warnings)
    {
        var extent = new Envelope();
        foreach (var point in demand)
        {
            extent.ExpandToInclude(point.At.X, point.At.Y);
        }

        for (int k = 0; k < shapes.Count && demand.Count > 1; k++)
        {
            if (shapes[k] is Outline { Geometry: Polygon polygon }
                && polygon.EnvelopeInternal.Intersects(extent)
                && HoldsMost(polygon, demand))
            {
                string? name = shapes[k].Name;
                warnings.Add(new(
                    NoticeCodes.TakenAsWall,
                    $"{name} holds most of the demand, so it is taken as a wall and not as a solid."));
                shapes[k] = new Outline(new LineString(polygon.Coordinates), name);
            }
        }
    }

    /// <summary>Each path's pieces, in order, between the places where it meets others.</summary>
    private static ILookup<Coordinate[], Coordinate[]> SnapAndSplit(IEnumerable<Coordinate[]> paths, double tolerance)
    {
        var noder = new SnappingNoder(tolerance);
        noder.ComputeNodes([.. paths.Select(path => new NodedSegmentString(path, path))]);
        var pieces = noder.GetNodedSubstrings().Where(piece => piece.Count > 1);
        return pieces.ToLookup(piece => (Coordinate[])piece.Context, piece => piece.Coordinates);
    }

    private static Coordinate[] Concatenate(IEnumerable<Coordinate[]> pieces) =>
        CoordinateArrays.RemoveRepeatedPoints([.. pieces.SelectMany(piece => piece)]);

    private static bool HoldsMost(Polygon polygon, IReadOnlyList<Demand> demand)
    {
        var prepared = PreparedGeometryFactory.Prepare(polygon);
        var nearby = demand.Select(point => point.At.ToCoordinate()).Where(polygon.EnvelopeInternal.Contains);
        return 2 * nearby.Count(at => prepared.Intersects(new Point(at))) > demand.Count;
    }

    private static double SnapTolerance(List<Feature> features)
    {
        var extent = new Envelope();
        features.ForEach(feature => extent.ExpandToInclude(feature.Geometry!.EnvelopeInternal));
        double offset = Math.Abs(extent.MinX) + Math.Abs(extent.MinY);
        return Math.Max(SnapShareOfSize * extent.Diameter, SnapShareOfOffset * offset);
    }

    /// <summary>A geometry from its snapped paths; null if nothing is left.</summary>
    /// <remarks>An area that is seen edge-on becomes a wall.</remarks>
    private static NtsGeometry? Rebuild(NtsGeometry original, List<Coordinate[]> paths, double tolerance)
    {
        if (paths.TrueForAll(path => !IsRing(path) || IsFlat(path, tolerance)))
        {
            var walls = new GeometryBuilder().Lines(paths);
            return walls.Count switch { 0 => null, 1 => walls[0], _ => walls };
        }

        return original is MultiPolygon
            ? new MultiPolygon(new GeometryBuilder().Polygons(paths, FillRule.EvenOdd))
            : new Polygon(new LinearRing(paths[0]));
    }

    /// <summary>The hull is needed as well, since the two halves of a bow tie cancel in a ring's area.</summary>
    private static bool IsFlat(Coordinate[] ring, double tolerance)
    {
        var line = new LineString(ring);
        double sliver = tolerance * line.Length;
        return Area.OfRing(ring) <= sliver && line.ConvexHull().Area <= sliver;
    }

    private static IEnumerable<Feature> EnclosedAreas(List<Coordinate[]> linework, string name, List<Notice> warnings)
    {
        var polygonizer = new Polygonizer();
        polygonizer.Add([.. linework.Select(piece => new LineString(piece).Normalized()).Distinct()]);
        int loose = polygonizer.GetDangles().Count + polygonizer.GetCutEdges().Count;
        if (loose > 0)
        {
            warnings.Add(new(
                NoticeCodes.FeaturesSkipped,
                $"{name}: skipped {Wording.Count(loose, "line")} that enclose no area."));
        }

        return polygonizer.GetPolygons().Select((area, k) => new Feature(Invariant($"enclosed area {k}"), area));
    }
}
