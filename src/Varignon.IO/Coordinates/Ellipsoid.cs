namespace Varignon.IO.Coordinates;

/// <summary>An ellipsoid of revolution. Latitudes and longitudes are in degrees, and lengths in metres.</summary>
/// <param name="Radius">At the equator.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Ellipsoid(double Radius, double InverseFlattening)
{
    /// <summary>Each round of the iterations here gains two digits, since it shrinks the error by e².</summary>
    private const int Rounds = 8;

    /// <summary>In radians of longitude: a few micrometres.</summary>
    private const double GeodesicTolerance = 1e-12;

    private const int MostGeodesicRounds = 200;

    public static Ellipsoid Wgs84 { get; } = new(6378137, 298.257223563);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    public double Eccentricity => Math.Sqrt(EccentricitySquared);

    /// <summary>The length of the normal from the surface to the axis.</summary>
    public double Normal(double sinLatitude) =>
        Radius / Math.Sqrt(1 - (EccentricitySquared * sinLatitude * sinLatitude));

    public double ParallelRadius(double latitude) =>
        Normal(double.SinPi(latitude / 180)) * double.CosPi(latitude / 180);

    /// <summary>The northing on Mercator's map, in radii.</summary>
    public double IsometricLatitude(double latitude)
    {
        var (sin, cos) = double.SinCosPi(latitude / 180);
        return Math.Asinh(sin / Math.Abs(cos)) - (Eccentricity * Math.Atanh(Eccentricity * sin));
    }

    public double FromIsometric(double isometric)
    {
        double onSphere = isometric;
        for (int round = 0; round < Rounds; round++)
        {
            onSphere = isometric + (Eccentricity * Math.Atanh(Eccentricity * Math.Tanh(onSphere)));
        }

        return double.RadiansToDegrees(Math.Atan(Math.Sinh(onSphere)));
    }

    /// <summary>
    /// The length of the shortest way between two places, by Vincenty's method, to under a millimetre.
    /// </summary>
    /// <returns>Null for places so nearly opposite that the method does not converge.</returns>
    public double? Geodesic(Position from, Position to)
    {
        double f = Flattening, apart = double.DegreesToRadians(Math.IEEERemainder(to.X - from.X, 360));
        var ((sin1, cos1), (sin2, cos2)) = (ReducedLatitude(from.Y), ReducedLatitude(to.Y));
        double onSphere = apart;
        for (int round = 0; round < MostGeodesicRounds; round++)
        {
            var (sinApart, cosApart) = Math.SinCos(onSphere);
            double east = cos2 * sinApart, north = (cos1 * sin2) - (sin1 * cos2 * cosApart);
            double sinArc = Math.Sqrt((east * east) + (north * north));
            double cosArc = (sin1 * sin2) + (cos1 * cos2 * cosApart);
            if (sinArc == 0)
            {
                return cosArc > 0 ? 0 : null;
            }

            // The azimuth is the line's on the equator, and cosMiddle belongs to twice the arc from there to the
            // middle.
            double arc = Math.Atan2(sinArc, cosArc), sinAzimuth = cos1 * east / sinArc;
            double cos2Azimuth = 1 - (sinAzimuth * sinAzimuth);
            double cosMiddle = cos2Azimuth <= 0 ? 0 : cosArc - (2 * sin1 * sin2 / cos2Azimuth);
            double wave = cosArc * ((2 * cosMiddle * cosMiddle) - 1);
            double c = f / 16 * cos2Azimuth * (4 + (f * (4 - (3 * cos2Azimuth))));
            double next = apart + ((1 - c) * f * sinAzimuth * (arc + (c * sinArc * (cosMiddle + (c * wave)))));
            if (Math.Abs(next - onSphere) <= GeodesicTolerance * Math.Min(1, arc))
            {
                double u2 = cos2Azimuth * EccentricitySquared / (1 - EccentricitySquared);
                double a = 1 + (u2 / 16384 * (4096 + (u2 * (-768 + (u2 * (320 - (175 * u2)))))));
                double b = u2 / 1024 * (256 + (u2 * (-128 + (u2 * (74 - (47 * u2))))));
                double thirdOrder = b / 6 * cosMiddle * ((4 * sinArc * sinArc) - 3) * ((4 * cosMiddle * cosMiddle) - 3);
                return Radius * (1 - f) * a * (arc - (b * sinArc * (cosMiddle + (b / 4 * (wave - thirdOrder)))));
            }

            onSphere = next;
        }

        return null;
    }

    private (double Sin, double Cos) ReducedLatitude(double latitude)
    {
        var (sin, cos) = double.SinCosPi(latitude / 180);
        sin *= 1 - Flattening;
        double length = Math.Sqrt((sin * sin) + (cos * cos));
        return (sin / length, cos / length);
    }
}
