using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Visibility;

/// <summary>Visibility by triangular expansion: follows a source's rays from triangle to triangle.</summary>
/// <remarks>
/// The cost is that of what is seen. Each thread needs its own tracer.
/// Beams of no width are not followed. Such a line of sight grazes a corner on each side,
/// and paths reach its end by way of those corners.
/// </remarks>
internal abstract class VisibilityTracer(FreeSpace space)
{
    private readonly int[] stamps = new int[space.Wedges.Length];
    private int stamp;

    /// <summary>The triangle of each visit of the last trace. A triangle may be visited by several beams.</summary>
    public List<int> Visits { get; } = [];

    /// <summary>The wedges seen in the last trace, each once.</summary>
    public List<int> Wedges { get; } = [];

    /// <summary>The arcs touched in the last trace.</summary>
    public List<TangentPoint> TangentPoints { get; } = [];

    /// <summary>A box round all that the last trace from a point saw, if it had no focus.</summary>
    public Box Extent { get; protected set; }

    /// <summary>If set, only visits to this box are wanted: no others, and no wedges or tangent points.</summary>
    public Box? Focus { get; set; }

    protected FreeSpace Space { get; } = space;

    protected List<int> Fan { get; } = [];

    public static VisibilityTracer For(FreeSpace space, SightLimit? limit = null) =>
        space.Circles.IsExact ? new CircleTracer(space) : new ExactTracer(space, limit);

    /// <summary>Looks in every direction from a place.</summary>
    public abstract void From(LocatedPoint place);

    /// <summary>Looks from a reflex wedge in the directions in which a taut path can leave it.</summary>
    public abstract void From(in Wedge wedge);

    /// <summary>Whether a visit's beam reaches a point of its triangle.</summary>
    public abstract bool Sees(int visit, Vec p);

    /// <summary>Whether a visit's beam reaches all of a box in its triangle, or none; null if unsure.</summary>
    public virtual bool? Sees(int visit, in Box box) => null;

    public abstract Beam BeamOf(int visit);

    protected void Reset()
    {
        Visits.Clear();
        Wedges.Clear();
        TangentPoints.Clear();
        stamp++;
        Extent = Box.Empty;
    }

    /// <summary>Whether the rays from a point between two directions surely miss the focus.</summary>
    protected bool MissesFocus(Vec source, Vec right, Vec left) => Focus is { } box && Misses(box, source, right, left);

    protected static bool Misses(in Box box, Vec source, Vec right, Vec left)
    {
        Vec middle = box.Center - source, half = box.Diagonal / 2;
        bool Behind(Vec normal) =>
            normal.Dot(middle) + (Math.Abs(normal.X) * half.X) + (Math.Abs(normal.Y) * half.Y) < 0;
        return Behind(right.Left) || Behind(left.Right) || (right.Dot(left) > 0 && Behind(right));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void See(int wedge)
    {
        if (stamps[wedge] != stamp)
        {
            stamps[wedge] = stamp;
            Wedges.Add(wedge);
        }
    }

    /// <summary>The parts of a reflex wedge's triangle in which rays are tangent to the barrier.</summary>
    /// <remarks>Each lies between two bounds: a vertex to aim at, or the complement of one to aim away from.</remarks>
    protected int TangentParts(in Wedge wedge, int edge, Span<(int Right, int Left)> parts)
    {
        Vec[] points = Space.Mesh.Points;
        int a = Space.Mesh.Corner[Triangulation.Next(edge)];
        int b = Space.Mesh.Corner[Triangulation.Previous(edge)];
        int lastA = Predicates.Side(wedge.At, points[wedge.Last], points[a]);
        int lastB = Predicates.Side(wedge.At, points[wedge.Last], points[b]);
        int firstA = Predicates.Side(wedge.At, points[wedge.First], points[a]);
        int firstB = Predicates.Side(wedge.At, points[wedge.First], points[b]);
        int count = 0;
        if (lastA > 0 || lastB > 0)
        {
            parts[count++] = (a, lastB < 0 ? ~wedge.Last : b);
        }

        if (firstA < 0 || firstB < 0)
        {
            parts[count++] = (firstA > 0 ? ~wedge.First : a, b);
        }

        return count;
    }

    protected Vec Direction(Vec source, int bound) =>
        (bound >= 0 ? Space.Mesh.Points[bound] - source : source - Space.Mesh.Points[~bound]).Unit;
}
