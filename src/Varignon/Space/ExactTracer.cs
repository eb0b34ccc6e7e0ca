using System.Runtime.CompilerServices;
using static Varignon.Space.Triangulation;

namespace Varignon.Space;

/// <summary>Visibility among straight barriers. Beams are bounded by vertices, so every decision is an exact sign.</summary>
internal sealed class ExactTracer(FreeSpace space) : Tracer(space)
{
    private const int Whole = int.MinValue;
    private readonly Vec[] points = space.Mesh.Points;
    private (int Right, int Left)[] bounds = new (int, int)[64];
    private (int Edge, int Right, int Left)[] pending = new (int, int, int)[64];
    private Vec source;

    public override void From(Place place)
    {
        Reset();
        source = place.At;
        int[] corner = Space.Mesh.Corner;
        foreach (int triangle in Space.Locator.Fan(place, Fan))
        {
            Visit(triangle, Whole, Whole);
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                See(edge);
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
        source = wedge.At;
        Span<(int Right, int Left)> parts = stackalloc (int, int)[2];
        for (int edge = wedge.Edge; edge >= 0; edge = Space.Across[Previous(edge)])
        {
            Visit(edge / 3, Whole, Whole);
            See(Next(edge));
            See(Previous(edge));
            foreach (var (right, left) in parts[..TangentParts(wedge, edge, parts)])
            {
                Follow(Space.Across[Next(edge)], right, left);
            }
        }
    }

    public override bool Sees(int visit, Vec p) => bounds[visit].Right == Whole || (Side(bounds[visit].Right, p) >= 0 && Side(bounds[visit].Left, p) <= 0);

    public override Beam BeamOf(int visit) =>
        bounds[visit].Right == Whole ? new(default, default, -1) : new(Direction(source, bounds[visit].Right), Direction(source, bounds[visit].Left), -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Side(int bound, Vec p) => bound >= 0 ? Predicates.Side(source, points[bound], p) : -Predicates.Side(source, points[~bound], p);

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

    /// <summary>Follows a beam that enters a triangle through the given half-edge.</summary>
    private void Follow(int edge, int right, int left)
    {
        int[] across = Space.Across, corner = Space.Mesh.Corner;
        for (int waiting = 0; edge >= 0 || waiting > 0;)
        {
            if (edge < 0)
            {
                (edge, right, left) = pending[--waiting];
            }

            int triangle = (int)((uint)edge / 3), first = 3 * triangle;
            int rightExit = edge == first + 2 ? first : edge + 1, leftExit = edge == first ? first + 2 : edge - 1, apex = corner[leftExit];
            Visit(triangle, right, left);
            int ofRight = Side(right, points[apex]), ofLeft = ofRight < 0 ? -1 : Side(left, points[apex]);
            if (ofRight >= 0 && ofLeft <= 0)
            {
                See(leftExit);
            }

            if (ofRight <= 0 || ofLeft >= 0)
            {
                edge = across[ofRight <= 0 ? leftExit : rightExit];
                continue;
            }

            if (across[leftExit] >= 0)
            {
                if (waiting == pending.Length)
                {
                    Array.Resize(ref pending, 2 * waiting);
                }

                pending[waiting++] = (across[leftExit], apex, left);
            }

            (edge, left) = (across[rightExit], apex);
        }
    }
}
