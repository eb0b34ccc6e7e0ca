namespace Varignon.IO.Coordinates.Projections;

/// <summary>Lambert's azimuthal equal-area map about a pole: each parallel encloses the area of its cap.</summary>
internal sealed class PolarEqualArea(Ellipsoid shape, ProjectionParameters given) : MapProjection
{
    /// <summary>Newton's method on a nearly straight function reaches rounding error in three.</summary>
    private const int Rounds = 4;

    private readonly double side = Math.CopySign(1, given.Latitude);

    public override Position Forward(Position degrees)
    {
        double radius = shape.Radius * Math.Sqrt(Zone(1) - Zone(double.SinPi(side * degrees.Y / 180)));
        var (sin, cos) = double.SinCosPi((degrees.X - given.Meridian) / 180);
        return new(given.FalseEasting + (radius * sin), given.FalseNorthing - (side * radius * cos));
    }

    public override Position Inverse(Position metres)
    {
        double x = (metres.X - given.FalseEasting) / shape.Radius, y = (metres.Y - given.FalseNorthing) / shape.Radius;
        double zone = Zone(1) - ((x * x) + (y * y)), sin = zone / Zone(1), e2 = shape.EccentricitySquared;
        for (int round = 0; round < Rounds; round++)
        {
            double slope = 2 * (1 - e2) / Math.Pow(1 - (e2 * sin * sin), 2);
            sin -= (Zone(sin) - zone) / slope;
        }

        double longitude = given.Meridian + double.RadiansToDegrees(Math.Atan2(x, -side * y));
        return new(longitude, side * double.RadiansToDegrees(Math.Asin(Math.Min(sin, 1))));
    }

    /// <summary>The area from the equator to the latitude with this sine, over π times the squared radius.</summary>
    private double Zone(double sin)
    {
        double e = shape.Eccentricity, e2 = shape.EccentricitySquared;
        return e == 0 ? 2 * sin : (1 - e2) * ((sin / (1 - (e2 * sin * sin))) + (Math.Atanh(e * sin) / e));
    }
}
