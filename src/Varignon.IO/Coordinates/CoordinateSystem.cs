namespace Varignon.IO.Coordinates;

/// <summary>What a source says about its coordinates.</summary>
/// <param name="System">Null if it says nothing.</param>
/// <param name="Implied">
/// Whether only its format says so, as GeoJSON does, which is often used for planar numbers all the same.
/// </param>
/// <param name="Drawing">Whether it is a CAD drawing, whose numbers are lengths.</param>
/// <param name="Unit">The drawing's unit, if it names one.</param>
internal sealed record DeclaredSystem(
    CoordinateSystem? System, bool Implied = false, bool Drawing = false, string? Unit = null)
{
    public static DeclaredSystem None { get; } = new(System: null);
}

/// <summary>What a pair of numbers means. Systems meet in longitude and latitude on WGS 84.</summary>
/// <param name="Name">"planar", "EPSG:n", or the WKT of a system that has no code.</param>
internal record CoordinateSystem(string Name)
{
    /// <summary>How GeoJSON outputs tell a GIS that their numbers are not on the globe.</summary>
    public const string PlanarWkt = "LOCAL_CS[\"planar\",UNIT[\"unknown\",1]]";

    public static CoordinateSystem Planar { get; } = new("planar");

    public static CoordinateSystem Degrees { get; } = new Wgs84Degrees();

    public static CoordinateSystem WebMercator { get; } = new SphericalMercator();

    /// <summary>Whether positions can be placed on the globe. A system that is only known by name cannot.</summary>
    public virtual bool OnGlobe => false;

    /// <summary>Whether its numbers are lengths, so that a problem is solved in them as they stand.</summary>
    public virtual bool IsFlat => !OnGlobe;

    public virtual bool InDegrees => false;

    /// <summary>The length in metres of the unit in which radii and distances are given.</summary>
    public virtual double Metres => 1;

    /// <summary>How far x runs once round the globe, in a system that is not flat.</summary>
    public virtual double Turn => 360;

    /// <summary>Null for WGS 84 and off the globe.</summary>
    public virtual Datum? Datum => null;

    /// <summary>What messages call it.</summary>
    public virtual string Description => Name;

    /// <summary>Its definition, for outputs.</summary>
    public virtual string Wkt => PlanarWkt;

    /// <summary>Its EPSG code, if it has one.</summary>
    public int? Code =>
        Name.StartsWith("EPSG:", StringComparison.Ordinal) && int.TryParse(Name.AsSpan(5), out int code) ? code : null;

    protected string Authority => Invariant($",AUTHORITY[\"EPSG\",\"{Code}\"]");

    /// <summary>
    /// The system of a name or WKT as files write it, known or not: a file's own system does not matter if the user
    /// says planar. Of a compound system, it is the horizontal part.
    /// </summary>
    public static CoordinateSystem Named(string name)
    {
        if (name.Contains('[', StringComparison.Ordinal))
        {
            return WktSystemReader.Read(name);
        }

        // EPSG:25832+5783 and urn:ogc:def:crs,crs:EPSG::25832,crs:EPSG::5783 both name the horizontal part first.
        string upper = name.Trim().ToUpperInvariant();
        upper = Array.Find(upper.Split('+', ','), part => part.Contains("EPSG", StringComparison.Ordinal)) ?? upper;
        string code = upper[(upper.LastIndexOfAny([':', '/', ' ', '#']) + 1)..];
        bool namesEpsg = upper.Contains("EPSG", StringComparison.Ordinal);
        bool numbered = int.TryParse(code, out _) && (code == upper || namesEpsg);
        return code switch
        {
            "PLANAR" => Planar,
            "4326" or "4979" or "CRS84" or "CRS84H" or "WGS84" => Degrees,
            "3857" or "900913" or "3785" or "102100" => WebMercator,
            _ => numbered ? EpsgCatalogue.Find(code) ?? new("EPSG:" + code) : new(name),
        };
    }

