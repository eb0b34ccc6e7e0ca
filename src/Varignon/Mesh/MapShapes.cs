using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>A problem's shapes of one kind, repaired.</summary>
internal sealed class ShapeLayer
{
    /// <summary>Valid polygons and lines, each with what messages call its shape.</summary>
    public List<(NtsGeometry Geometry, ShapeLabel Label)> Parts { get; } = [];

    public List<(Circle Circle, ShapeLabel Label)> Circles { get; } = [];

    public List<(EndlessWall Wall, ShapeLabel Label)> Endless { get; } = [];

    /// <summary>Whether the problem has shapes of this kind, even if repair left nothing of them.</summary>
    public bool IsGiven { get; init; }

    /// <summary>The extent of the finite shapes.</summary>
    public Box Extent => Parts.Select(part => ExtentOf(part.Geometry)).Concat(Circles.Select(round => Frame.Extent(round.Circle))).Aggregate(Box.Empty, (all, box) => all.With(box));

    /// <summary>The shapes that reach into a box, and all endless walls.</summary>
    public ShapeLayer Meeting(Box box)
    {
        NtsGeometry window = GeometryFactory.Default.ToGeometry(new(box.MinX, box.MaxX, box.MinY, box.MaxY));
        ShapeLayer near = new() { IsGiven = IsGiven };
        near.Parts.AddRange(Parts.Where(part => window.Intersects(part.Geometry)));
        near.Circles.AddRange(Circles.Where(round => box.Meets(Frame.Extent(round.Circle))));
        near.Endless.AddRange(Endless);
        return near;
    }

    private static Box ExtentOf(NtsGeometry geometry) => geometry.EnvelopeInternal is { IsNull: false } e ? new(e.MinX, e.MinY, e.MaxX, e.MaxY) : Box.Empty;
}

/// <summary>A shape's name, or else its place in the problem.</summary>
internal sealed record ShapeLabel(string? Name, string List, int Index)
{
    public override string ToString() => Name ?? $"{List}[{Index}]";
}

/// <summary>Everything in a problem that takes up room: checked, repaired and grown by the clearance.</summary>
internal sealed class MapShapes
{
    private const int QuarterSides = 16, MostNamed = 5;

    /// <summary>A shape is far if it is this many frames away. Nearer ones cost no precision to speak of.</summary>
    private const double FarFrames = 16;
    private readonly List<string> repairs = [];

    public MapShapes(IReadOnlyList<Shape> barriers, IReadOnlyList<Shape> enclosure, IReadOnlyList<Shape> forbidden, IReadOnlyList<Shape> within, double clearance)
    {
        Barriers = Gather(barriers, "barriers", areasOnly: false);
        Enclosure = Gather(enclosure, "enclosure", areasOnly: true);
        Forbidden = Gather(forbidden, "forbidden", areasOnly: true);
        Within = Gather(within, "within", areasOnly: true);
        Warnings.AddRange(repairs.Take(MostNamed));
        if (repairs.Count > MostNamed)
        {
            Warnings.Add($"{repairs.Count - MostNamed} more invalid shapes were repaired or left out.");
        }

        if (clearance > 0)
        {
            KeepClear(clearance);
            Extent = Extent.Grown(clearance);
        }
    }

    public ShapeLayer Barriers { get; private set; }

    public ShapeLayer Enclosure { get; private set; }

    public ShapeLayer Forbidden { get; private set; }

    public ShapeLayer Within { get; }

    /// <summary>The extent of all finite shapes and passages, in the user's coordinates.</summary>
    public Box Extent { get; private set; } = Box.Empty;

    public List<string> Warnings { get; } = [];

    public bool IsEmpty => !(Barriers.IsGiven || Enclosure.IsGiven || Forbidden.IsGiven || Within.IsGiven);

    public bool HasCircles => Barriers.Circles.Count + Enclosure.Circles.Count + Forbidden.Circles.Count + Within.Circles.Count > 0;

    public static MapShapes Of(Problem problem) => new(problem.Barriers, problem.Enclosure, problem.Forbidden, problem.Within, problem.Clearance);

    /// <summary>The same limits on the site, with nothing in the way of travel.</summary>
    public MapShapes WithoutBarriers()
    {
        var open = (MapShapes)MemberwiseClone();
        (open.Barriers, open.Enclosure) = (new(), new());
        return open;
    }

