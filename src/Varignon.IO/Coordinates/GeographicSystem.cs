namespace Varignon.IO.Coordinates;

/// <summary>Longitude and latitude on any datum.</summary>
/// <param name="Name">"EPSG:n", or else its WKT.</param>
/// <param name="Title">What people call it.</param>
/// <param name="Base">Its datum.</param>
/// <param name="PrimeMeridian">In degrees east of Greenwich.</param>
/// <param name="Unit">In degrees: 1, or 0.9 for grads.</param>
internal sealed record GeographicSystem(
    string Name, string Title, Datum Base, double PrimeMeridian = 0, double Unit = 1)
    : CoordinateSystem(Name)
{
    public override bool OnGlobe => true;

    public override bool InDegrees => PrimeMeridian == 0 && Unit == 1;

    public override double Turn => 360 / Unit;

    public override Datum Datum => Base;

    public override string Description => $"longitude and latitude on {Title}";

    public override string Wkt => Code is null ? Name : Base.Wkt(Title, Authority, PrimeMeridian, Unit);

    public bool Equals(GeographicSystem? other) => Name == other?.Name;

    public override int GetHashCode() => Name.GetHashCode(StringComparison.Ordinal);

    public override bool Holds(Position at) => Degrees.Holds(new(at.X * Unit, at.Y * Unit));

    public override Position Unproject(Position at) => new((at.X * Unit) + PrimeMeridian, at.Y * Unit);

    public override Position Project(Position degrees) => new((degrees.X - PrimeMeridian) / Unit, degrees.Y / Unit);
}
