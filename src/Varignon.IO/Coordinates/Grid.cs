using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Varignon.IO.Coordinates;

/// <summary>A projected system, such as a UTM zone or a national grid. Problems are solved in its own coordinates, unless it is Mercator's.</summary>
/// <param name="Name">"EPSG:n", or else its WKT.</param>
/// <param name="Title">What people call it.</param>
/// <param name="Base">Its datum.</param>
/// <param name="Method">Its projection, as WKT names it, in lower case.</param>
/// <param name="UnitLength">In metres.</param>
/// <param name="Values">One for each of <see cref="Parameters"/>, in degrees and metres.</param>
internal sealed record Grid(string Name, string Title, Datum Base, string Method, double UnitLength, double[] Values) : CoordinateSystem(Name)
{
    /// <summary>The names that WKT has for each parameter.</summary>
    public static readonly string[][] Parameters =
    [
        ["latitude_of_origin", "latitude_of_center"], ["central_meridian", "longitude_of_center", "longitude_of_origin"], ["scale_factor"], ["false_easting"], ["false_northing"],
        ["standard_parallel_1", "pseudo_standard_parallel_1"], ["standard_parallel_2"], ["azimuth"], ["rectified_grid_angle"],
    ];

    private Projector? projector;

    public override bool OnGlobe => true;

    public override bool IsFlat => !Method.StartsWith("mercator", StringComparison.Ordinal);

    public override Datum Datum => Base;

    public override double Metres => IsFlat ? UnitLength : 1;

    public override double Turn => 4 * (Project(new(Values[1] + 90, 0)).X - Project(new(Values[1], 0)).X);

    public override string Description => Code is null ? Title : $"{Title} ({Name})";

    public override string Wkt => Code is null ? Name : Define(UnitLength, shifted: true, Authority);

    /// <summary>Whether the projection is one that can be computed.</summary>
    public static bool Knows(string method) => method is "transverse_mercator" or "lambert_conformal_conic_2sp" or "albers_conic_equal_area" or "lambert_azimuthal_equal_area"
        or "oblique_stereographic" or "hotine_oblique_mercator_azimuth_center" or "krovak" or "mercator_1sp";

    public bool Equals(Grid? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override bool Holds(Position at) => Math.Abs((at.X * UnitLength) - Values[3]) <= 2.1e7 && Math.Abs((at.Y * UnitLength) - Values[4]) <= 2.1e7;

    public override Position ToDegrees(Position at) => Base.ToWgs84(Unproject(at));

    public override Position FromDegrees(Position at) => Project(Base.FromWgs84(at));

    /// <summary>From longitude and latitude on the grid's own datum. Not finite where the projection fails.</summary>
    public Position Project(Position degrees)
    {
        var (x, y) = (projector ??= new(this)).Forward(degrees with { X = Values[1] + Math.IEEERemainder(degrees.X - Values[1], 360) });
        return new(x / UnitLength, y / UnitLength);
    }

    public Position Unproject(Position at) => (projector ??= new(this)).Inverse(new(at.X * UnitLength, at.Y * UnitLength));

    private string Define(double unit, bool shifted, string authority = "")
    {
        bool centered = Method is "albers_conic_equal_area" or "lambert_azimuthal_equal_area" or "hotine_oblique_mercator_azimuth_center" or "krovak";
        int[] used = Method switch
        {
            "lambert_conformal_conic_2sp" or "albers_conic_equal_area" => [0, 1, 3, 4, 5, 6],
            "lambert_azimuthal_equal_area" => [0, 1, 3, 4],
            "hotine_oblique_mercator_azimuth_center" => [0, 1, 2, 3, 4, 7, 8],
            "krovak" => [0, 1, 2, 3, 4, 5, 7],
            _ => [0, 1, 2, 3, 4],
        };
        var parameters = used.Select(k =>
            Invariant($"PARAMETER[\"{Parameters[k][(k < 2 && centered) || (k == 5 && Method == "krovak") ? 1 : 0]}\",{Values[k] / (k is 3 or 4 ? unit : 1):0.###############}],"));
        return $"PROJCS[\"{Title}\",{Base.Wkt(Base.Name, shifted: shifted)},PROJECTION[\"{Method}\"],{string.Concat(parameters)}"
            + Invariant($"UNIT[\"{(unit == 1 ? "metre" : Units.Name(unit))}\",{unit}]{authority}]");
    }

    /// <summary>A class of its own, so that the projection library is loaded only when a position is converted.</summary>
    private sealed class Projector
    {
        private readonly MathTransform forward, inverse;

        public Projector(Grid grid)
        {
            try
            {
                var system = (ProjectedCoordinateSystem)new CoordinateSystemFactory().CreateFromWkt((grid with { Title = "grid", Base = grid.Base with { Name = "datum" } }).Define(1, shifted: false));
                forward = new CoordinateTransformationFactory().CreateFromCoordinateSystems(system.GeographicCoordinateSystem, system).MathTransform;
                inverse = forward.Inverse();
            }
            catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
            {
                throw new InputException($"The coordinate system {Wording.Quote(grid.Title)} has parameters that make no map. Correct it, or use --crs planar.", fault);
            }
        }

        public Position Forward(Position at) => Apply(forward, at);

        /// <summary>The library's inverse series are coarser than its forward ones, so what they miss is put back.</summary>
        public Position Inverse(Position at)
        {
            var (degrees, aim) = (Apply(inverse, at), at);
            for (int round = 0; round < 8 && Forward(degrees) is var back && back.DistanceTo(at) > 1e-5; round++)
            {
                aim = new(aim.X + at.X - back.X, aim.Y + at.Y - back.Y);
                degrees = Apply(inverse, aim);
            }

            return degrees;
        }

        private static Position Apply(MathTransform transform, Position at)
        {
            try
            {
                var (x, y) = transform.Transform(at.X, at.Y);
                return new(x, y);
            }
            catch (Exception fault) when (fault is ArgumentException or ArithmeticException)
            {
                return new(double.NaN, double.NaN);
            }
        }
    }
}