    /// <summary>The terrain without the barriers and forbidden regions that lie far beyond all else, and would only cost precision.</summary>
    /// <param name="core">The extent of the points between which trips are measured.</param>
    /// <param name="reach">How far the frame will extend, in multiples of the data's radius.</param>
    /// <remarks>
    /// A shortest path stays in the hull of its ends and the barriers that it meets, and so in the frame. What is left out
    /// therefore changes no cost in the frame, and no site outside it becomes dearer.
    /// </remarks>
    public MapShapes Near(Box core, double reach)
    {
        Box extent = Enclosure.Extent.With(Within.Extent).With(core);
        Barriers.Endless.ForEach(endless => extent = extent.With(Frame.Extent(endless.Wall)));
        for (Box all = Extent.With(core); ;)
        {
            Box window = Box.Of(extent.Center).Grown(FarFrames * new Frame(extent, reach).Bounds.Diagonal.Size);
            if (Array.TrueForAll(all.Corners, window.Holds))
            {
                return this;
            }

            var near = (MapShapes)MemberwiseClone();
            (near.Barriers, near.Forbidden) = (Barriers.Meeting(window), Forbidden.Meeting(window));
            near.Extent = extent.With(near.Barriers.Extent).With(near.Forbidden.Extent);
            if (near.Extent.Corners.SequenceEqual(extent.Corners))
            {
                return near;
            }

            extent = near.Extent;
        }
    }

    private ShapeLayer Gather(IReadOnlyList<Shape> shapes, string list, bool areasOnly)
    {
        ShapeLayer layer = new() { IsGiven = shapes.Count > 0 };
        List<NtsGeometry> parts = [];
        for (int k = 0; k < shapes.Count; k++)
        {
            ShapeLabel label = new(shapes[k].Name, list, k);
            Extent = Extent.With(Frame.Extent(shapes[k]));
            parts.Clear();
            if (shapes[k] is Outline outline && Repair.Split(outline.Geometry, parts) is { } fault)
            {
                repairs.Add($"{label} is not a valid shape ({fault}) and was {(parts.Count > 0 ? "repaired" : "left out")}.");
            }

            if (areasOnly && (shapes[k] is EndlessWall || parts.Exists(p => p is LineString)))
            {
                throw new InputException($"{label} is a line, but {list} needs an area. Give a polygon or a circle.");
            }

            foreach (NtsGeometry part in parts)
            {
                layer.Parts.Add((part, label));
            }

            if (shapes[k] is Circle circle)
            {
                layer.Circles.Add((circle, label));
            }
            else if (shapes[k] is EndlessWall wall)
            {
                layer.Endless.Add((wall, label));
            }
        }

        return layer;
    }

    private void KeepClear(double clearance)
    {
        if (Barriers.Endless.Count > 0)
        {
            throw new InputException($"{Barriers.Endless[0].Label} has passages of no width, which a clearance would close. Draw it as walls with gaps, or leave the clearance out.");
        }

        if (Enclosure.Parts.Count > 1)
        {
            var joined = (OverlayNGRobust.Union(Enclosure.Parts.Select(p => p.Geometry).ToList()), Enclosure.Parts[0].Label);
            Enclosure.Parts.Clear();
            Enclosure.Parts.Add(joined);
        }

        if (Barriers.Parts.Count + Enclosure.Parts.Count > 0)
        {
            // A buffer's corner may use steps of up to one and a half times the nominal angle.
            double shortfall = clearance * (1 - Math.Cos(1.5 * Math.PI / (4 * QuarterSides)));
            Warnings.Add(Invariant($"The clearance is rounded at corners by short straight sides, which come up to {shortfall:G2} closer than {clearance:G6}."));
        }

        Grow(Barriers, clearance);
        Grow(Enclosure, -clearance);
    }

    private static void Grow(ShapeLayer layer, double by)
    {
        var given = layer.Parts.ToArray();
        layer.Parts.Clear();
        var style = new NetTopologySuite.Operation.Buffer.BufferParameters(QuarterSides) { SimplifyFactor = 1e-4 };
        foreach (var (geometry, label) in given)
        {
            List<NtsGeometry> parts = [];
            Repair.Split(geometry.Buffer(by, style), parts);
            layer.Parts.AddRange(parts.Select(p => (p, label)));
        }

        var circles = layer.Circles.FindAll(c => c.Circle.Radius + by > 0);
        layer.Circles.Clear();
        layer.Circles.AddRange(circles.Select(c => (new Circle(c.Circle.Center, c.Circle.Radius + by), c.Label)));
    }
}
