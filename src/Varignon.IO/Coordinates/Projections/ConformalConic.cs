namespace Varignon.IO.Coordinates.Projections;

/// <summary>Lambert's conformal cone with one parallel, and its flat limit, the polar stereographic map.</summary>
/// <remarks>
/// A parallel of isometric latitude ψ is a circle of radius r exp(-n ψ) about the apex, and longitudes are shrunk by n.
/// In the south, n and the radii are negative.
/// </remarks>
internal sealed class ConformalConic : MapProjection
{
    private readonly Ellipsoid shape;
    private readonly double meridian, cone, equatorRadius;
    private readonly Position apex;

    private ConformalConic(
        Ellipsoid shape, ProjectionParameters given, double cone, double equatorRadius, double toApex)
    {
        (this.shape, this.cone, this.equatorRadius) = (shape, cone, equatorRadius);
        meridian = given.Meridian;
        apex = new(given.FalseEasting, given.FalseNorthing + toApex);
    }

    public static ConformalConic Tangent(Ellipsoid shape, ProjectionParameters given)
    {
        double cone = double.SinPi(given.Latitude / 180);
        double originRadius = given.Scale * shape.ParallelRadius(given.Latitude) / cone;
        double equatorRadius = originRadius * Math.Exp(cone * shape.IsometricLatitude(given.Latitude));
        return new(shape, given, cone, equatorRadius, originRadius);
    }

    /// <summary>The given latitude is the one that has the given scale, whether it is the pole or not.</summary>
    public static ConformalConic Polar(Ellipsoid shape, ProjectionParameters given)
    {
        double latitude = Math.Abs(given.Latitude), e = shape.Eccentricity, cone = Math.CopySign(1, given.Latitude);
        double equatorRadius = latitude == 90
            ? 2 * shape.Radius / Math.Sqrt(Math.Pow(1 + e, 1 + e) * Math.Pow(1 - e, 1 - e))
            : shape.ParallelRadius(latitude) * Math.Exp(shape.IsometricLatitude(latitude));
        return new(shape, given, cone, cone * given.Scale * equatorRadius, toApex: 0);
    }

    public override Position Forward(Position degrees)
    {
        double radius = equatorRadius * Math.Exp(-cone * shape.IsometricLatitude(degrees.Y));
        var (sin, cos) = double.SinCosPi(cone * (degrees.X - meridian) / 180);
        return new(apex.X + (radius * sin), apex.Y - (radius * cos));
    }

    public override Position Inverse(Position metres)
    {
        double sin = (metres.X - apex.X) / equatorRadius, cos = (apex.Y - metres.Y) / equatorRadius;
        double longitude = meridian + (double.RadiansToDegrees(Math.Atan2(sin, cos)) / cone);
        return new(longitude, shape.FromIsometric(-Math.Log(double.Hypot(sin, cos)) / cone));
    }
}
