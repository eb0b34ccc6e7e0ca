using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Takes a user's geometry apart into valid polygons and lines.</summary>
internal static class Repair
{
    /// <summary>Beyond this, comparing every pair of sides is slower than the full check.</summary>
    private const int MostPlainSides = 40;

    /// <summary>Adds the parts, and returns what was wrong with the geometry, if anything.</summary>
    public static string? Split(NtsGeometry geometry, List<NtsGeometry> parts)
    {
        string? fault = null;
        switch (geometry)
        {
            case { IsEmpty: true }:
                break;
            case GeometryCollection collection:
                foreach (NtsGeometry part in collection.Geometries)
                {
                    fault = Split(part, parts) ?? fault;
                }

                break;
            case LineString { Length: 0 }:
                return "a line of no length";
            case Polygon polygon when FaultOf(polygon) is { } error:
                parts.AddRange(PolygonExtracter.GetPolygons(GeometryFixer.Fix(polygon)).Where(p => !p.IsEmpty));
                return error;
            default:
                parts.Add(geometry);
                break;
        }

        return fault;
    }

    /// <summary>What makes a polygon invalid; null if nothing does.</summary>
    private static string? FaultOf(Polygon polygon)
    {
        if (IsPlainlySimple(polygon))
        {
            return null;
        }

        return Validity.FaultOf(polygon);
    }

    /// <summary>Accepts most building footprints at a fraction of the cost of the full check.</summary>
    private static bool IsPlainlySimple(Polygon polygon)
    {
        CoordinateSequence ring = polygon.Shell.CoordinateSequence;
        int count = ring.Count - 1;
        if (polygon.NumInteriorRings > 0 || count is < 3 or > MostPlainSides)
        {
            return false;
        }

        Span<Vec> p = stackalloc Vec[count + 1];
        for (int k = 0; k <= count; k++)
        {
            p[k] = new(ring.GetX(k), ring.GetY(k));
        }

        for (int i = 0; i < count; i++)
        {
            Box box = Box.Of(p[i], p[i + 1]);
            for (int j = i + 2; j < (i == 0 ? count - 1 : count); j++)
            {
                if (box.Meets(Box.Of(p[j], p[j + 1]))
                    && Predicates.Side(p[i], p[i + 1], p[j]) * Predicates.Side(p[i], p[i + 1], p[j + 1]) <= 0
                    && Predicates.Side(p[j], p[j + 1], p[i]) * Predicates.Side(p[j], p[j + 1], p[i + 1]) <= 0)
                {
                    return false;
                }
            }
        }

        return count > 3 || Predicates.Side(p[0], p[1], p[2]) != 0;
    }
}
