namespace Varignon.IO.Coordinates;

/// <summary>Measures straight legs of a map on WGS 84, quickly. Several threads may use it at once.</summary>
/// <remarks>
/// Take lengths in radii of curvature. The map stretches only across, by c / sin c at the distance c from its center.
/// A leg of length L whose line passes the center at h, and on which c² has the mean m, is therefore on the ground
/// L (1 − h²/6 + h² m/45 − h⁴/72) long. It bends by 2h/3, so the geodesic is shorter again by L³ h²/54.
/// The map's directions are those of normal sections, which the geodesics leave by the angle e'² cos²φ xy/6.
/// A leg gains h times the change of that angle along it.
/// </remarks>
internal sealed class GroundLegs(WorkingProjection map)
{
    /// <summary>In metres from the center. Beyond it the ellipsoid's changing curvature shows.</summary>
    private const double SeriesReach = 1e6;

    private readonly double curvature = CurvatureAt(map.Center.Y);
    private readonly double twist = TwistAt(map.Center.Y);
    private readonly Lock gate = new();

    /// <summary>How far from the center the farthest end of a leg was, if beyond the reach of the series.</summary>
    public double Farthest { get; private set; }

    public double Length(Position from, Position to)
    {
        double fromSquare = (from.X * from.X) + (from.Y * from.Y), toSquare = (to.X * to.X) + (to.Y * to.Y);
        double dx = to.X - from.X, dy = to.Y - from.Y, square = (dx * dx) + (dy * dy);
        if (Math.Max(fromSquare, toSquare) > SeriesReach * SeriesReach)
        {
            Note(Math.Sqrt(Math.Max(fromSquare, toSquare)));
            return Math.Sqrt(square) * map.GroundRatio([from, to]);
        }

        double cross = (from.X * dy) - (from.Y * dx);
        double h2 = curvature * cross * cross / square;
        double m = curvature * (fromSquare + toSquare + (from.X * to.X) + (from.Y * to.Y)) / 3;
        double shortfall = h2 * ((1.0 / 6) - (m / 45) + (h2 / 72) + (curvature * square / 54));
        double turn = twist * curvature * ((to.X * to.Y) - (from.X * from.Y));
        return square > 0 ? Math.Sqrt(square) * (1 - shortfall + (turn * cross / square)) : 0;
    }

    /// <summary>e'² cos²φ / 6.</summary>
    private static double TwistAt(double latitude)
    {
        double e2 = Ellipsoid.Wgs84.EccentricitySquared, cos = double.CosPi(latitude / 180);
        return e2 / (1 - e2) * cos * cos / 6;
    }

    /// <summary>Gauss's curvature: one over the product of the two principal radii.</summary>
    private static double CurvatureAt(double latitude)
    {
        var earth = Ellipsoid.Wgs84;
        double normal = earth.Normal(double.SinPi(latitude / 180));
        double meridian = Math.Pow(normal, 3) * (1 - earth.EccentricitySquared) / (earth.Radius * earth.Radius);
        return 1 / (normal * meridian);
    }

    private void Note(double distance)
    {
        if (distance > Farthest)
        {
            lock (gate)
            {
                Farthest = Math.Max(Farthest, distance);
            }
        }
    }
}
