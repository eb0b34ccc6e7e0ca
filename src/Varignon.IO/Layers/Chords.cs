namespace Varignon.IO.Layers;

/// <summary>Replaces circular arcs by short chords.</summary>
internal static class Chords
{
    /// <summary>The most that a chord spans.</summary>
    /// <remarks>It then strays by 1 - cos 2.5°, which is under 0.1% of the radius.</remarks>
    private const double LargestAngle = Math.PI / 36;

    /// <summary>How many chords an arc of this angle needs.</summary>
    public static int Count(double sweep) => (int)Math.Ceiling(Math.Abs(sweep) / LargestAngle);

    /// <summary>The corners between the ends of an arc that turns counterclockwise through the sweep.</summary>
    /// <remarks>The center is not used: for a nearly straight arc it is too far away to be exact.</remarks>
    public static IEnumerable<Position> Between(Position start, Position end, double sweep)
    {
        double dx = end.X - start.X, dy = end.Y - start.Y;
        for (int step = 1, steps = Count(sweep); step < steps; step++)
        {
            // The chord to this corner is the whole chord, turned and scaled.
            double partSweep = sweep * step / steps;
            double scale = Math.Sin(partSweep / 2) / Math.Sin(sweep / 2);
            var (sin, cos) = Math.SinCos((partSweep - sweep) / 2);
            var (turnedX, turnedY) = ((cos * dx) - (sin * dy), (sin * dx) + (cos * dy));
            yield return new(start.X + (scale * turnedX), start.Y + (scale * turnedY));
        }
    }

    /// <summary>The corners of the arc through three points. If it ends at its start, it is a whole circle.</summary>
    public static List<Position> Through(Position start, Position middle, Position end)
    {
        // Neighbours run along a shared arc in opposite directions, and must get the very same corners.
        if ((start.X, start.Y).CompareTo((end.X, end.Y)) > 0)
        {
            var reversed = Through(end, middle, start);
            reversed.Reverse();
            return reversed;
        }

        // An arc's angle is twice the angle under which its ends are seen from the rest of the circle.
        double firstSweep = start == end ? Math.PI : 2 * Angle(end, start, middle);
        double secondSweep = start == end ? Math.PI : 2 * Angle(start, middle, end);
        bool straight = !(Math.Abs(firstSweep) + Math.Abs(secondSweep) < Math.Tau) && start != end;
        return straight
            ? [start, middle, end]
            : [start, .. Between(start, middle, firstSweep), middle, .. Between(middle, end, secondSweep), end];
    }

    /// <param name="name">The file.</param>
    /// <param name="curves">How many it has; null if it is still being read.</param>
    public static Notice Warning(string name, int? curves) => new(
        NoticeCodes.CurvesAsChords,
        $"{name}: took {(curves is { } count ? Wording.Count(count, "curve") : "its curves")} as short chords. "
        + "On arcs they stray by at most 0.1% of the radius.");

    /// <summary>The signed angle from one point to another, as seen from the apex.</summary>
    private static double Angle(Position apex, Position from, Position to)
    {
        var (ax, ay, bx, by) = (from.X - apex.X, from.Y - apex.Y, to.X - apex.X, to.Y - apex.Y);
        return Math.Atan2((ax * by) - (ay * bx), (ax * bx) + (ay * by));
    }
}
