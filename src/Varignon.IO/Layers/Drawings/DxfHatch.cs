namespace Varignon.IO.Layers.Drawings;

/// <summary>The boundaries of a hatch, in its own plane.</summary>
/// <param name="Loops">Closed paths.</param>
/// <param name="Rule">Which of them are holes.</param>
/// <param name="IsCurved">Whether any has chords in place of a curve.</param>
internal sealed record DxfHatch(List<List<Point3>> Loops, FillRule Rule, bool IsCurved)
{
    private const int BoundaryType = 92, EdgeType = 72, Counterclockwise = 73, Style = 75;
    private const int SplineDegree = 94, SplineWeight = 42;
    private const int PolylineFlag = 2, TextBoxFlag = 8;
    private const int LineEdge = 1, ArcEdge = 2, EllipseEdge = 3, SplineEdge = 4;

    /// <summary>Null for any other entity, and if it has no boundary or one that cannot be followed.</summary>
    public static DxfHatch? Of(Entity hatch)
    {
        if (hatch.Type != "HATCH")
        {
            return null;
        }

        List<List<Point3>> loops = [];
        bool curved = false;

        // The gap that is left for a label is no hole in the thing that is hatched.
        foreach (var boundary in hatch.Runs(BoundaryType, Style).Where(run => !run.HasFlag(TextBoxFlag, BoundaryType)))
        {
            if (boundary.HasFlag(PolylineFlag, BoundaryType))
            {
                var polyline = DxfPolyline.OfHatchBoundary(boundary);
                curved |= polyline.IsCurved;
                loops.Add(polyline.Path);
                continue;
            }

            var edges = boundary.Runs(EdgeType);
            var paths = edges.Select(PathOf).OfType<List<Point3>>().Where(path => path.Count > 1).ToList();
            if (paths.Count < edges.Count || paths.Count == 0)
            {
                return null;
            }

            curved |= edges.Exists(edge => edge.Number(EdgeType) != LineEdge);
            loops.Add(Chain(paths));
        }

        var rule = hatch.Number(Style) switch { 1 => FillRule.OuterBand, 2 => FillRule.Solid, _ => FillRule.EvenOdd };
        var elevation = new Point3(0, 0, hatch.Number(Code.Z));
        var raised = loops.ConvertAll(loop => loop.ConvertAll(at => at + elevation));
        return loops.Count == 0 ? null : new(raised, rule, curved);
    }

    private static List<Point3>? PathOf(Entity edge) => edge.Number(EdgeType) switch
    {
        LineEdge => [edge.Point(Code.Point), edge.Point(Code.SecondPoint)],
        ArcEdge => Arc(edge, new(edge.Number(Code.Radius), 0), ratio: 1),
        EllipseEdge => Arc(edge, edge.Point(Code.SecondPoint), edge.Number(DxfTessellator.AxisRatio)),
        SplineEdge => DxfTessellator.Spline(edge, SplineDegree, SplineWeight),
        _ => null,
    };

    /// <summary>
    /// An edge gives true angles from the major axis, and counts them in the direction in which it runs.
    /// </summary>
    private static List<Point3> Arc(Entity edge, Point3 major, double ratio)
    {
        double direction = edge.Number(Counterclockwise, 1) == 0 ? -1 : 1;
        var minor = direction * ratio * new Point3(-major.Y, major.X);
        double start = Parameter(edge.Number(Code.StartAngle)), end = Parameter(edge.Number(Code.EndAngle, 360));
        return DxfTessellator.Ellipse(edge.Point(Code.Point), major, minor, start, end);

        double Parameter(double degrees)
        {
            var (sin, cos) = double.SinCosPi(degrees / 180);
            return Math.Atan2(sin, ratio * cos);
        }
    }

    /// <summary>Joins the edges into a closed path. Programs write some of them backwards, or out of order.</summary>
    private static List<Point3> Chain(List<List<Point3>> edges)
    {
        List<Point3> loop = edges[0];
        edges.RemoveAt(0);
        while (edges.Count > 0)
        {
            var end = loop[^1];
            int nearest = edges[0][0] == end ? 0 : Enumerable.Range(0, edges.Count).MinBy(k => Gap(edges[k], end));
            var next = edges[nearest];
            edges.RemoveAt(nearest);
            if ((next[^1] - end).Length < (next[0] - end).Length)
            {
                next.Reverse();
            }

            loop.AddRange(next);
        }

        return [.. loop, loop[0]];

        static double Gap(List<Point3> edge, Point3 at) => Math.Min((edge[0] - at).Length, (edge[^1] - at).Length);
    }
}
