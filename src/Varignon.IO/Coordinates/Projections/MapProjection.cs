namespace Varignon.IO.Coordinates.Projections;

/// <summary>The parameters of a map projection, in degrees and metres. Each method uses some of them.</summary>
internal sealed record ProjectionParameters(
    double Latitude,
    double Meridian,
    double Scale,
    double FalseEasting,
    double FalseNorthing,
    double FirstParallel,
    double SecondParallel,
    double Azimuth,
    double GridAngle)
{
    /// <summary>Files round their parameters. These are about a millimetre on the ground.</summary>
    private const double AngleTolerance = 1e-8, ScaleTolerance = 1e-9, LengthTolerance = 1e-3;

    /// <summary>Whether both make the same map. The parallels may come in either order.</summary>
    public bool Matches(ProjectionParameters other) =>
        SameAngle(Latitude, other.Latitude)
        && SameAngle(Meridian, other.Meridian)
        && Math.Abs(Scale - other.Scale) < ScaleTolerance
        && Math.Abs(FalseEasting - other.FalseEasting) < LengthTolerance
        && Math.Abs(FalseNorthing - other.FalseNorthing) < LengthTolerance
        && SameAngle(Math.Min(FirstParallel, SecondParallel), Math.Min(other.FirstParallel, other.SecondParallel))
        && SameAngle(Math.Max(FirstParallel, SecondParallel), Math.Max(other.FirstParallel, other.SecondParallel))
        && SameAngle(Azimuth, other.Azimuth)
        && SameAngle(GridAngle, other.GridAngle);

    public static bool SameAngle(double a, double b) => Math.Abs(Math.IEEERemainder(a - b, 360)) < AngleTolerance;
}

/// <summary>The methods that can be computed, by their names in OGC's WKT.</summary>
internal static class Methods
{
    public const string TransverseMercator = "transverse_mercator";
    public const string SouthOrientated = "transverse_mercator_south_orientated";
    public const string LambertOneParallel = "lambert_conformal_conic_1sp";
    public const string LambertTwoParallels = "lambert_conformal_conic_2sp";
    public const string Albers = "albers_conic_equal_area";
    public const string AzimuthalEqualArea = "lambert_azimuthal_equal_area";
    public const string ObliqueStereographic = "oblique_stereographic";
    public const string PolarStereographic = "polar_stereographic";
    public const string HotineNaturalOrigin = "hotine_oblique_mercator";
    public const string HotineCenter = "hotine_oblique_mercator_azimuth_center";
    public const string Krovak = "krovak";
    public const string Mercator = "mercator_1sp";
    public const string Cassini = "cassini_soldner";
    public const string Polyconic = "polyconic";

    public static bool IsKnown(string method) => method
        is TransverseMercator or SouthOrientated or LambertOneParallel or LambertTwoParallels or Albers
        or AzimuthalEqualArea or ObliqueStereographic or PolarStereographic or HotineNaturalOrigin or HotineCenter
        or Krovak or Mercator or Cassini or Polyconic;
}

/// <summary>Takes degrees on a grid's own datum to metres, and back. A result is not finite where that fails.</summary>
internal abstract class MapProjection
{
    /// <summary>The projection library computes what it has and gets right; the rest is computed here.</summary>
    public static MapProjection Of(ProjectedSystem grid)
    {
        var (shape, parameters) = (grid.Base.Ellipsoid, grid.Parameters);
        return grid.Method switch
        {
            Methods.LambertOneParallel => ConformalConic.Tangent(shape, parameters),
            Methods.PolarStereographic => ConformalConic.Polar(shape, parameters),
            Methods.HotineNaturalOrigin => new ObliqueMercator(shape, parameters, fromCenter: false),
            Methods.HotineCenter => new ObliqueMercator(shape, parameters, fromCenter: true),
            Methods.AzimuthalEqualArea when Math.Abs(parameters.Latitude) == 90 =>
                new PolarEqualArea(shape, parameters),
            Methods.SouthOrientated => new HalfTurn(Of(grid with
            {
                Method = Methods.TransverseMercator,
                Parameters = parameters with
                {
                    FalseEasting = -parameters.FalseEasting,
                    FalseNorthing = -parameters.FalseNorthing,
                },
            })),
            _ => new LibraryProjection(grid),
        };
    }

    public abstract Position Forward(Position degrees);

    public abstract Position Inverse(Position metres);

    /// <summary>A map whose axes point west and south.</summary>
    private sealed class HalfTurn(MapProjection upright) : MapProjection
    {
        public override Position Forward(Position degrees) => Turn(upright.Forward(degrees));

        public override Position Inverse(Position metres) => upright.Inverse(Turn(metres));

        private static Position Turn(Position at) => new(-at.X, -at.Y);
    }
}