    /// <summary>The system that a user asks for.</summary>
    public static CoordinateSystem Parse(string name) => Named(name).Known();

    public CoordinateSystem Known() => OnGlobe || this == Planar ? this : throw new InputException(
        $"The coordinate system {Wording.Quote(Name)} is not supported. "
        + "Give planar, or the code of a UTM zone or a national grid, such as EPSG:25832. "
        + "If all files share one projected system, --crs planar takes their numbers as they stand.");

    /// <summary>
    /// The middle of an edge that takes the short way across the 180th meridian. One from -180 to 180 goes all the way
    /// round.
    /// </summary>
    public Position Middle(Position a, Position b)
    {
        var middle = Mapping.Middle(a, b);
        return CrossesSeam(a.X, b.X) ? middle with { X = middle.X - Math.CopySign(Turn / 2, middle.X) } : middle;
    }

    /// <summary>Whether the short way between these two values of x leads across the 180th meridian.</summary>
    public bool CrossesSeam(double first, double second) =>
        !IsFlat && Math.Abs(first - second) is var width && width > Turn / 2 && width < Turn;

    /// <summary>Whether these numbers can be a position in this system.</summary>
    public virtual bool Holds(Position at) => true;

    /// <summary>To longitude and latitude on WGS 84.</summary>
    public Position ToDegrees(Position at) => Datum?.ToWgs84(Unproject(at)) ?? Unproject(at);

    public Position FromDegrees(Position at) => Project(Datum?.FromWgs84(at) ?? at);

    /// <summary>To longitude and latitude on its own datum. Not finite where that fails.</summary>
    public virtual Position Unproject(Position at) => throw OffGlobe();

    public virtual Position Project(Position degrees) => throw OffGlobe();

    private InvalidOperationException OffGlobe() => new($"{Name} is not on the globe.");

    private sealed record Wgs84Degrees() : CoordinateSystem("EPSG:4326")
    {
        public override bool OnGlobe => true;

        public override bool InDegrees => true;

        public override string Description => "longitude and latitude";

        public override string Wkt => EpsgCatalogue.Find("4326")!.Wkt;

        public override bool Holds(Position at) => Math.Abs(at.X) <= 360 && Math.Abs(at.Y) <= 90;

        public override Position Unproject(Position at) => at;

        public override Position Project(Position degrees) => degrees;
    }

    private sealed record SphericalMercator() : CoordinateSystem("EPSG:3857")
    {
        private const double Radius = LocalProjection.EquatorialRadius;

        /// <summary>A little beyond where rounding puts the poles.</summary>
        private const double FarthestNorthing = 40 * Radius;

        public override bool OnGlobe => true;

        public override double Turn => 2 * Math.PI * Radius;

        public override string Description => "Web Mercator";

        public override string Wkt =>
            $"PROJCS[\"WGS 84 / Pseudo-Mercator\",{Degrees.Wkt},PROJECTION[\"Mercator_1SP\"],"
            + "PARAMETER[\"central_meridian\",0],PARAMETER[\"scale_factor\",1],"
            + "PARAMETER[\"false_easting\",0],PARAMETER[\"false_northing\",0],UNIT[\"metre\",1],"
            + "EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 "
            + $"+units=m +nadgrids=@null +wktext +no_defs\"]{Authority}]";

        public override bool Holds(Position at) => Math.Abs(at.X) <= Turn && Math.Abs(at.Y) <= FarthestNorthing;

        public override Position Unproject(Position at) =>
            new(double.RadiansToDegrees(at.X / Radius), double.RadiansToDegrees(Math.Atan(Math.Sinh(at.Y / Radius))));

        public override Position Project(Position degrees) => new(
            Radius * double.DegreesToRadians(degrees.X),
            Radius * Math.Asinh(Math.Tan(double.DegreesToRadians(degrees.Y))));
    }
}
