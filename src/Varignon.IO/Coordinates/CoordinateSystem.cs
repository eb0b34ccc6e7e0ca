namespace Varignon.IO.Coordinates;

/// <summary>What a source says about its coordinates.</summary>
/// <param name="System">Null if it says nothing.</param>
/// <param name="Implied">Whether only its format says so, as GeoJSON does, which is often used for planar numbers all the same.</param>
internal sealed record Claim(CoordinateSystem? System, bool Implied = false)
{
    public static Claim None { get; } = new(System: null);
}

/// <summary>What a pair of numbers means. Systems meet in longitude and latitude on WGS 84.</summary>
/// <param name="Name">"planar", or "EPSG:n".</param>
internal record CoordinateSystem(string Name)
{
    /// <summary>How GeoJSON outputs tell a GIS that their numbers are not on the globe.</summary>
    public const string PlanarWkt = "LOCAL_CS[\"planar\",UNIT[\"unknown\",1]]";

    public static CoordinateSystem Planar { get; } = new("planar");

    public static CoordinateSystem Degrees { get; } = new Geographic();

    public static CoordinateSystem WebMercator { get; } = new Mercator();

    /// <summary>Whether positions can be placed on the globe. A system that is only known by name cannot.</summary>
    public virtual bool OnGlobe => false;

    /// <summary>What messages call it.</summary>
    public virtual string Description => Name;

    /// <summary>The system of a name as files write it, known or not: a file's own system does not matter if the user says planar.</summary>
    public static CoordinateSystem Named(string name)
    {
        string upper = name.Trim().ToUpperInvariant();
        string code = upper[(upper.LastIndexOfAny([':', '/']) + 1)..];
        return (upper.Contains("EPSG", StringComparison.Ordinal) ? "EPSG:" + code : code) switch
        {
            "PLANAR" => Planar,
            _ when upper.StartsWith("LOCAL_CS[", StringComparison.Ordinal) => Planar,
            "EPSG:4326" or "CRS84" => Degrees,
            "EPSG:3857" or "EPSG:900913" => WebMercator,
            var other => new(other.StartsWith("EPSG:", StringComparison.Ordinal) ? other : name),
        };
    }

    /// <summary>The system that a user asks for.</summary>
    public static CoordinateSystem Parse(string name) => Named(name).Known();

    public CoordinateSystem Known() => OnGlobe || this == Planar
        ? this
        : throw new InputException($"The coordinate system {Wording.Quote(Name)} is not supported. Give planar, EPSG:4326 or EPSG:3857. "
            + "If all files share one projected system, --crs planar takes their numbers as they stand.");

    /// <summary>Whether these numbers can be a position in this system.</summary>
    public virtual bool Holds(Position at) => true;

    public virtual Position ToDegrees(Position at) => throw new InvalidOperationException($"{Name} is not on the globe.");

    public virtual Position FromDegrees(Position at) => throw new InvalidOperationException($"{Name} is not on the globe.");

    private sealed record Geographic() : CoordinateSystem("EPSG:4326")
    {
        public override bool OnGlobe => true;

        public override string Description => "longitude and latitude";

        public override bool Holds(Position at) => Math.Abs(at.X) <= 360 && Math.Abs(at.Y) <= 90;

        public override Position ToDegrees(Position at) => at;

        public override Position FromDegrees(Position at) => at;
    }

    private sealed record Mercator() : CoordinateSystem("EPSG:3857")
    {
        private const double Radius = LocalProjection.EquatorialRadius;

        public override bool OnGlobe => true;

        public override string Description => "Web Mercator";

        public override bool Holds(Position at) => Math.Abs(at.X) <= 2 * Math.PI * Radius && Math.Abs(at.Y) <= 40 * Radius;

        public override Position ToDegrees(Position at) => new(double.RadiansToDegrees(at.X / Radius), double.RadiansToDegrees(Math.Atan(Math.Sinh(at.Y / Radius))));

        public override Position FromDegrees(Position at) => new(Radius * double.DegreesToRadians(at.X), Radius * Math.Asinh(Math.Tan(double.DegreesToRadians(at.Y))));
    }
}
