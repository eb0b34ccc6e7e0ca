using Varignon.IO.Coordinates.Projections;

namespace Varignon.IO.Coordinates;

/// <summary>
/// A projected system, such as a UTM zone or a national grid. Problems are solved in its own coordinates, unless it is
/// Mercator's.
/// </summary>
/// <param name="Name">"EPSG:n", or else its WKT.</param>
/// <param name="Title">What people call it.</param>
/// <param name="Base">Its datum.</param>
/// <param name="Method">One of <see cref="Methods"/>.</param>
/// <param name="UnitLength">In metres.</param>
/// <param name="Parameters">Those of its method.</param>
internal sealed record ProjectedSystem(
    string Name, string Title, Datum Base, string Method, double UnitLength, ProjectionParameters Parameters)
    : CoordinateSystem(Name)
{
    /// <summary>In metres: a little over half way round the globe.</summary>
    private const double FarthestFromOrigin = 2.1e7;

    public override bool OnGlobe => true;

    public override bool IsFlat => Method != Methods.Mercator;

    public override Datum Datum => Base;

    public override double Metres => IsFlat ? UnitLength : 1;

    public override double Turn => 2 * Math.PI * Base.Ellipsoid.Radius * Parameters.Scale / UnitLength;

    public override string Description => Code is null ? Title : $"{Title} ({Name})";

    public override string Wkt => Code is null ? Name : Definition(Authority);

    private MapProjection Projection => field ??= MapProjection.Of(this);

    public bool Equals(ProjectedSystem? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override bool Holds(Position at) =>
        Math.Abs((at.X * UnitLength) - Parameters.FalseEasting) <= FarthestFromOrigin
        && Math.Abs((at.Y * UnitLength) - Parameters.FalseNorthing) <= FarthestFromOrigin;

    public override Position Project(Position degrees)
    {
        double longitude = Parameters.Meridian + Math.IEEERemainder(degrees.X - Parameters.Meridian, 360);
        var (x, y) = Projection.Forward(degrees with { X = longitude });
        return new(x / UnitLength, y / UnitLength);
    }

    public override Position Unproject(Position at) => Projection.Inverse(new(at.X * UnitLength, at.Y * UnitLength));

    /// <summary>Its WKT, written from its fields.</summary>
    public string Definition(string authority)
    {
        var terms = NamedParameters().Select(p => Invariant($"PARAMETER[\"{p.Name}\",{p.Value:0.###############}],"));
        string unit = Invariant($"UNIT[\"{(UnitLength == 1 ? "metre" : Units.Name(UnitLength))}\",{UnitLength}]");
        string projection = $"PROJECTION[\"{Method}\"],{string.Concat(terms)}";
        return $"PROJCS[\"{Title}\",{Base.Wkt(Base.Name)},{projection}{unit}{authority}]";
    }

    private (string Name, double Value)[] NamedParameters()
    {
        var p = Parameters;
        (string, double)[] origin = [("latitude_of_origin", p.Latitude), ("central_meridian", p.Meridian)];
        (string, double)[] center = [("latitude_of_center", p.Latitude), ("longitude_of_center", p.Meridian)];
        (string, double)[] parallels =
            [("standard_parallel_1", p.FirstParallel), ("standard_parallel_2", p.SecondParallel)];
        (string, double) scale = ("scale_factor", p.Scale), azimuth = ("azimuth", p.Azimuth);
        (string, double)[] own = Method switch
        {
            Methods.LambertTwoParallels => [.. origin, .. parallels],
            Methods.Albers => [.. center, .. parallels],
            Methods.AzimuthalEqualArea => center,
            Methods.Cassini or Methods.Polyconic => origin,
            Methods.HotineNaturalOrigin or Methods.HotineCenter =>
                [.. center, scale, azimuth, ("rectified_grid_angle", p.GridAngle)],
            Methods.Krovak => [.. center, scale, azimuth, ("pseudo_standard_parallel_1", p.FirstParallel)],
            _ => [.. origin, scale],
        };
        double easting = p.FalseEasting / UnitLength, northing = p.FalseNorthing / UnitLength;
        return [.. own, ("false_easting", easting), ("false_northing", northing)];
    }
}
