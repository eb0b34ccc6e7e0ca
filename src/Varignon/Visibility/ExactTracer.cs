using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Visibility;

/// <summary>Visibility among straight barriers. Vertices bound the beams, so each decision is an exact sign.</summary>
internal sealed class ExactTracer(FreeSpace space, SightLimit? limit) : VisibilityTracer(space)
{
    /// <summary>The bound of a visit that sees all of its triangle.</summary>
    private const int Whole = int.MinValue;
    private readonly Vec[] points = space.Mesh.Points;
    private (int Right, int Left)[] bounds = new (int, int)[64];
    private (int Edge, int Right, int Left)[] pending = new (int, int, int)[64];
    private Vec source;
    private int home;

    public override void From(LocatedPoint place)
    {
        Reset();
        (source, home) = (place.At, place.Triangle);
        int[] corner = Space.Mesh.Corner;
        foreach (int triangle in Space.Locator.Fan(place, Fan))
        {
            VisitWhole(triangle);
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                See(Space.WedgeOf[edge]);
                if (Predicates.Side(Space.Mesh.Start(edge), Space.Mesh.End(edge), source) > 0)
                {
                    Follow(Space.Across[edge], corner[edge], corner[Next(edge)]);
                }
            }
        }
    }

    public override void From(in Wedge wedge)
    {
        Reset();
        (source, home) = (wedge.At, wedge.Edge / 3);
        Span<(int Right, int Left)> parts = stackalloc (int, int)[2];
        for (int edge = wedge.Edge; edge >= 0; edge = Space.Across[Previous(edge)])
        {
            VisitWhole(edge / 3);
            See(Space.WedgeOf[Next(edge)]);
            See(Space.WedgeOf[Previous(edge)]);
            foreach (var (right, left) in parts[..TangentParts(wedge, edge, parts)])
            {
                Follow(Space.Across[Next(edge)], right, left);
            }
        }
    }

    public override bool Sees(int visit, Vec p) =>
        bounds[visit].Right == Whole || (Side(bounds[visit].Right, p) >= 0 && Side(bounds[visit].Left, p) <= 0);

    public override bool? Sees(int visit, in Box box)
    {
        var (right, left) = bounds[visit];
        if (right == Whole)
        {
            return true;
        }

        var (rightmost, leftmost) = ExtremeCorners(Ray(right), box);
        if (Side(right, leftmost) < 0)
        {
            return false;
        }

        bool clearsRight = Side(right, rightmost) >= 0;
        (rightmost, leftmost) = ExtremeCorners(Ray(left), box);
        if (Side(left, rightmost) > 0)
        {
            return false;
        }

        return clearsRight && Side(left, leftmost) <= 0 ? true : null;
    }

    public override Beam BeamOf(int visit)
    {
        var (right, left) = bounds[visit];
        return right == Whole ? new(default, default, -1) : new(Direction(source, right), Direction(source, left), -1);
    }

    /// <summary>The corners farthest to each side of a ray. Only its signs count, which rounding keeps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vec Right, Vec Left) ExtremeCorners(Vec ray, in Box box) => (
        new(ray.Y > 0 ? box.MaxX : box.MinX, ray.X > 0 ? box.MinY : box.MaxY),
        new(ray.Y > 0 ? box.MinX : box.MaxX, ray.X > 0 ? box.MaxY : box.MinY));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Side(int bound, Vec p) =>
        bound >= 0 ? Predicates.Side(source, points[bound], p) : -Predicates.Side(source, points[~bound], p);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(int triangle, int right, int left)
    {
        if (Visits.Count == bounds.Length)
        {
            Array.Resize(ref bounds, 2 * bounds.Length);
        }

        bounds[Visits.Count] = (right, left);
        Visits.Add(triangle);
    }

    private void VisitWhole(int triangle)
    {
        Visit(triangle, Whole, Whole);
        Extent = Extent.With(Space.Mesh.Extent(triangle));
    }

    private Vec Ray(int bound) => bound >= 0 ? points[bound] - source : source - points[~bound];

    /// <summary>The same as <see cref="Side(int, Vec)"/>, with the differences at hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Side(int bound, Vec ray, Vec toApex, Vec apex) =>
        Predicates.SureSide(ray, toApex) is not 0 and int side ? side : SlowSide(bound, apex);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int SlowSide(int bound, Vec p) => Side(bound, p);

    /// <summary>Follows a beam that enters a triangle through the given half-edge.</summary>
    private void Follow(int edge, int right, int left)
    {
        BeamStep[] steps = Space.BeamSteps;
        pending[0] = (edge, right, left);
        int waiting = edge < 0 ? 0 : 1;
        while (waiting > 0)
        {
            (edge, right, left) = pending[--waiting];
            Vec rightRay = Ray(right), leftRay = Ray(left);
            int next = MissesFocus(source, rightRay, leftRay) ? -1 : edge;
            while (next >= 0)
            {
                edge = next;
                if (limit is not null && limit.Excludes(home, source, (int)((uint)edge / 3)))
                {
                    break;
                }

                ref readonly BeamStep step = ref steps[edge];
                Visit((int)((uint)edge / 3), right, left);
                Vec toApex = step.Apex - source;
                int ofRight = Side(right, rightRay, toApex, step.Apex);
                int ofLeft = ofRight < 0 ? -1 : Side(left, leftRay, toApex, step.Apex);
                if (ofRight >= 0 && ofLeft <= 0)
                {
                    See(step.Wedge);
                }

                next = ofRight <= 0 ? step.Left : step.Right;
                if (ofRight > 0 && ofLeft < 0)
                {
                    // The apex splits the beam. The left part waits, and the right part goes on.
                    if (step.Left >= 0)
                    {
                        Postpone(ref waiting, (step.Left, step.Vertex, left));
                    }
                    else
                    {
                        End(edge);
                    }

                    left = step.Vertex;
                    leftRay = toApex;
                    if (Focus.HasValue && MissesFocus(source, rightRay, leftRay))
                    {
                        next = -1;
                    }
                }
            }

            End(edge);
        }
    }

    /// <summary>Every beam ends in a triangle, so those triangles and the source's own span all that is seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void End(int edge) => Extent = Extent
        .With(Space.BeamSteps[edge].Apex)
        .With(Space.BeamSteps[Next(edge)].Apex)
        .With(Space.BeamSteps[Previous(edge)].Apex);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Postpone(ref int waiting, (int, int, int) beam)
    {
        if (waiting == pending.Length)
        {
            Array.Resize(ref pending, 2 * waiting);
        }

        pending[waiting++] = beam;
    }
}
