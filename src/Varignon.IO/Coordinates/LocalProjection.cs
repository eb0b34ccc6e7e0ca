namespace Varignon.IO.Coordinates;

/// <summary>
/// An azimuthal equidistant map of the WGS 84 ellipsoid, in metres, with north at its center along the y axis.
/// </summary>
/// <remarks>
/// A place keeps the direction in which it is seen from the center. Its distance is the chord to it, bent to the
/// ellipsoid's curvature in that direction. Working with chords in space leaves no seam at the 180th meridian and
/// nothing special at the poles. Scale is true towards the center and too large across, by c / sin c at the angle c.
/// </remarks>
internal sealed class LocalProjection
{
    public const double EquatorialRadius = 6378137;

    /// <summary>
    /// A quarter of the way round. Farther out the map is of no use, and a polygon around the antipode would turn
    /// inside out.
    /// </summary>
    public const double MaximumReach = 1e7;

    private const double Flattening = 1 / 298.257223563, PolarRadius = EquatorialRadius * (1 - Flattening);
    private const double E2 = Flattening * (2 - Flattening), SecondE2 = E2 / (1 - E2);

    private readonly double sin0, cos0, normal0;

    public LocalProjection(Position center)
    {
        Center = center;
        (sin0, cos0) = SinCos(center.Y);
        normal0 = Normal(sin0);
    }

    /// <summary>Longitude and latitude of the origin.</summary>
    public Position Center { get; }

    /// <summary>
    /// Centers the map on the box in space around these longitudes and latitudes, which does not depend on their order.
    /// </summary>
    public static LocalProjection Around(IEnumerable<Position> places)
    {
        double[] low = [2, 2, 2], high = [-2, -2, -2];
        foreach (var place in places)
        {
            var ((sinLon, cosLon), (sinLat, cosLat)) = (SinCos(place.X), SinCos(place.Y));
            Cover(0, cosLat * cosLon);
            Cover(1, cosLat * sinLon);
            Cover(2, sinLat);
        }

        double x = low[0] + high[0], y = low[1] + high[1], z = low[2] + high[2];
        double longitude = double.RadiansToDegrees(Math.Atan2(y, x));
        double latitude = double.RadiansToDegrees(Math.Atan2(z, double.Hypot(x, y)));
        return new(new(Math.Round(longitude, 6), Math.Round(latitude, 6)));

        void Cover(int axis, double value) =>
            (low[axis], high[axis]) = (Math.Min(low[axis], value), Math.Max(high[axis], value));
    }

    /// <summary>The largest relative error of a length within this distance of the center.</summary>
    /// <remarks>
    /// It is that of a sphere of the polar radius, which is as curved as the ellipsoid gets, and 2% more for the
    /// flattening's effect far out.
    /// </remarks>
    public static double ScaleError(double reach)
    {
        double angle = reach / PolarRadius;
        const double Flattened = 1.02;
        const double SmallAngle = 1e-3; // Below it the difference loses digits, and one term of its series is enough.
        return Flattened * (angle < SmallAngle ? angle * angle / 6 : (angle / Math.Sin(angle)) - 1);
    }

    /// <summary>The same longitude between -180 and 180.</summary>
    public static double Wrap(double longitude) =>
        longitude > 180 ? longitude - 360 : longitude < -180 ? longitude + 360 : longitude;

    public Position Forward(Position degrees)
    {
        // Both names of the 180th meridian must give the same bits, or polygons that were cut along it would part.
        double longitude = Wrap(degrees.X) == -180 ? 180 : Wrap(degrees.X), turn = longitude - Center.X;
        double acrossSeam = longitude - Math.CopySign(180, turn) - (Center.X + Math.CopySign(180, turn));
        var (sinLon, cosLon) = SinCos(Math.Abs(turn) <= 180 ? turn : acrossSeam);
        var (sin, cos) = SinCos(degrees.Y);
        double normal = Normal(sin);
        double outward = (normal * cos * cosLon) - (normal0 * cos0), east = normal * cos * sinLon;
        double polar = (1 - E2) * ((normal * sin) - (normal0 * sin0));
        double north = (cos0 * polar) - (sin0 * outward), up = (cos0 * outward) + (sin0 * polar);
        double level = Math.Sqrt((east * east) + (north * north)), chord = Math.Sqrt((level * level) + (up * up));
        if (level == 0)
        {
            return new(0, chord > EquatorialRadius ? Math.PI * EquatorialRadius : 0);
        }

        double diameter = 2 * Radius(north / level);
        double stretch = diameter * Math.Asin(Math.Min(1, chord / diameter)) / level;
        return new(east * stretch, north * stretch);
    }

    public Position Inverse(Position metres)
    {
        double distance = double.Hypot(metres.X, metres.Y);
        if (distance == 0)
        {
            return Center;
        }

        double eastward = metres.X / distance, northward = metres.Y / distance, diameter = 2 * Radius(northward);
        double chord = diameter * Math.Sin(Math.Min(distance / diameter, 1.4)), up = 0, level = chord, polar = 0;

        // The chord's end is on the ellipsoid when chord² + e'² polar² + 2 N up = 0. Each round gains two digits.
        for (int round = 0; round < 10; round++)
        {
            up = -((chord * chord) + (SecondE2 * polar * polar)) / (2 * normal0);
            level = Math.Sqrt((chord - up) * (chord + up));
            polar = (level * northward * cos0) + (up * sin0);
        }

        double outward = (normal0 * cos0) + ((up * cos0) - (level * northward * sin0)), east = level * eastward;
        double turn = double.RadiansToDegrees(Math.Atan2(east, outward));
        double latitude = Math.Atan2((normal0 * sin0) + (polar / (1 - E2)), double.Hypot(outward, east));
        return new(Wrap(Center.X + turn), double.RadiansToDegrees(latitude));
    }

    private static (double Sin, double Cos) SinCos(double degrees) => double.SinCosPi(degrees / 180);

    /// <summary>The length of the normal from the surface to the axis.</summary>
    private static double Normal(double sinLatitude) =>
        EquatorialRadius / Math.Sqrt(1 - (E2 * sinLatitude * sinLatitude));

    /// <summary>The radius of curvature at the center, in the direction with this northward part.</summary>
    private double Radius(double northward) => normal0 / (1 + (SecondE2 * cos0 * cos0 * northward * northward));
}
