using Varignon.IO.Coordinates.Projections;

namespace Varignon.IO.Coordinates;

/// <summary>Reads a coordinate system from WKT, as OGC and Esri write it in .prj files.</summary>
/// <remarks>The projection library's own parser refuses several of Esri's names, and knows no datum by name.</remarks>
internal sealed class WktSystemReader
{
    /// <summary>In degrees: files give the unit of angle in radians, to about twelve digits.</summary>
    private const double AngleUnitTolerance = 1e-7;

    private const double Grad = 0.9;

    private readonly string wkt;
    private readonly WktTerm root;
    private readonly WktTerm? geographic;

    private WktSystemReader(string wkt, WktTerm root)
    {
        (this.wkt, this.root) = (wkt, root);
        geographic = root.Word == "GEOGCS" ? root : root["GEOGCS"];
    }

    /// <summary>In degrees; NaN for anything but degrees and grads.</summary>
    private double AngleUnit => double.RadiansToDegrees(geographic?["UNIT"]?.Number(1) ?? double.NaN) switch
    {
        > 1 - AngleUnitTolerance and < 1 + AngleUnitTolerance => 1,
        > Grad - AngleUnitTolerance and < Grad + AngleUnitTolerance => Grad,
        _ => double.NaN,
    };

    /// <summary>GDAL and Esri give it in degrees, whatever the unit is.</summary>
    private double PrimeMeridian => geographic?["PRIMEM"]?.Number(1) ?? double.NaN;

    private double UnitLength => root["UNIT"]?.Number(1) ?? 1;

    private CoordinateSystem Unknown => new(root.Title.Length > 0 ? root.Title : wkt);

    /// <summary>A system that cannot be computed comes back known by its title alone.</summary>
    public static CoordinateSystem Read(string wkt)
    {
        var root = WktTerm.Parse(wkt.Trim());
        root = root["SOURCECRS"]?.Parts[0] ?? root;
        root = root is { Word: "COMPD_CS" or "COMPOUNDCRS", Parts: [_, var horizontal, ..] } ? horizontal : root;
        bool isLocal = root.Word is "LOCAL_CS" or "ENGCRS";
        return isLocal ? CoordinateSystem.Planar : new WktSystemReader(wkt.Trim(), root).Read();
    }

    private CoordinateSystem Read()
    {
        if ((root["AUTHORITY"] ?? root["ID"]) is { Title: "EPSG", Parts: [_, var code, ..] }
            && CoordinateSystem.Named("EPSG:" + code.Word.Replace('[', ' ')) is { OnGlobe: true } listed)
        {
            return listed;
        }

        if (ReadDatum() is not { } datum)
        {
            // The second version of WKT is known by code or by title only.
            bool isSecondVersion = root.Word is "PROJCRS" or "GEOGCRS" or "GEODCRS";
            var titled = isSecondVersion ? EpsgCatalogue.FindTitle(root.Title) : null;
            return titled is null ? Unknown : CoordinateSystem.Named(titled.Name);
        }

        if (geographic != root)
        {
            return ReadGrid(datum);
        }

        var own = new GeographicSystem(wkt, root.Title, datum, PrimeMeridian, AngleUnit);
        return datum.Code > 0 && own.InDegrees ? CoordinateSystem.Named(Invariant($"EPSG:{datum.Code}")) : own;
    }

    private Datum? ReadDatum()
    {
        if (geographic?["DATUM"] is not { } datum || datum["SPHEROID"] is not { } spheroid)
        {
            return null;
        }

        var shape = new Ellipsoid(spheroid.Number(1), spheroid.Number(2));
        bool isEarth = shape is { Radius: > 6e6 and < 7e6, InverseFlattening: 0 or (> 100 and < 1e9) };
        if (!isEarth || !double.IsFinite(PrimeMeridian + AngleUnit))
        {
            return null;
        }

        double[]? shift = datum["TOWGS84"] is { } given
            ? [.. Enumerable.Range(0, 7).Select(k => k < given.Parts.Count ? given.Number(k) : 0)]
            : null;
        shift = shift?.All(double.IsFinite) == true ? shift : null;
        var known = EpsgCatalogue.FindDatum(datum.Title, shape.Radius);
        return known is not null && (known.Shift is not null || shift is null)
            ? known
            : new(0, datum.Title, shape, shift, Error: 0);
    }

    private CoordinateSystem ReadGrid(Datum datum)
    {
        string named = root["PROJECTION"]?.Title.ToLowerInvariant() ?? "";
        if (ReadParameters() is not { } given)
        {
            return Unknown;
        }

        if (IsSphericalMercator(named, datum))
        {
            bool isWebMercator = UnitLength == 1
                && datum.Ellipsoid.Radius == Ellipsoid.Wgs84.Radius
                && given is { Latitude: 0, Meridian: 0, Scale: 1, FalseEasting: 0, FalseNorthing: 0, FirstParallel: 0 };
            return isWebMercator ? CoordinateSystem.WebMercator : Unknown;
        }

        var (method, parameters) = Standardize(named, given, datum.Ellipsoid);
        if (!Methods.IsKnown(method) || IsMirrored(method))
        {
            return Unknown;
        }

        var grid = new ProjectedSystem(wkt, root.Title, datum, method, UnitLength, parameters);
        return EpsgCatalogue.Match(grid) ?? grid;
    }

