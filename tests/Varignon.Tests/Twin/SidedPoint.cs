namespace Varignon.Tests.Twin;

/// <summary>A point, with the separate sides of free space that meet at it.</summary>
/// <remarks>
/// Boundaries leave the point as rays, ordered by angle and then by curvature, so that the cusp between
/// a circle and its tangent is a sector like any other. Each free sector is a side; a passage joins two.
/// </remarks>
internal sealed class SidedPoint
{
    private readonly List<Ray> rays = [];
    private readonly (double Angle, double Curvature)[] starts;
    private readonly int[] sideOfSector;
    private readonly double tolerance;

    public SidedPoint(Vec at, Figure[] figures, double tolerance)
    {
        (At, this.tolerance) = (at, tolerance);
        Array.ForEach(figures, AddRays);
        rays.Sort((a, b) => a.Heading.CompareTo(b.Heading));
        starts = rays.Count == 0 ? [(0, 0)] : [.. rays.Select(r => r.Heading).Distinct()];
        bool[] free = [.. starts.Select(start => !figures.Any(f => Covers(f, start)))];
        bool[] parts = [.. starts.Select(start => rays.Exists(r => r.Heading == start && r.Parts))];
        sideOfSector = new int[starts.Length];
        for (int step = 0, first = Math.Max(0, Array.IndexOf(parts, true)); step < starts.Length; step++)
        {
            int k = (first + step) % starts.Length;
            sideOfSector[k] = !free[k] ? -1 : step == 0 || parts[k] ? Sides++ : Sides - 1;
        }
    }

    public Vec At { get; }

    /// <summary>None inside a barrier; more than one on a wall, or where barriers touch.</summary>
    public int Sides { get; }

    /// <summary>
    /// The side that a traveller leaves who keeps just left, or just right, of a heading; -1 if that is blocked.
    /// </summary>
    public int Side(Vec step, double curvature, bool left)
    {
        // On a lone circle, the depth of a straight step decides better than its angle.
        if (curvature == 0 && rays is [{ Owner.Disc: not null }, { Owner.Disc: not null }])
        {
            return Sides - 1;
        }

        var heading = (Snap(step), curvature);
        int k = Array.FindLastIndex(starts, start => start.CompareTo(heading) < (left ? 1 : 0));
        return sideOfSector[k < 0 ? ^1 : k];
    }

    private void AddRays(Figure figure)
    {
        foreach (var segment in figure.Segments.Where(s => s.To(At) <= tolerance))
        {
            bool parts = !figure.Passages.Any(p => p.To(At) <= tolerance);
            Vec step = segment.Unit * Math.Min(segment.End, 1e12 * tolerance);
            if (segment.Along(At) < segment.End - tolerance)
            {
                Add(step, 0, opens: true, parts);
            }

            if (segment.Along(At) > segment.Start + tolerance)
            {
                Add(-step, 0, opens: false, parts);
            }
        }

        if (figure.Disc is { } disc && figure.To(At) <= tolerance)
        {
            Add((At - disc.Center).Left, 1 / disc.Radius, opens: !figure.IsOutside, parts: true);
            Add(-(At - disc.Center).Left, -1 / disc.Radius, opens: figure.IsOutside, parts: true);
        }

        void Add(Vec step, double curvature, bool opens, bool parts) =>
            rays.Add(new((Snap(step), curvature), step.Length, figure, opens, parts));
    }

    /// <summary>The step's angle, or that of a ray from which it strays by no more than rounding.</summary>
    private double Snap(Vec step)
    {
        double angle = step.Angle;
        foreach (var ray in rays)
        {
            double turn = Math.Abs(Math.IEEERemainder(angle - ray.Heading.Angle, Math.Tau));
            if (turn * Math.Min(ray.Length, step.Length) <= 2 * tolerance)
            {
                return ray.Heading.Angle;
            }
        }

        return angle;
    }

    private bool Covers(Figure figure, (double, double) start)
    {
        var own = rays.FindAll(r => ReferenceEquals(r.Owner, figure));
        if (own.Count == 0)
        {
            return figure.Contains(At);
        }

        var previous = own.FindLast(r => r.Heading.CompareTo(start) <= 0) ?? own[^1];
        return !figure.IsWall && previous.Opens;
    }

    /// <summary>
    /// A boundary that leaves the point. It opens if its owner's area lies anticlockwise of it, and parts unless the
    /// point is its passage.
    /// </summary>
    private sealed record Ray(
        (double Angle, double Curvature) Heading, double Length, Figure Owner, bool Opens, bool Parts);
}
