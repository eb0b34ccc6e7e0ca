using Varignon.Mesh;
using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Visibility;

/// <summary>Visibility where there are round barriers. The source is a point, or an arc whose rays are its tangents.</summary>
/// <remarks>
/// In each triangle a beam is cut at every direction where its fate can change, and the middle ray of each part decides that part.
/// Tangents are not representable, so targets are accepted within the frame's snap. That cannot open a way between barriers that
/// touch, because rays cross only edges that travel may cross.
/// </remarks>
internal sealed class CircleTracer(FreeSpace space) : VisibilityTracer(space)
{
    private const double Narrowest = 1e-14;
    private readonly Triangulation mesh = space.Mesh;
    private readonly double slack = 2 * space.Frame.Snap;
    private readonly List<Beam> beams = [];
    private readonly List<Vec> cuts = [];
    private readonly Stack<(int Edge, Vec Right, Vec Left)> pending = new();
    private readonly Vec[]?[] rims = new Vec[]?[space.Mesh.Count];

    /// <summary>For each wedge: the arcs that end in it.</summary>
    private readonly int[]?[] ending = Ends(space);
    private Vec center;

    /// <summary>How far a ray starts to the right of the center: the arc's radius, negative for clockwise travel; 0 for a point.</summary>
    private double offset;

    /// <summary>The unit direction in which a ray must leave to pass a point with it a given distance to the left.</summary>
    /// <param name="toPoint">From the source's center to the point.</param>
    /// <param name="lateral">That distance, less the source's signed radius.</param>
    /// <param name="length">How far the ray runs until it is abreast of the point.</param>
    public static Vec Aim(Vec toPoint, double lateral, double length) => ((length * toPoint) + (lateral * toPoint.Right)).Unit;