    /// <summary>In metres, and in degrees from Greenwich. Null if they make no map.</summary>
    private ProjectionParameters? ReadParameters()
    {
        double scale = Value("scale_factor") ?? 1;
        bool areNumbers = root.Parts.TrueForAll(part => part.Word != "PARAMETER" || double.IsFinite(part.Number(1)));
        return !areNumbers || scale <= 0 || UnitLength is not (> 1e-4 and < 1e4) ? null : new(
            Latitude: Angle("latitude_of_origin", "latitude_of_center") ?? 0,
            Meridian: PrimeMeridian + (Angle("central_meridian", "longitude_of_center", "longitude_of_origin") ?? 0),
            Scale: scale,
            FalseEasting: UnitLength * Value("false_easting") ?? 0,
            FalseNorthing: UnitLength * Value("false_northing") ?? 0,
            FirstParallel: Angle("standard_parallel_1", "pseudo_standard_parallel_1") ?? 0,
            SecondParallel: Angle("standard_parallel_2") ?? 0,
            Azimuth: Angle("azimuth") ?? 0,
            GridAngle: 0);
    }

    /// <summary>Brings Esri's names, and the variants of one method, to the form that the catalogue has.</summary>
    private (string Method, ProjectionParameters Parameters) Standardize(
        string method, ProjectionParameters given, Ellipsoid shape)
    {
        var skewed = given with { GridAngle = Angle("rectified_grid_angle", "xy_plane_rotation") ?? given.Azimuth };
        var withoutParallels = given with { FirstParallel = 0, SecondParallel = 0 };
        double secondParallel = Angle("standard_parallel_2") ?? given.FirstParallel;
        bool isTangent = ProjectionParameters.SameAngle(given.FirstParallel, given.Latitude)
            && ProjectionParameters.SameAngle(secondParallel, given.Latitude);
        return method switch
        {
            "gauss_kruger" => (Methods.TransverseMercator, given),
            "lambert_conformal_conic" when isTangent => (Methods.LambertOneParallel, withoutParallels),
            "lambert_conformal_conic" when given.Scale == 1 =>
                (Methods.LambertTwoParallels, given with { SecondParallel = secondParallel }),
            "albers" => (Methods.Albers, given),
            "cassini" when given.Scale == 1 => (Methods.Cassini, given),
            "double_stereographic" => (Methods.ObliqueStereographic, given),
            "stereographic" when Math.Abs(given.Latitude) == 90 => (Methods.PolarStereographic, given),
            "stereographic_north_pole" or "stereographic_south_pole" =>
                (Methods.PolarStereographic, withoutParallels with { Latitude = given.FirstParallel }),
            "mercator" or "mercator_2sp" => (Methods.Mercator, withoutParallels with
            {
                Scale = given.Scale * shape.ParallelRadius(given.FirstParallel) / shape.Radius,
            }),
            Methods.HotineCenter or "rectified_skew_orthomorphic_center" => (Methods.HotineCenter, skewed),
            Methods.HotineNaturalOrigin or "hotine_oblique_mercator_azimuth_natural_origin"
                or "rectified_skew_orthomorphic_natural_origin" => (Methods.HotineNaturalOrigin, skewed),
            _ => (method, given),
        };
    }

    private bool IsSphericalMercator(string method, Datum datum)
    {
        // The first version of WKT has no name for the method, so GDAL adds PROJ's, whose two radii are equal.
        string[] extension = root["EXTENSION"]?.Parts.ElementAtOrDefault(1)?.Word.Split(' ') ?? [];
        bool onSphere = datum.Ellipsoid.InverseFlattening == 0
            || extension.Contains(Invariant($"+b={datum.Ellipsoid.Radius}"))
            || Wording.Letters(root.Title).Contains("webmercator", StringComparison.Ordinal)
            || Wording.Letters(root.Title).Contains("pseudomercator", StringComparison.Ordinal);
        return method is "mercator_auxiliary_sphere" or "popular_visualisation_pseudo_mercator"
            || (onSphere && method.StartsWith("mercator", StringComparison.Ordinal));
    }

    /// <summary>
    /// Whether its axes point elsewhere than the method's. Krovak's is computed with x to the east only.
    /// </summary>
    private bool IsMirrored(string method)
    {
        // Both axes of a polar map point away from the pole, or towards it.
        bool isPolar = method == Methods.PolarStereographic
            || (method == Methods.AzimuthalEqualArea && Math.Abs(Angle("latitude_of_center") ?? 0) == 90);
        bool pointsBack = root.Parts.Exists(part => part is { Word: "AXIS", Parts: [_, { Word: "SOUTH" or "WEST" }] });
        return (pointsBack && !isPolar && method != Methods.SouthOrientated)
            || (method == Methods.Krovak && root["AXIS"] is null && Value("xy_plane_rotation") is not (null or 90));
    }

    private double? Angle(params string[] names) => AngleUnit * Value(names);

    private double? Value(params string[] names) => root.Parts
        .Find(part => part.Word == "PARAMETER" && names.Contains(part.Title, StringComparer.OrdinalIgnoreCase))
        ?.Number(1);
}
