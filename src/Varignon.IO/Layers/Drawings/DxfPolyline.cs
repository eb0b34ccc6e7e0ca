using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Buffer;
using NetTopologySuite.Operation.OverlayNG;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Drawings;

/// <summary>A polyline with its arcs as chords, in its own plane.</summary>
internal sealed class DxfPolyline
{
    private const int ClosedFlag = 1, SpatialFlag = 8, MeshFlags = 16 | 64, SplineFrameFlag = 16;
    private const int StartWidth = 40, EndWidth = 41, ConstantWidth = 43;

    private static readonly BufferParameters SquareEnds = new()
    {
        EndCapStyle = EndCapStyle.Flat,
        JoinStyle = JoinStyle.Mitre,
        SimplifyFactor = 0,
    };

    /// <summary>One for each chord.</summary>
    private readonly List<(double Start, double End)> widths = [];

    private DxfPolyline(List<Vertex> vertices, bool closed)
    {
        Path = [.. vertices.Take(1).Select(vertex => vertex.At)];
        for (int k = 0; k < vertices.Count - (closed ? 0 : 1); k++)
        {
            AddSegment(vertices[k], vertices[(k + 1) % vertices.Count].At);
        }
    }

    /// <summary>Its center line. A closed one ends exactly where it starts.</summary>
    public List<Point3> Path { get; }

    public bool IsCurved { get; private set; }

    public bool HasWidth => widths.Exists(width => width.Start > 0 || width.End > 0);

    /// <summary>Whether it is open and straight and of one width, so that its band holds all of it.</summary>
    public bool IsPlainBand => HasConstantWidth && !IsCurved && Path[0] != Path[^1];

    private bool HasConstantWidth => widths.TrueForAll(width => width == (widths[0].Start, widths[0].Start));

    /// <summary>Whether its vertices are in the drawing's coordinates, and not in a plane of its own.</summary>
    public static bool IsSpatial(Entity entity) => entity.Type == "POLYLINE" && entity.HasFlag(SpatialFlag);

    /// <summary>Null for a mesh, and for any other entity.</summary>
    public static DxfPolyline? Of(Entity entity)
    {
        if (entity.Type == "LWPOLYLINE")
        {
            double width = entity.Number(ConstantWidth);
            double elevation = entity.Number(Code.Elevation);
            var vertices = entity.Runs(Code.Point).ConvertAll(vertex => Vertex.Of(vertex, elevation, width, width));

            // Some programs write widths of zero at the vertices beside a constant width.
            if (vertices.TrueForAll(vertex => vertex is { StartWidth: 0, EndWidth: 0 }))
            {
                vertices = vertices.ConvertAll(vertex => vertex with { StartWidth = width, EndWidth = width });
            }

            return new(vertices, entity.HasFlag(ClosedFlag));
        }

        if (entity.Type == "POLYLINE" && !entity.HasFlag(MeshFlags))
        {
            var (start, end) = IsSpatial(entity) ? (0, 0) : (entity.Number(StartWidth), entity.Number(EndWidth));
            double? elevation = IsSpatial(entity) ? null : entity.Number(Code.Z, entity.Number(Code.Elevation));

            // The control points of a smoothed polyline's frame are not on it.
            var onLine = entity.Parts.FindAll(vertex => !vertex.HasFlag(SplineFrameFlag));
            var vertices = onLine.ConvertAll(vertex => Vertex.Of(vertex, elevation, start, end));
            return new(vertices, entity.HasFlag(ClosedFlag));
        }

        return null;
    }

    public static DxfPolyline OfHatchBoundary(Entity boundary) =>
        new(boundary.Runs(Code.Point).ConvertAll(vertex => Vertex.Of(vertex, 0, 0, 0)), closed: true);

    /// <summary>The outlines of the area that its width covers, with square ends.</summary>
    public IEnumerable<List<Point3>> BandRings() =>
        DxfPolygonizer.Paths(Band()).Select(ring => ring.Select(at => new Point3(at.X, at.Y, Path[0].Z)).ToList());

    private NtsGeometry Band()
    {
        Coordinate[] center = [.. Path.Select(at => at.FromAbove.ToCoordinate())];
        if (HasConstantWidth)
        {
            return new LineString(center).Buffer(widths[0].Start / 2, SquareEnds);
        }

        List<Coordinate[]> trapezoids = [];
        for (int k = 0; k < widths.Count; k++)
        {
            if (!center[k].Equals2D(center[k + 1]))
            {
                trapezoids.Add(Trapezoid(new(center[k], center[k + 1]), widths[k].Start, widths[k].End));
            }
        }

        // A bevel fills the wedge between one chord's end and the next one's start.
        var following = Path[0] == Path[^1] ? trapezoids.Skip(1).Concat(trapezoids.Take(1)) : trapezoids.Skip(1);
        var bevels = trapezoids.Zip(following, Coordinate[] (first, second) => [.. first[2..], .. second[..2]]);
        var pieces = trapezoids.Concat(bevels).Select(corners => new LineString(corners).ConvexHull());
        return OverlayNGRobust.Union(pieces.Where(piece => piece is Polygon).ToList()) ?? Polygon.Empty;
    }

    /// <summary>The two corners at the chord's start, and the two at its end.</summary>
    private static Coordinate[] Trapezoid(LineSegment chord, double startWidth, double endWidth) =>
    [
        chord.PointAlongOffset(0, startWidth / 2),
        chord.PointAlongOffset(0, -startWidth / 2),
        chord.PointAlongOffset(1, endWidth / 2),
        chord.PointAlongOffset(1, -endWidth / 2),
    ];

    /// <summary>
    /// A bulge is the tangent of a quarter of the angle through which the arc to the next vertex turns.
    /// </summary>
    private void AddSegment(Vertex from, Point3 to)
    {
        IsCurved |= from.Bulge != 0;
        int before = Path.Count;
        var corners = Chords.Between(from.At.FromAbove, to.FromAbove, 4 * Math.Atan(from.Bulge));
        Path.AddRange(corners.Select(corner => new Point3(corner.X, corner.Y, to.Z)));
        Path.Add(to);
        int chords = Path.Count - before;
        for (int chord = 0; chord < chords; chord++)
        {
            widths.Add((WidthAfter(chord), WidthAfter(chord + 1)));
        }

        double WidthAfter(int chord) => from.StartWidth + ((from.EndWidth - from.StartWidth) * chord / chords);
    }

    private readonly record struct Vertex(Point3 At, double Bulge, double StartWidth, double EndWidth)
    {
        public static Vertex Of(Entity vertex, double? elevation, double startWidth, double endWidth)
        {
            var at = vertex.Point(Code.Point);
            return new(
                at with { Z = elevation ?? at.Z },
                vertex.Number(Code.Bulge),
                vertex.Number(DxfPolyline.StartWidth, startWidth),
                vertex.Number(DxfPolyline.EndWidth, endWidth));
        }
    }
}
