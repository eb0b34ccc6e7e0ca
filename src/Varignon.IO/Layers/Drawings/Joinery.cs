using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Noding;
using NetTopologySuite.Noding.Snap;
using NetTopologySuite.Operation.Polygonize;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Drawings;

/// <summary>Makes of a drawing's lines what the draughtsman saw: walls that meet, and rooms.</summary>
internal static class Joinery
{
    /// <summary>Closes the gaps that rounding leaves where lines meet, through which travel would leak. For regions, lines that enclose an area become that area.</summary>
    public static List<Feature> Join(List<Feature> features, bool regions, string name, List<string> warnings)
    {
        var drawn = features.FindAll(feature => feature.Geometry is LineString or Polygon);
        var extent = new Envelope();
        drawn.ForEach(feature => extent.ExpandToInclude(feature.Geometry!.EnvelopeInternal));
        if (drawn.Count == 0)
        {
            return features;
        }

        var noder = new SnappingNoder(Math.Max(1e-8 * extent.Diameter, 1e-14 * (Math.Abs(extent.MinX) + Math.Abs(extent.MinY))));
        noder.ComputeNodes([.. drawn.Select((feature, k) => new NodedSegmentString(feature.Geometry!.Coordinates, k))]);
        var pieces = noder.GetNodedSubstrings().Where(piece => piece.Count > 1).ToLookup(piece => (int)piece.Context, piece => piece.Coordinates);
        List<Feature> joined = [.. features.Where(feature => feature.Geometry is Point)];
        for (int k = 0; k < drawn.Count; k++)
        {
            var path = CoordinateArrays.RemoveRepeatedPoints([.. pieces[k].SelectMany(piece => piece)]);
            if (path.Length > 3 && path[0].Equals2D(path[^1]))
            {
                joined.Add(drawn[k] with { Geometry = new Polygon(new LinearRing(path)) });
            }
            else if (path.Length > 1 && !regions)
            {
                joined.Add(drawn[k] with { Geometry = new LineString(path) });
            }
        }

        if (regions && drawn.Exists(feature => feature.Geometry is LineString))
        {
            var rooms = new Polygonizer();
            rooms.Add([.. pieces.SelectMany(group => group).Select(piece => new LineString(piece).Normalized()).Distinct()]);
            joined.AddRange(rooms.GetPolygons().Select((room, k) => new Feature(Invariant($"enclosed area {k}"), room, [])));
            if (rooms.GetDangles().Count + rooms.GetCutEdges().Count is > 0 and var loose)
            {
                warnings.Add($"{name}: skipped {Wording.Count(loose, "line")} that enclose no area.");
            }
        }

        return joined;
    }

    /// <summary>A closed polyline is a solid thing, such as a machine, unless most of the demand is inside it. Then it is the wall around a room.</summary>
    public static void OpenRooms(List<Shape> shapes, IReadOnlyList<Demand> demand, List<string> warnings)
    {
        var extent = new Envelope();
        foreach (var point in demand)
        {
            extent.ExpandToInclude(point.At.X, point.At.Y);
        }

        for (int k = 0; k < shapes.Count && demand.Count > 1; k++)
        {
            if (shapes[k] is Outline { Geometry: Polygon polygon } && polygon.EnvelopeInternal.Intersects(extent) && PreparedGeometryFactory.Prepare(polygon) is var room
                && 2 * demand.Count(d => polygon.EnvelopeInternal.Contains(d.At.X, d.At.Y) && room.Intersects(new Point(d.At.ToCoordinate()))) > demand.Count)
            {
                warnings.Add($"{shapes[k].Name} holds most of the demand, so it is taken as a wall and not as a solid.");
                shapes[k] = new Outline(new LineString(polygon.Coordinates), shapes[k].Name);
            }
        }
    }
}
