using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Visibility;

/// <summary>Visibility among round barriers. The source is a point, or an arc whose rays are its tangents.</summary>
/// <remarks>
/// In each triangle a beam is cut at every direction where a ray's outcome can change: the edge by which it leaves,
/// or the arc that stops it. The middle ray of each part decides that part.
/// Tangents are not representable, so targets are accepted within the frame's snap. That cannot open a way between
/// barriers that touch, because rays cross only edges that travel may cross.
/// </remarks>
internal sealed class CircleTracer(FreeSpace space) : VisibilityTracer(space)
{
    /// <summary>Beams over 120° are halved: near 180°, the sum of two directions no longer gives the middle.</summary>
    private const double WidestCosine = -0.5;

    /// <summary>In place of the arc that stops some rays: they do not pass through the triangle at all.</summary>
    private const int Nowhere = -2;

    private readonly Triangulation mesh = space.Mesh;
    private readonly double slack = Tolerances.SightInSnaps * space.Frame.Snap;
    private readonly double tangentSlack = Tolerances.TangentInSnaps * space.Frame.Snap;
    private readonly double startSlack = Tolerances.RayStartInSnaps * space.Frame.Snap;
    private readonly double arcEndSlack = Tolerances.ArcEndInSnaps * space.Frame.Snap;
    private readonly List<Beam> beams = [];
    private readonly List<Vec> cuts = [];
    private readonly Stack<(int Edge, Vec Right, Vec Left)> pending = new();

    private Vec center;

    /// <summary>How far a ray starts to the right of the center.</summary>
    /// <remarks>That is the arc's radius, negative for clockwise travel; 0 for a point.</remarks>
    private double offset;

    /// <summary>The unit direction of the ray that passes a point at a given distance to its left.</summary>
    /// <param name="toPoint">From the source's center to the point.</param>
    /// <param name="lateral">That distance, less the source's signed radius.</param>
    /// <param name="length">How far the ray runs until it is abreast of the point.</param>
    public static Vec Aim(Vec toPoint, double lateral, double length) =>
        ((length * toPoint) + (lateral * toPoint.Right)).Unit;

    /// <summary>The length of a tangent from a point at a given distance from a circle's center.</summary>
    /// <remarks>It is 0 within the slack of the circle, where the square root would magnify rounding.</remarks>
    public static double TangentLength(double distance, double radius, double slack) =>
        distance - Math.Abs(radius) <= slack ? 0 : Math.Sqrt((distance - radius) * (distance + radius));

    public override void From(LocatedPoint place)
    {
        Begin(place.At, 0);
        foreach (int triangle in Space.Locator.Fan(place, Fan))
        {
            bool whole = VisitWholeIfClear(triangle);
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                if (Predicates.Side(mesh.Start(edge), mesh.End(edge), center) > 0)
                {
                    Emit(edge, (mesh.Start(edge) - center).Unit, (mesh.End(edge) - center).Unit, whole);
                }
            }
        }

