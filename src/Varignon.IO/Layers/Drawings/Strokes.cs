namespace Varignon.IO.Layers.Drawings;

/// <summary>The paths of a drawing's entities, in their own coordinates, with curves as short chords.</summary>
internal static class Strokes
{
    /// <summary>The angle that a chord spans at most. It then strays by less than 0.1% of the radius.</summary>
    private const double Step = Math.PI / 36;

    /// <summary>Null for an entity that is no line. A closed path ends exactly where it starts.</summary>
    public static List<Position>? Of(Entity entity, out bool curved)
    {
        curved = entity.Type is "ARC" or "CIRCLE" or "ELLIPSE" or "SPLINE";
        var (major, radius) = curved ? (entity.Point(11), entity.Number(40)) : default;
        switch (entity.Type)
        {
            case "LINE":
                return [entity.Point(10), entity.Point(11)];
            case "SOLID" or "TRACE":
                return [entity.Point(10), entity.Point(11), entity.Point(entity.Text(13) is null ? 12 : 13), entity.Point(12), entity.Point(10)];
            case "ARC" or "CIRCLE":
                return Ellipse(entity.Point(10), new(radius, 0), 1, double.DegreesToRadians(entity.Number(50)), double.DegreesToRadians(entity.Number(51, 360)));
            case "ELLIPSE":
                return Ellipse(entity.Point(10), major, Math.CopySign(radius, entity.Number(230, 1)), entity.Number(41), entity.Number(42, Math.Tau));
            case "LWPOLYLINE" or "POLYLINE" when !entity.Has(16 | 64):
                var corners = Corners(entity);
                curved = corners.Exists(corner => corner.Bulge != 0);
                return Polyline(corners, entity.Has(1));
            case "SPLINE":
                return Spline(entity);
            default:
                return null;
        }
    }

    private static List<Position> Ellipse(Position center, Position major, double ratio, double start, double end)
    {
        double sweep = (((end - start) % Math.Tau) + Math.Tau) % Math.Tau;
        bool whole = sweep is < 1e-9 or > Math.Tau - 1e-6;
        sweep = whole ? Math.Tau : sweep;
        int steps = (int)Math.Ceiling(sweep / Step);
        return [.. Enumerable.Range(0, steps + 1).Select(k =>
        {
            var (sin, cos) = Math.SinCos(start + (whole && k == steps ? 0 : sweep * k / steps));
            return new Position(center.X + (cos * major.X) - (sin * ratio * major.Y), center.Y + (cos * major.Y) + (sin * ratio * major.X));
        })];
    }

    private static List<(Position At, double Bulge)> Corners(Entity entity)
    {
        // The control points of a smoothed polyline's frame are not on it.
        List<(Position At, double Bulge)> corners = [.. entity.Parts.Where(vertex => !vertex.Has(16)).Select(vertex => (vertex.Point(10), vertex.Number(42)))];
        foreach (var (code, value) in entity.Type == "LWPOLYLINE" ? entity.Groups : [])
        {
            if (code == 10)
            {
                corners.Add((new(entity.Parse(value), 0), 0));
            }
            else if (code is 20 or 42 && corners is [.., var (at, bulge)])
            {
                corners[^1] = code == 20 ? (at with { Y = entity.Parse(value) }, bulge) : (at, entity.Parse(value));
            }
        }

        return corners;
    }

    /// <summary>A bulge is the tangent of a quarter of the angle through which the arc to the next corner turns.</summary>
    private static List<Position> Polyline(List<(Position At, double Bulge)> corners, bool closed)
    {
        List<Position> path = [.. corners.Take(1).Select(corner => corner.At)];
        for (int k = 0; k < corners.Count - (closed ? 0 : 1); k++)
        {
            var ((a, bulge), b) = (corners[k], corners[(k + 1) % corners.Count].At);
            double sweep = 4 * Math.Atan(bulge);
            for (int step = 1, steps = (int)Math.Ceiling(Math.Abs(sweep) / Step); step < steps; step++)
            {
                double part = sweep * step / steps, length = Math.Sin(part / 2) / Math.Sin(sweep / 2);
                var (sin, cos) = Math.SinCos((part - sweep) / 2);
                path.Add(new(a.X + (length * ((cos * (b.X - a.X)) - (sin * (b.Y - a.Y)))), a.Y + (length * ((sin * (b.X - a.X)) + (cos * (b.Y - a.Y))))));
            }

            path.Add(b);
        }

        return path;
    }

    /// <summary>De Boor's algorithm at 24 places in each span. Null for a spline that is given by fit points alone.</summary>
    private static List<Position>? Spline(Entity entity)
    {
        double[] knots = entity.Numbers(40), xs = entity.Numbers(10), ys = entity.Numbers(20), weights = entity.Numbers(41);
        int degree = (int)Math.Clamp(entity.Number(71), 0, 99);
        if (degree is < 1 or > 11 || xs.Length <= degree || ys.Length != xs.Length || knots.Length != xs.Length + degree + 1)
        {
            return null;
        }

        List<Position> path = [];
        for (int span = degree; span < xs.Length; span++)
        {
            for (int step = path.Count == 0 ? 0 : 1; step <= 24 && knots[span + 1] > knots[span]; step++)
            {
                double t = double.Lerp(knots[span], knots[span + 1], step / 24.0), weight = Blend(span, t, Weight);
                path.Add(new(Blend(span, t, k => xs[k] * Weight(k)) / weight, Blend(span, t, k => ys[k] * Weight(k)) / weight));
            }
        }

        return path;

        double Weight(int k) => weights.Length == xs.Length ? weights[k] : 1;

        double Blend(int span, double t, Func<int, double> control)
        {
            double[] values = [.. Enumerable.Range(span - degree, degree + 1).Select(control)];
            for (int round = 1; round <= degree; round++)
            {
                for (int k = degree; k >= round; k--)
                {
                    double low = knots[span - degree + k];
                    values[k] = double.Lerp(values[k - 1], values[k], (t - low) / (knots[span + 1 + k - round] - low));
                }
            }

            return values[degree];
        }
    }
}
