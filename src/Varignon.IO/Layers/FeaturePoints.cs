using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.LinearReferencing;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>The points at which a feature counts, as demand or as existing sites.</summary>
/// <param name="Source">Whether they are its own points, the middle of its line, or a point inside its polygon.</param>
/// <param name="Positions">At least one.</param>
internal sealed record FeaturePoints(Dimension Source, Position[] Positions)
{
    /// <summary>Beyond this, the products in the search for an inner point overflow.</summary>
    private const double LargestCoordinate = 1e100;

    /// <summary>A pin that comes with an outline stands for the feature. Null if a coordinate is unusable.</summary>
    public static FeaturePoints? Of(NtsGeometry geometry)
    {
        if (Points(geometry) is [_, ..] points)
        {
            return new(Dimension.Point, [.. points.Select(point => point.Coordinate.ToPosition())]);
        }

        if (!Array.TrueForAll(geometry.Coordinates, at => Math.Abs(at.X) + Math.Abs(at.Y) < LargestCoordinate))
        {
            return null;
        }

        if (PolygonExtracter.GetPolygons(geometry).Any(polygon => !polygon.IsEmpty))
        {
            return new(Dimension.Surface, [geometry.InteriorPoint.Coordinate.ToPosition()]);
        }

        var lines = geometry.Factory.BuildGeometry(LineStringExtracter.GetLines(geometry).Where(line => !line.IsEmpty));
        return new(Dimension.Curve, [new LengthIndexedLine(lines).ExtractPoint(lines.Length / 2).ToPosition()]);
    }

    public static bool HasPoints(NtsGeometry geometry) => Points(geometry).Count > 0;

    /// <summary>The lines and polygons of a geometry that also has points.</summary>
    public static NtsGeometry WithoutPoints(NtsGeometry geometry) => geometry is GeometryCollection parts
        ? new GeometryCollection([.. parts.Geometries.Where(part => part is not IPuntal).Select(WithoutPoints)])
        : geometry;

    private static List<NtsGeometry> Points(NtsGeometry geometry) =>
        [.. PointExtracter.GetPoints(geometry).Where(point => !point.IsEmpty)];
}