        PropagatePending();
    }

    public override void From(in Wedge wedge)
    {
        Begin(wedge.At, 0);
        Span<(int Right, int Left)> parts = stackalloc (int, int)[2];
        for (int edge = wedge.Edge; edge >= 0; edge = Space.Across[Previous(edge)])
        {
            bool whole = VisitWholeIfClear(edge / 3);
            foreach (var (right, left) in parts[..TangentParts(wedge, edge, parts)])
            {
                Emit(Next(edge), Direction(center, right), Direction(center, left), whole);
            }
        }

        PropagatePending();
    }

    /// <summary>Looks along the tangents of part of an arc: anticlockwise for a turn of 1, clockwise for −1.</summary>
    public void From(Arc arc, int turn, double fromAngle, double toAngle)
    {
        Begin(arc.Disc.Center, turn * arc.Disc.Radius);
        Vec right = turn * Vec.Polar(arc.Start + fromAngle).Left;
        Vec left = turn * Vec.Polar(arc.Start + toAngle).Left;
        foreach (int triangle in arc.Triangles)
        {
            Propagate(triangle, -1, right, left);
        }

        PropagatePending();
    }

    public override bool Sees(int visit, Vec p)
    {
        (Vec right, Vec left, _) = beams[visit];
        if (right.IsZero)
        {
            return true;
        }

        Vec to = p - center;
        bool isInBeam = right.Cross(to) >= -slack
            && left.Cross(to) <= slack
            && Math.Max(right.Dot(to), left.Dot(to)) >= -slack;
        return isInBeam && IsClear(Visits[visit], center, p);
    }

    public override Beam BeamOf(int visit) => beams[visit];

    private void Begin(Vec at, double signedRadius)
    {
        Reset();
        beams.Clear();
        center = at;
        offset = signedRadius;
    }

    private bool VisitWholeIfClear(int triangle)
    {
        bool clear = Space.Circles.ArcsIn(triangle).Length == 0;
        if (clear)
        {
            Visit(triangle, new(default, default, -1));
        }

        return clear;
    }

    /// <summary>Sends rays from a point in a triangle towards one of its edges.</summary>
    private void Emit(int edge, Vec right, Vec left, bool clear)
    {
        if (right.Dot(left) < WidestCosine)
        {
            Vec middle = (left - right).Unit.Right;
            Emit(edge, right, middle, clear);
            Emit(edge, middle, left, clear);
        }
        else if (!clear)
        {
            Propagate(edge / 3, -1, right, left);
        }
        else if (Space.Across[edge] >= 0)
        {
            pending.Push((Space.Across[edge], right, left));
        }
    }

    private void PropagatePending()
    {
        while (pending.TryPop(out var next))
        {
            Propagate(next.Edge / 3, next.Edge, next.Right, next.Left);
        }
    }

    /// <summary>Takes a beam through a triangle that it enters by a half-edge, or starts in if that is −1.</summary>
    private void Propagate(int triangle, int entry, Vec right, Vec left)
    {
        if (offset == 0 ? MissesFocus(center, right, left) : TangentsMissFocus(right, left))
        {
            return;
        }

        TriangleCircles circles = Space.Circles.At(triangle);
        GatherCuts(triangle, entry, circles, right, left);

        // Neighbouring parts with the same outcome are joined. One more round, past the last cut, closes them.
        (Vec From, int Stop) seen = (right, Nowhere);
        (Vec From, int Edge) leaving = (right, -1);
        Vec from = right;
        for (int k = 0; k <= cuts.Count; k++)
        {
            bool isPart = k < cuts.Count;
            if (isPart && from.Cross(cuts[k]) <= Tolerances.NarrowestBeam)
            {
                continue;
            }

            int stop = Nowhere, exit = -1;
            if (isPart && CastRay(triangle, entry, circles, (from + cuts[k]).Unit) is { } outcome)
            {
                stop = outcome.Stop;
                exit = stop < 0 ? Space.Across[outcome.Exit] : -1;
            }

            Vec border = isPart || from.Cross(left) > Tolerances.NarrowestBeam ? from : left;
            if (stop != seen.Stop)
            {
                if (seen.Stop != Nowhere)
                {
                    Visit(triangle, new(seen.From, border, seen.Stop));
                }

                seen = (from, stop);
            }

            if (exit != leaving.Edge)
            {
                if (leaving.Edge >= 0)
                {
                    pending.Push((leaving.Edge, leaving.From, border));
                }

                leaving = (from, exit);
            }

            from = isPart ? cuts[k] : from;
        }
    }

    /// <summary>Whether an arc's tangents between two directions surely miss the focus.</summary>
    /// <remarks>They start within a chord of the first one's start, so the focus is grown by that.</remarks>
    private bool TangentsMissFocus(Vec right, Vec left)
    {
        if (Focus is not { } box)
        {
            return false;
        }

        double chord = Math.Abs(offset) * (Math.Abs(left.X - right.X) + Math.Abs(left.Y - right.Y));
        return Misses(box.Grown(chord), center + (offset * right.Right), right, left);
    }

    /// <summary>Whether no ray of a beam passes a point at a distance to its left, to within a margin.</summary>
    /// <remarks>That distance is monotone across a beam, unless the point comes abreast of a ray's start.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Passes(Vec toPoint, double lateral, Vec right, Vec left, double margin)
    {
        double first = right.Cross(toPoint) - lateral, last = left.Cross(toPoint) - lateral;
        bool keepsSide = double.MinNative(first, last) > margin | double.MaxNative(first, last) < -margin;
        return keepsSide & (right.Dot(toPoint) * left.Dot(toPoint) > 0);
    }

    /// <summary>Lists, anticlockwise, the directions where a ray's outcome can change, and the beam's last.</summary>
    private void GatherCuts(int triangle, int entry, TriangleCircles circles, Vec right, Vec left)
    {
        cuts.Clear();
        if (entry >= 0)
        {
            CutAt(mesh.Start(Previous(entry)), 0, right, left);
        }
        else
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                CutAt(mesh.Start(edge), 0, right, left);
            }
        }

        foreach (var (disc, _) in circles.Bulging)
        {
            CutAt(disc.Center, disc.Radius, right, left);
            CutAt(disc.Center, -disc.Radius, right, left);
        }

        foreach (Vec p in circles.Crossings)
        {
            CutAt(p, 0, right, left);
        }

        cuts.Add(left);
    }

    /// <summary>Cuts a beam at the rays that pass a point at a given distance to their left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CutAt(Vec p, double toTheLeft, Vec right, Vec left)
    {
        Vec to = p - center;
        double lateral = toTheLeft - offset;
        if (!Passes(to, lateral, right, left, 0))
        {
            InsertCuts(to, lateral, right, left);
        }
    }

    private void InsertCuts(Vec to, double lateral, Vec right, Vec left)
    {
        double distance = to.Length, length = lateral == 0 ? distance : TangentLength(distance, lateral, slack);
        if (distance == 0 || distance < Math.Abs(lateral) - slack)
        {
            return;
        }

        for (int sign = 1; sign >= (offset == 0 ? 1 : -1); sign -= 2)
        {
            Vec cut = Aim(to, lateral, sign * length);
            if (right.Cross(cut) > 0 && cut.Cross(left) > 0)
            {
                int at = cuts.Count;
                while (at > 0 && cut.Cross(cuts[at - 1]) > 0)
                {
                    at--;
                }

                cuts.Insert(at, cut);
            }
        }
    }

    /// <summary>Where one ray leaves a triangle, and which arc stops it first; null if it starts elsewhere.</summary>
    private (int Exit, int Stop)? CastRay(int triangle, int entry, TriangleCircles circles, Vec direction)
    {
        Vec start = center + (offset * direction.Right);
        int exit;
        if (entry >= 0)
        {
            bool apexIsLeft = direction.Cross(mesh.Start(Previous(entry)) - start) > 0;
            exit = apexIsLeft ? Next(entry) : Previous(entry);
        }
        else
        {
            exit = ExitFromInside(triangle, start, direction);
        }

        if (exit < 0)
        {
            return null;
        }

        return (exit, circles.Bulging.Length == 0 ? -1 : FirstArcHit(circles, exit, start, direction));
    }

    /// <summary>The half-edge by which a ray that starts in a triangle leaves it; −1 if it starts elsewhere.</summary>
    private int ExitFromInside(int triangle, Vec start, Vec direction)
    {
        int exit = -1;
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            Vec a = mesh.Start(edge) - start, b = mesh.End(edge) - start;
            if (offset != 0 && a.Cross(b) < -startSlack * a.DistanceTo(b))
            {
                return -1;
            }

            if (direction.Cross(a) < 0 && direction.Cross(b) >= 0)
            {
                exit = edge;
            }
        }

        return exit;
    }

    /// <summary>The first arc that a ray meets before it reaches its exit edge, or −1.</summary>
    private int FirstArcHit(TriangleCircles circles, int exit, Vec start, Vec direction)
    {
        Vec along = mesh.End(exit) - mesh.Start(exit);
        double nearest = (mesh.Start(exit) - start).Cross(along) / direction.Cross(along);
        int first = -1;
        foreach (var (disc, number) in circles.Bulging)
        {
            double aside = Math.Abs(direction.Cross(disc.Center - start));
            double ahead = direction.Dot(disc.Center - start);
            if (aside < disc.Radius && ahead > 0 && !IsSource(disc))
            {
                double hit = ahead - Math.Sqrt((disc.Radius - aside) * (disc.Radius + aside));
                if (hit < nearest)
                {
                    nearest = hit;
                    first = number;
                }
            }
        }

        return first;
    }

    private bool IsSource(Disc disc) => disc.Center == center && disc.Radius == Math.Abs(offset);

    private void Visit(int triangle, Beam beam)
    {
        Visits.Add(triangle);
        beams.Add(beam);
        if (Focus is not null)
        {
            return;
        }

        if (offset == 0)
        {
            Extent = Extent.With(mesh.Extent(triangle));
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                if (Sees(beams.Count - 1, mesh.Start(edge)))
                {
                    See(Space.WedgeOf[edge]);
                }
            }
        }

        foreach (var (disc, arcs) in Space.Circles.At(triangle).Touchable)
        {
            // A tangent that misses the beam by the widest angle allowed passes its circle by less than this.
            Vec to = disc.Center - center;
            double margin = (2 * Tolerances.TangentOutsideBeam * (Math.Abs(to.X) + Math.Abs(to.Y))) + (2 * slack);
            bool mayBeOnRim = offset == 0 && to.Length <= disc.Radius + (2 * slack);
            for (int turn = 1; turn >= -1; turn -= 2)
            {
                if (mayBeOnRim || !Passes(to, (turn * disc.Radius) - offset, beam.Right, beam.Left, margin))
                {
                    AddTangent(triangle, beam, arcs, turn);
                }
            }
        }
    }

    /// <summary>Records the tangent to a disc, if it lies in the beam and touches an arc in the triangle.</summary>
    private void AddTangent(int triangle, in Beam beam, int[] arcs, int turn)
    {
        Disc disc = Space.Circles.Arcs[arcs[0]].Disc;
        Vec to = disc.Center - center;
        double lateral = (turn * disc.Radius) - offset;
        double distance = to.Length;
        double length = lateral == 0 ? distance : TangentLength(distance, lateral, slack);
        if (offset != 0 && length == 0)
        {
            return;
        }

        Vec direction = Aim(to, lateral, length);
        double play = Math.Min(Tolerances.TangentOutsideBeam, (2 * Tolerances.NarrowestBeam) + (slack / length));
        bool isInBeam = beam.Right.Cross(direction) >= -play
            && direction.Cross(beam.Left) >= -play
            && direction.Dot(beam.Right + beam.Left) > 0;
        if (length > 0 && !isInBeam)
        {
            return;
        }

        Vec start = center + (offset * direction.Right), at = start + (length * direction);
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            Vec along = mesh.End(edge) - mesh.Start(edge);
            double inside = along.Cross(at - mesh.Start(edge));
            if (inside < 0 && inside < -tangentSlack * along.Length)
            {
                return;
            }
        }

        if (!IsClear(triangle, start, at))
        {
            return;
        }

        double polar = (at - disc.Center).Angle;
        foreach (int number in arcs)
        {
            Arc arc = Space.Circles.Arcs[number];
            double angle = arc.AngleOf(polar), clamped = Math.Clamp(angle, 0, arc.Extent);
            TangentPoint tangent = new(number, clamped, turn, length, start);
            if (Math.Abs(angle - clamped) * disc.Radius <= arcEndSlack && !TangentPoints.Contains(tangent))
            {
                TangentPoints.Add(tangent);
            }
        }
    }

    private bool IsClear(int triangle, Vec from, Vec to)
    {
        foreach (var (disc, _) in Space.Circles.At(triangle).Bulging)
        {
            if (disc.Depth(from, to) > tangentSlack)
            {
                return false;
            }
        }

        return true;
    }
}