    /// <summary>The length of a tangent; 0 from within the slack of the circle, where the square root would magnify rounding.</summary>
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
                    Leave(edge, (mesh.Start(edge) - center).Unit, (mesh.End(edge) - center).Unit, whole);
                }
            }
        }

        Finish();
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
                Leave(Next(edge), Direction(center, right), Direction(center, left), whole);
            }
        }

        Finish();
    }

    /// <summary>Looks along the tangents of part of an arc, anticlockwise if <paramref name="turn"/> is 1 and clockwise if −1.</summary>
    public void From(Arc arc, int turn, double fromAngle, double toAngle)
    {
        Begin(arc.Disc.Center, turn * arc.Disc.Radius);
        Vec right = turn * Vec.Polar(arc.Start + fromAngle).Left, left = turn * Vec.Polar(arc.Start + toAngle).Left;
        foreach (int triangle in arc.Triangles)
        {
            Cross(triangle, -1, right, left);
        }

        Finish();
    }

    public override bool Sees(int visit, Vec p)
    {
        (Vec right, Vec left, _) = beams[visit];
        Vec to = p - center;
        return right.IsZero || (right.Cross(to) >= -slack && left.Cross(to) <= slack && Math.Max(right.Dot(to), left.Dot(to)) >= -slack && IsClear(Visits[visit], center, p));
    }

    public override Beam BeamOf(int visit) => beams[visit];

    private void Begin(Vec at, double signedRadius)
    {
        Reset();
        beams.Clear();
        (center, offset) = (at, signedRadius);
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
    private void Leave(int edge, Vec right, Vec left, bool clear)
    {
        if (right.Dot(left) < -0.5)
        {
            // Near half a turn, the sum of two directions no longer gives their middle.
            Vec middle = (left - right).Unit.Right;
            Leave(edge, right, middle, clear);
            Leave(edge, middle, left, clear);
        }
        else if (!clear)
        {
            Cross(edge / 3, -1, right, left);
        }
        else if (Space.Across[edge] >= 0)
        {
            pending.Push((Space.Across[edge], right, left));
        }
    }

    private void Finish()
    {
        while (pending.TryPop(out var next))
        {
            Cross(next.Edge / 3, next.Edge, next.Right, next.Left);
        }
    }

    /// <summary>Takes a beam through a triangle that it enters by a half-edge, or starts in if that is −1.</summary>
    private void Cross(int triangle, int entry, Vec right, Vec left)
    {
        if (offset == 0 && MissesFocus(center, right, left))
        {
            return;
        }

        int[] arcs = Space.Circles.ArcsIn(triangle);
        GatherCuts(triangle, entry, arcs, right, left);
        const int Nowhere = -2;
        (Vec From, int Stop) seen = (right, Nowhere);
        (Vec From, int Edge) leaving = (right, -1);
        Vec from = right;
        for (int k = 0; k <= cuts.Count; k++)
        {
            int stop = Nowhere, exit = -1;
            if (k < cuts.Count && from.Cross(cuts[k]) <= Narrowest)
            {
                continue;
            }

            if (k < cuts.Count && Fate(triangle, entry, arcs, (from + cuts[k]).Unit) is { } fate)
            {
                (stop, exit) = (fate.Stop, fate.Stop < 0 ? Space.Across[fate.Exit] : -1);
            }

            Vec border = k < cuts.Count || from.Cross(left) > Narrowest ? from : left;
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

            from = k < cuts.Count ? cuts[k] : from;
        }
    }

    /// <summary>Lists, anticlockwise, the directions at which a ray's fate in the triangle can change, and the beam's last.</summary>
    private void GatherCuts(int triangle, int entry, int[] arcs, Vec right, Vec left)
    {
        cuts.Clear();
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            if (entry < 0 || edge == Previous(entry))
            {
                CutAt(mesh.Start(edge), 0, right, left);
            }
        }

        foreach (int number in arcs)
        {
            Disc disc = Space.Circles.Arcs[number].Disc;
            CutAt(disc.Center, disc.Radius, right, left);
            CutAt(disc.Center, -disc.Radius, right, left);
        }

        foreach (Vec p in arcs.Length > 0 ? rims[triangle] ??= Rim(triangle, arcs) : [])
        {
            CutAt(p, 0, right, left);
        }

        cuts.Add(left);
    }

    private Vec[] Rim(int triangle, int[] arcs)
    {
        List<Vec> rim = [];
        foreach (Disc disc in arcs.Select(a => Space.Circles.Arcs[a].Disc).Distinct())
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                disc.Meet(mesh.Start(edge), mesh.End(edge), 0, rim);
            }
        }

        return [.. rim];
    }

    private void CutAt(Vec p, double toTheLeft, Vec right, Vec left)
    {
        Vec to = p - center;
        double lateral = toTheLeft - offset;
        if (offset == 0 && (right.Cross(to) - lateral) * (left.Cross(to) - lateral) > 0 && right.Dot(to) > 0 && left.Dot(to) > 0)
        {
            return;
        }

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
    private (int Exit, int Stop)? Fate(int triangle, int entry, int[] arcs, Vec direction)
    {
        Vec start = center + (offset * direction.Right);
        int exit = entry < 0 ? -1 : direction.Cross(mesh.Start(Previous(entry)) - start) > 0 ? Next(entry) : Previous(entry);
        for (int edge = 3 * triangle; entry < 0 && edge < (3 * triangle) + 3; edge++)
        {
            Vec a = mesh.Start(edge) - start, b = mesh.End(edge) - start;
            if (offset != 0 && a.Cross(b) < -slack * a.DistanceTo(b) / 16)
            {
                return null;
            }

            exit = direction.Cross(a) < 0 && direction.Cross(b) >= 0 ? edge : exit;
        }

        if (exit < 0 || arcs.Length == 0)
        {
            return exit < 0 ? null : (exit, -1);
        }

        Vec along = mesh.End(exit) - mesh.Start(exit);
        double reach = (mesh.Start(exit) - start).Cross(along) / direction.Cross(along);
        int stop = -1;
        foreach (int number in arcs)
        {
            Disc disc = Space.Circles.Arcs[number].Disc;
            double off = Math.Abs(direction.Cross(disc.Center - start)), abreast = direction.Dot(disc.Center - start);
            if (off < disc.Radius && abreast > 0 && !IsSource(disc) && abreast - Math.Sqrt((disc.Radius - off) * (disc.Radius + off)) is var hit && hit < reach)
            {
                (reach, stop) = (hit, number);
            }
        }

        return (exit, stop);
    }

    private bool IsSource(Disc disc) => disc.Center == center && disc.Radius == Math.Abs(offset);

    private void Visit(int triangle, Beam beam)
    {
        Visits.Add(triangle);
        beams.Add(beam);
        Extent = Extent.With(mesh.Extent(triangle));
        if (Focus is not null)
        {
            return;
        }

        for (int edge = 3 * triangle; offset == 0 && edge < (3 * triangle) + 3; edge++)
        {
            if (Sees(beams.Count - 1, mesh.Start(edge)))
            {
                See(Space.WedgeOf[edge]);
            }
        }

        foreach (int number in Space.Circles.ArcsIn(triangle))
        {
            Touch(triangle, beam, number, 1);
            Touch(triangle, beam, number, -1);
        }

        // A tangent along an edge can touch an arc's end without entering any of the arc's triangles.
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            foreach (int number in ending[Space.WedgeOf[edge]] ?? [])
            {
                if (Array.IndexOf(Space.Circles.ArcsIn(triangle), number) < 0)
                {
                    Touch(triangle, beam, number, 1);
                    Touch(triangle, beam, number, -1);
                }
            }
        }
    }

    private static int[]?[] Ends(FreeSpace space)
    {
        var ends = new int[]?[space.Wedges.Length];
        for (int number = 0; number < space.Circles.Arcs.Count; number++)
        {
            Arc arc = space.Circles.Arcs[number];
            ends[arc.StartWedge] = [.. ends[arc.StartWedge] ?? [], number];
            ends[arc.EndWedge] = [.. ends[arc.EndWedge] ?? [], number];
        }

        return ends;
    }

    private void Touch(int triangle, Beam beam, int number, int turn)
    {
        Arc arc = Space.Circles.Arcs[number];
        Vec to = arc.Disc.Center - center;
        double lateral = (turn * arc.Disc.Radius) - offset, distance = to.Length, length = lateral == 0 ? distance : TangentLength(distance, lateral, slack);
        if (offset != 0 && length == 0)
        {
            return;
        }

        Vec direction = Aim(to, lateral, length);
        double play = Math.Min(1e-6, (2 * Narrowest) + (slack / length));
        if (length > 0 && !(beam.Right.Cross(direction) >= -play && direction.Cross(beam.Left) >= -play && direction.Dot(beam.Right + beam.Left) > 0))
        {
            return;
        }

        Vec start = center + (offset * direction.Right), at = start + (length * direction);
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            if ((mesh.End(edge) - mesh.Start(edge)).Unit.Cross(at - mesh.Start(edge)) < -2 * slack)
            {
                return;
            }
        }

        double angle = arc.AngleOf(at), clamped = Math.Clamp(angle, 0, arc.Extent);
        TangentPoint tangent = new(number, clamped, turn, length, start);
        if (Math.Abs(angle - clamped) * arc.Disc.Radius <= 4 * slack && IsClear(triangle, start, at) && !TangentPoints.Contains(tangent))
        {
            TangentPoints.Add(tangent);
        }
    }

    private bool IsClear(int triangle, Vec from, Vec to)
    {
        foreach (int number in Space.Circles.ArcsIn(triangle))
        {
            if (Space.Circles.Arcs[number].Disc.Depth(from, to) > 2 * slack)
            {
                return false;
            }
        }

        return true;
    }
}
