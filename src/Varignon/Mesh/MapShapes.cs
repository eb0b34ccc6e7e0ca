using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>Everything in a problem that takes up room: checked, repaired and grown by the clearance.</summary>
internal sealed class MapShapes
{
    /// <summary>The straight sides in a quarter turn of a clearance's rounded corner.</summary>
    private const int QuarterSides = 16;

    /// <summary>Repairs beyond this many are only counted, to keep the warnings short.</summary>
    private const int MostNamed = 5;

    /// <summary>A shape is far if it is this many frames away. Nearer ones cost no precision to speak of.</summary>
    private const double FarFrames = 16;
    private readonly List<string> repairs = [];

    public MapShapes(
        IReadOnlyList<Shape> barriers,
        IReadOnlyList<Shape> enclosure,
        IReadOnlyList<Shape> forbidden,
        IReadOnlyList<Shape> within,
        double clearance,
        Problem? withLinks = null,
        CancellationToken abort = default)
    {
        Barriers = Gather(barriers, "barriers", areasOnly: false, abort);
        Enclosure = Gather(enclosure, "enclosure", areasOnly: true, abort);
        Forbidden = Gather(forbidden, "forbidden", areasOnly: true, abort);
        Within = Gather(within, "within", areasOnly: true, abort);
        Notices.AddRange(repairs.Take(MostNamed).Select(text => new Notice(NoticeCodes.ShapeRepaired, text)));
        if (repairs.Count > MostNamed)
        {
            Notices.Add(new(
                NoticeCodes.ShapeRepaired,
                $"{repairs.Count - MostNamed} more invalid shapes were repaired or left out."));
        }

        if (withLinks is not null && withLinks.Crossings.Count + withLinks.Roads.Count > 0)
        {
            Links = new(withLinks, Barriers, Extent);
            Extent = Extent.With(Links.Extent);
            Notices.AddRange(Links.Notices);
        }

        if (clearance > 0)
        {
            KeepClear(clearance, abort);
            Extent = Extent.Grown(clearance);
        }
    }

    public ShapeLayer Barriers { get; private set; }

    public ShapeLayer Enclosure { get; private set; }

    public ShapeLayer Forbidden { get; private set; }

    public ShapeLayer Within { get; }

    public LinkShapes Links { get; private set; } = LinkShapes.None;

    /// <summary>The extent of all finite shapes and passages, in the user's coordinates.</summary>
    public Box Extent { get; private set; } = Box.Empty;

    public List<Notice> Notices { get; } = [];

    public bool IsEmpty => HasStraightTravel && !Forbidden.IsGiven && !Within.IsGiven;

    /// <summary>Whether every trip is a straight line.</summary>
    public bool HasStraightTravel => !Barriers.IsGiven && !Enclosure.IsGiven && Links.Lines.Count == 0;

    public bool HasCircles =>
        Barriers.Circles.Count + Enclosure.Circles.Count + Forbidden.Circles.Count + Within.Circles.Count > 0;

    public static MapShapes Of(Problem problem, CancellationToken abort = default) =>
        new(problem.Barriers, problem.Enclosure, problem.Forbidden, problem.Within, problem.Clearance, problem, abort);

    /// <summary>What bears on travel, without the limits on the site.</summary>
    public static MapShapes ForTravel(Problem problem, CancellationToken abort = default) =>
        new(problem.Barriers, problem.Enclosure, [], [], problem.Clearance, problem, abort);

    /// <summary>The same limits on the site, with all travel in straight lines.</summary>
    public MapShapes WithoutBarriers()
    {
        var open = (MapShapes)MemberwiseClone();
        open.Barriers = new();
        open.Enclosure = new();
        open.Links = LinkShapes.None;
        return open;
    }

