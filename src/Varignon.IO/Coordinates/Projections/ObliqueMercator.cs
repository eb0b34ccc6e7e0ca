namespace Varignon.IO.Coordinates.Projections;

/// <summary>Hotine's oblique Mercator map.</summary>
/// <remarks>
/// The ellipsoid is mapped conformally to a sphere, which is tilted until the central line is its equator. Mercator's
/// map of that runs along the line and across it from the natural origin, where the line meets the true equator.
/// </remarks>
internal sealed class ObliqueMercator : MapProjection
{
    private readonly Ellipsoid shape;
    private readonly ProjectionParameters given;
    private readonly double exponent, radius, isometricOffset, originLongitude, alongOffset;
    private readonly (double Sin, double Cos) tilt, gridTurn;

    /// <param name="shape">The ellipsoid.</param>
    /// <param name="given">The center, the line's azimuth and scale there, and the turn of the grid.</param>
    /// <param name="fromCenter">Whether the false origin is at the center, and not at the natural origin.</param>
    public ObliqueMercator(Ellipsoid shape, ProjectionParameters given, bool fromCenter)
    {
        (this.shape, this.given) = (shape, given);
        double e2 = shape.EccentricitySquared;
        var (sin, cos) = double.SinCosPi(given.Latitude / 180);
        exponent = Math.Sqrt(1 + (e2 * Math.Pow(cos, 4) / (1 - e2)));
        radius = given.Scale * shape.Radius * Math.Sqrt(1 - e2) / (1 - (e2 * sin * sin));

        double sphereSin = sin / exponent, sphereCos = Math.Sqrt(1 - (sphereSin * sphereSin));
        isometricOffset = Math.Atanh(sphereSin) - (exponent * shape.IsometricLatitude(given.Latitude));

        // Clairaut's rule gives the line's azimuth on the equator, and Napier's rules the way from there to the center.
        var azimuth = double.SinCosPi(given.Azimuth / 180);
        double tiltSin = azimuth.SinPi * sphereCos, northward = Math.Abs(azimuth.CosPi);
        tilt = (tiltSin, Math.Sqrt(1 - (tiltSin * tiltSin)));
        originLongitude = double.DegreesToRadians(given.Meridian)
            - (Math.Atan2(sphereSin * azimuth.SinPi, northward) / exponent);
        alongOffset = fromCenter ? radius * Math.Atan2(sphereSin, sphereCos * northward) : 0;
        gridTurn = double.SinCosPi(given.GridAngle / 180);
    }

    public override Position Forward(Position degrees)
    {
        double isometric = (exponent * shape.IsometricLatitude(degrees.Y)) + isometricOffset;
        var (sin, cos) = Math.SinCos(exponent * (double.DegreesToRadians(degrees.X) - originLongitude));
        double north = Math.Sinh(isometric);
        double along = (radius * Math.Atan2((north * tilt.Cos) + (sin * tilt.Sin), cos)) - alongOffset;
        double across = radius * Math.Atanh(((sin * tilt.Cos) - (north * tilt.Sin)) / Math.Cosh(isometric));
        return new(
            given.FalseEasting + (across * gridTurn.Cos) + (along * gridTurn.Sin),
            given.FalseNorthing + (along * gridTurn.Cos) - (across * gridTurn.Sin));
    }

    public override Position Inverse(Position metres)
    {
        double x = metres.X - given.FalseEasting, y = metres.Y - given.FalseNorthing;
        double across = ((x * gridTurn.Cos) - (y * gridTurn.Sin)) / radius;
        var (sin, cos) = Math.SinCos(((y * gridTurn.Cos) + (x * gridTurn.Sin) + alongOffset) / radius);
        double aside = Math.Sinh(across);
        double isometric = Math.Atanh(((sin * tilt.Cos) - (aside * tilt.Sin)) / Math.Cosh(across));
        double longitude = originLongitude + (Math.Atan2((aside * tilt.Cos) + (sin * tilt.Sin), cos) / exponent);
        return new(double.RadiansToDegrees(longitude), shape.FromIsometric((isometric - isometricOffset) / exponent));
    }
}
