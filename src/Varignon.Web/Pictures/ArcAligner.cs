namespace Varignon.Web.Pictures;

/// <summary>Puts every route's way round a circle on the same chords, so that their flows add up there.</summary>
internal sealed class ArcAligner(Problem problem)
{
    private const int Chords = 720;

    /// <summary>A point within this share of the radius from a circle lies on it.</summary>
    private const double OnCircleTolerance = 1e-6;

    private readonly Circle[] circles = [.. problem.Barriers.OfType<Circle>()];

    public bool HasCircles => circles.Length > 0;

    public List<Coordinate> Align(Coordinate[] route)
    {
        List<Coordinate> aligned = [route[0]];
        for (int k = 1; k < route.Length; k++)
        {
            var (from, to) = (route[k - 1], route[k]);
            if (Array.Find(circles, circle => IsOn(circle, from) && IsOn(circle, to)) is not { } arcCircle)
            {
                aligned.Add(to);
                continue;
            }

            int first = NearestVertex(arcCircle, from);
            int turn = (int)Math.IEEERemainder(NearestVertex(arcCircle, to) - first, Chords);
            aligned.RemoveRange(aligned.Count - 1, k == 1 ? 0 : 1);
            for (int step = 0; step <= Math.Abs(turn); step++)
            {
                int vertex = (first + (step * Math.Sign(turn)) + Chords) % Chords;
                var (sin, cos) = double.SinCosPi(2.0 * vertex / Chords);
                var (center, radius) = (arcCircle.Center, arcCircle.Radius);
                aligned.Add(new(center.X + (radius * cos), center.Y + (radius * sin)));
            }
        }

        return aligned;
    }

    private static bool IsOn(Circle circle, Coordinate at) =>
        Math.Abs(at.ToPosition().DistanceTo(circle.Center) - circle.Radius) <= OnCircleTolerance * circle.Radius;

    private static int NearestVertex(Circle circle, Coordinate at) =>
        (int)Math.Round(double.Atan2Pi(at.Y - circle.Center.Y, at.X - circle.Center.X) * Chords / 2);
}