    /// <summary>The map without barriers and forbidden regions far beyond all else: they only cost precision.</summary>
    /// <param name="core">The extent of the points between which trips are measured.</param>
    /// <param name="reach">How far the frame will extend, in multiples of the data's radius.</param>
    /// <remarks>
    /// A shortest path stays in the hull of its ends and the barriers that it meets, and so in the frame.
    /// What is left out therefore changes no cost in the frame, and no site outside it becomes dearer.
    /// </remarks>
    public MapShapes Near(Box core, double reach)
    {
        Box extent = Enclosure.Extent.With(Within.Extent).With(Links.Extent).With(core);
        Barriers.Endless.ForEach(endless => extent = extent.With(Frame.Extent(endless.Wall)));
        Box all = Extent.With(core);
        while (true)
        {
            Box window = Box.Of(extent.Center).Grown(FarFrames * new Frame(extent, reach).Bounds.Diagonal.Size);
            if (Array.TrueForAll(all.Corners, window.Holds))
            {
                return this;
            }

            var near = (MapShapes)MemberwiseClone();
            near.Barriers = Barriers.Meeting(window);
            near.Forbidden = Forbidden.Meeting(window);
            near.Extent = extent.With(near.Barriers.Extent).With(near.Forbidden.Extent);
            if (near.Extent.Corners.SequenceEqual(extent.Corners))
            {
                return near;
            }

            extent = near.Extent;
        }
    }

    private ShapeLayer Gather(IReadOnlyList<Shape> shapes, string list, bool areasOnly, CancellationToken abort)
    {
        ShapeLayer layer = new() { IsGiven = shapes.Count > 0 };
        List<NtsGeometry> parts = [];
        for (int k = 0; k < shapes.Count; k++)
        {
            abort.ThrowIfCancellationRequested();
            ShapeLabel label = new(shapes[k].Name, list, k);
            Extent = Extent.With(Frame.Extent(shapes[k]));
            parts.Clear();
            if (shapes[k] is Outline outline && Repair.Split(outline.Geometry, parts) is { } fault)
            {
                string outcome = parts.Count > 0 ? "repaired" : "left out";
                repairs.Add($"{label} is not a valid shape ({fault}) and was {outcome}.");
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

    private void KeepClear(double clearance, CancellationToken abort)
    {
        if (Barriers.Endless.Count > 0)
        {
            throw new InputException(
                $"{Barriers.Endless[0].Label} has passages of no width, which a clearance would close. "
                + "Draw it as walls with gaps, or leave the clearance out.");
        }

        if (Enclosure.Parts.Count > 1)
        {
            NtsGeometry union = OverlayNGRobust.Union(Enclosure.Parts.Select(p => p.Geometry).ToList());
            ShapeLabel label = Enclosure.Parts[0].Label;
            Enclosure.Parts.Clear();
            Enclosure.Parts.Add((union, label));
        }

        if (Barriers.Parts.Count + Enclosure.Parts.Count > 0)
        {
            // A buffer's corner may use steps of up to one and a half times the nominal angle.
            double shortfall = clearance * (1 - Math.Cos(1.5 * Math.PI / (4 * QuarterSides)));
            Notices.Add(new(
                NoticeCodes.ClearanceRounded,
                "The clearance is rounded at corners by short straight sides, "
                + Invariant($"which come up to {shortfall:G2} closer than {clearance:G6}.")));
        }

        Grow(Barriers, clearance, abort);
        Grow(Enclosure, -clearance, abort);
    }

    private static void Grow(ShapeLayer layer, double by, CancellationToken abort)
    {
        var given = layer.Parts.ToArray();
        layer.Parts.Clear();
        BufferParameters style = new(QuarterSides) { SimplifyFactor = Tolerances.BufferSimplification };
        foreach (var (geometry, label) in given)
        {
            abort.ThrowIfCancellationRequested();
            List<NtsGeometry> parts = [];
            Repair.Split(geometry.Buffer(by, style), parts);
            layer.Parts.AddRange(parts.Select(p => (p, label)));
        }

        var circles = layer.Circles.FindAll(c => c.Circle.Radius + by > 0);
        layer.Circles.Clear();
        layer.Circles.AddRange(circles.Select(c => (new Circle(c.Circle.Center, c.Circle.Radius + by), c.Label)));
    }
}
