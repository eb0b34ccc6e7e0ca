namespace Varignon.IO.Coordinates;

/// <summary>An ellipsoid and its place in space.</summary>
/// <param name="Code">The EPSG code of its longitude and latitude; 0 if it has none.</param>
/// <param name="Name">What WKT calls it.</param>
/// <param name="Ellipsoid">Its shape.</param>
/// <param name="Shift">
/// Helmert's transformation to WGS 84: three offsets in metres, three turns of the position vector in arc seconds,
/// and a scale in parts per million. Null if unknown.
/// </param>
/// <param name="Error">Of the shift, in metres.</param>
internal sealed record Datum(int Code, string Name, Ellipsoid Ellipsoid, double[]? Shift, double Error)
{
    private const double ArcSecond = Math.PI / 648000, PartPerMillion = 1e-6;

    /// <summary>Both iterations start within a kilometre, and gain about four digits in a round.</summary>
    private const int Rounds = 3;

    /// <summary>Whether its longitudes and latitudes differ from those of WGS 84 by a known amount.</summary>
    public bool Shifts => Shift is not null && Shift.AsSpan().ContainsAnyExcept(0.0);

    /// <summary>Whether it has the radius of GRS 80, as the datums do that were surveyed by satellite.</summary>
    public bool IsModern => Ellipsoid.Radius == Ellipsoid.Wgs84.Radius;

    public Position ToWgs84(Position degrees)
    {
        if (!Shifts)
        {
            return degrees;
        }

        var (x, y, z) = Shifted(InSpace(degrees));
        double e2 = Ellipsoid.Wgs84.EccentricitySquared, outward = double.Hypot(x, y);
        double latitude = Math.Atan2(z, outward * (1 - e2));
        for (int round = 0; round < Rounds; round++)
        {
            double sin = Math.Sin(latitude);
            latitude = Math.Atan2(z + (e2 * sin * Ellipsoid.Wgs84.Normal(sin)), outward);
        }

        double eastward = Math.IEEERemainder(double.RadiansToDegrees(Math.Atan2(y, x)) - degrees.X, 360);
        return new(degrees.X + eastward, double.RadiansToDegrees(latitude));
    }

    /// <summary>Undoes <see cref="ToWgs84"/> by iteration, so that there and back is the same place.</summary>
    public Position FromWgs84(Position degrees)
    {
        var guess = degrees;
        for (int round = 0; Shifts && round < Rounds; round++)
        {
            var image = ToWgs84(guess);
            guess = new(guess.X + degrees.X - image.X, guess.Y + degrees.Y - image.Y);
        }

        return guess;
    }

    /// <summary>The WKT of longitude and latitude on it. The meridian and the unit are in degrees.</summary>
    public string Wkt(string title, string authority = "", double primeMeridian = 0, double unit = 1)
    {
        string shape = Invariant($"SPHEROID[\"{Name}\",{Ellipsoid.Radius},{Ellipsoid.InverseFlattening}]");
        string shift = Shifts ? $",TOWGS84[{string.Join(',', Shift!.Select(value => Invariant($"{value}")))}]" : "";
        string meridian = Invariant($"PRIMEM[\"{(primeMeridian == 0 ? "Greenwich" : "unnamed")}\",{primeMeridian}]");
        string angle = unit == 1 ? "UNIT[\"degree\",0.0174532925199433]" : "UNIT[\"grad\",0.0157079632679489]";
        return $"GEOGCS[\"{title}\",DATUM[\"{Name}\",{shape}{shift}],{meridian},{angle}{authority}]";
    }

    private (double X, double Y, double Z) InSpace(Position degrees)
    {
        var (sinLongitude, cosLongitude) = double.SinCosPi(degrees.X / 180);
        var (sin, cos) = double.SinCosPi(degrees.Y / 180);
        double normal = Ellipsoid.Normal(sin), polar = normal * (1 - Ellipsoid.EccentricitySquared) * sin;
        return (normal * cos * cosLongitude, normal * cos * sinLongitude, polar);
    }

    private (double X, double Y, double Z) Shifted((double X, double Y, double Z) point)
    {
        var (x, y, z) = point;
        double rx = Shift![3] * ArcSecond, ry = Shift[4] * ArcSecond, rz = Shift[5] * ArcSecond;
        double scale = 1 + (Shift[6] * PartPerMillion);
        return (
            Shift[0] + (scale * (x - (rz * y) + (ry * z))),
            Shift[1] + (scale * ((rz * x) + y - (rx * z))),
            Shift[2] + (scale * ((rx * y) - (ry * x) + z)));
    }
}
