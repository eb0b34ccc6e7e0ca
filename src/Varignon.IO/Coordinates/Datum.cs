namespace Varignon.IO.Coordinates;

/// <summary>An ellipsoid and its place in space.</summary>
/// <param name="Code">The EPSG code of its longitude and latitude; 0 if it has none.</param>
/// <param name="Name">What WKT calls it.</param>
/// <param name="Radius">At the equator, in metres.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
/// <param name="Shift">To WGS 84: three offsets in metres, three turns of the position vector in arc seconds, and a scale in parts per million. Null if unknown.</param>
/// <param name="Error">Of the shift, in metres.</param>
internal sealed record Datum(int Code, string Name, double Radius, double InverseFlattening, double[]? Shift, double Error)
{
    private const double Wgs84E2 = 0.00669437999014132;

    /// <summary>Whether its longitudes and latitudes differ from those of WGS 84 by a known amount.</summary>
    public bool Shifts { get; } = Shift is not null && Array.Exists(Shift, value => value != 0);

    public Position ToWgs84(Position degrees)
    {
        if (!Shifts)
        {
            return degrees;
        }

        double flattening = InverseFlattening == 0 ? 0 : 1 / InverseFlattening, e2 = flattening * (2 - flattening);
        var ((sinLon, cosLon), (sin, cos)) = (double.SinCosPi(degrees.X / 180), double.SinCosPi(degrees.Y / 180));
        double normal = Radius / Math.Sqrt(1 - (e2 * sin * sin)), x = normal * cos * cosLon, y = normal * cos * sinLon, z = normal * (1 - e2) * sin;
        double second = Math.PI / 648000, rx = Shift![3] * second, ry = Shift[4] * second, rz = Shift[5] * second, scale = 1 + (Shift[6] * 1e-6);
        (x, y, z) = (Shift[0] + (scale * (x - (rz * y) + (ry * z))), Shift[1] + (scale * ((rz * x) + y - (rx * z))), Shift[2] + (scale * ((rx * y) - (ry * x) + z)));
        double outward = double.Hypot(x, y), latitude = Math.Atan2(z, outward * (1 - Wgs84E2));
        for (int round = 0; round < 3; round++)
        {
            sin = Math.Sin(latitude);
            latitude = Math.Atan2(z + (Wgs84E2 * sin * LocalProjection.EquatorialRadius / Math.Sqrt(1 - (Wgs84E2 * sin * sin))), outward);
        }

        return new(degrees.X + Math.IEEERemainder(double.RadiansToDegrees(Math.Atan2(y, x)) - degrees.X, 360), double.RadiansToDegrees(latitude));
    }

    /// <summary>Undoes <see cref="ToWgs84"/> by iteration, so that there and back is the same place. Each round gains four digits.</summary>
    public Position FromWgs84(Position degrees)
    {
        var guess = degrees;
        for (int round = 0; Shifts && round < 3; round++)
        {
            var image = ToWgs84(guess);
            guess = new(guess.X + degrees.X - image.X, guess.Y + degrees.Y - image.Y);
        }

        return guess;
    }

    public string Wkt(string title, string authority = "", bool shifted = true) =>
        Invariant($"GEOGCS[\"{title}\",DATUM[\"{Name}\",SPHEROID[\"{Name}\",{Radius},{InverseFlattening}]")
        + (shifted && Shifts ? $",TOWGS84[{string.Join(',', Shift!.Select(value => Invariant($"{value}")))}]" : "")
        + $"],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]{authority}]";
}

/// <summary>Longitude and latitude on another datum than WGS 84.</summary>
internal sealed record OtherDegrees(string Name, string Title, Datum Base) : CoordinateSystem(Name)
{
    public override bool OnGlobe => true;

    public override bool InDegrees => true;

    public override Datum Datum => Base;

    public override string Description => $"longitude and latitude on {Title}";

    public override string Wkt => Code is null ? Name : Base.Wkt(Title, Authority);

    public override bool Holds(Position at) => Degrees.Holds(at);

    public override Position ToDegrees(Position at) => Base.ToWgs84(at);

    public override Position FromDegrees(Position at) => Base.FromWgs84(at);
}
