namespace Varignon.IO.Layers.Drawings;

/// <summary>The paths of a drawing's lines and curves, in their own coordinates, with curves as short chords.</summary>
internal static class DxfTessellator
{
    /// <summary>An ellipse's ratio of axes, and the parameters at which it starts and ends.</summary>
    public const int AxisRatio = 40, StartParameter = 41, EndParameter = 42;

    private const int SplineDegree = 71, SplineKnot = 40, SplineWeight = 41;
    private const int HighestDegree = 11, ChordsPerSpan = 24;

    /// <summary>In radians.</summary>
    /// <remarks>Ends that are this close, as 2π is when written with six decimals, make a whole turn.</remarks>
    private const double WholeTurnTolerance = 1e-6;

    /// <summary>In radians.</summary>
    /// <remarks>An arc that ends where it starts, up to the rounding of its angles, is a whole turn too.</remarks>
    private const double NoTurnTolerance = 1e-9;

    public static bool IsCurve(Entity entity) => entity.Type is "ARC" or "CIRCLE" or "ELLIPSE" or "SPLINE";

    /// <summary>Null for an entity that is none of these. A closed path ends exactly where it starts.</summary>
    public static List<Point3>? PathOf(Entity entity)
    {
        switch (entity.Type)
        {
            case "LINE":
                return [entity.Point(Code.Point), entity.Point(Code.SecondPoint)];
            case "SOLID" or "TRACE":
                // The corners are listed in a zigzag, and a triangle has no fourth.
                int fourth = entity.Text(Code.FourthPoint) is null ? Code.ThirdPoint : Code.FourthPoint;
                int[] corners = [Code.Point, Code.SecondPoint, fourth, Code.ThirdPoint, Code.Point];
                return [.. corners.Select(entity.Point)];
            case "ARC" or "CIRCLE":
                double radius = entity.Number(Code.Radius);
                double start = double.DegreesToRadians(entity.Number(Code.StartAngle));
                double end = double.DegreesToRadians(entity.Number(Code.EndAngle, 360));
                return Ellipse(entity.Point(Code.Point), new(radius, 0), new(0, radius), start, end);
            case "ELLIPSE":
                var major = entity.Point(Code.SecondPoint);
                var minor = entity.Number(AxisRatio) * Transform3.OfPlane(entity.Extrusion).ZAxis.Cross(major);
                var (first, last) = (entity.Number(StartParameter), entity.Number(EndParameter, Math.Tau));
                return Ellipse(entity.Point(Code.Point), major, minor, first, last);
            case "SPLINE":
                return Spline(entity, SplineDegree, SplineWeight);
            default:
                return null;
        }
    }

    /// <summary>The points center + major cos t + minor sin t, as t rises from the start to the end.</summary>
    public static List<Point3> Ellipse(Point3 center, Point3 major, Point3 minor, double start, double end)
    {
        double sweep = (((end - start) % Math.Tau) + Math.Tau) % Math.Tau;
        bool whole = sweep is not (>= NoTurnTolerance and <= Math.Tau - WholeTurnTolerance);
        sweep = whole ? Math.Tau : sweep;
        int chords = Chords.Count(sweep);
        List<Point3> path = new(chords + 1);
        for (int k = 0; k <= chords; k++)
        {
            var (sin, cos) = Math.SinCos(start + (sweep * k / chords));
            path.Add(whole && k == chords ? path[0] : center + (cos * major) + (sin * minor));
        }

        return path;
    }

    /// <summary>A rational B-spline. Null for one that is given by fit points alone.</summary>
    public static List<Point3>? Spline(Entity entity, int degreeCode, int weightCode)
    {
        double[] knots = entity.Numbers(SplineKnot), weights = entity.Numbers(weightCode);
        double[] xs = entity.Numbers(Code.Point), ys = entity.Numbers(Code.Y), zs = entity.Numbers(Code.Z);
        int degree = (int)Math.Clamp(entity.Number(degreeCode), 0, HighestDegree + 1);
        bool complete = xs.Length > degree && ys.Length == xs.Length && knots.Length == xs.Length + degree + 1;
        if (degree is < 1 or > HighestDegree || !complete)
        {
            return null;
        }

        var controls = new (Point3 Weighted, double Weight)[xs.Length];
        for (int k = 0; k < xs.Length; k++)
        {
            double weight = weights.Length == xs.Length ? weights[k] : 1;
            controls[k] = (weight * new Point3(xs[k], ys[k], zs.Length == xs.Length ? zs[k] : 0), weight);
        }

        List<Point3> path = [];
        for (int span = degree; span < xs.Length; span++)
        {
            for (int step = path.Count == 0 ? 0 : 1; step <= ChordsPerSpan && knots[span + 1] > knots[span]; step++)
            {
                double t = double.Lerp(knots[span], knots[span + 1], (double)step / ChordsPerSpan);
                path.Add(DeBoor(controls[(span - degree)..(span + 1)], knots.AsSpan(span - degree), t));
            }
        }

        return path;
    }

    /// <summary>
    /// De Boor's algorithm on the control points of one span, which it overwrites, and the knots from theirs on.
    /// </summary>
    private static Point3 DeBoor((Point3 Weighted, double Weight)[] points, ReadOnlySpan<double> knots, double t)
    {
        int degree = points.Length - 1;
        for (int round = 1; round <= degree; round++)
        {
            for (int k = degree; k >= round; k--)
            {
                double share = (t - knots[k]) / (knots[degree + 1 + k - round] - knots[k]);
                var weighted = ((1 - share) * points[k - 1].Weighted) + (share * points[k].Weighted);
                points[k] = (weighted, double.Lerp(points[k - 1].Weight, points[k].Weight, share));
            }
        }

        return 1 / points[degree].Weight * points[degree].Weighted;
    }
}
