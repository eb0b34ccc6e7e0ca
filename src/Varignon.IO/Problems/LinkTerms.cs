namespace Varignon.IO.Problems;

/// <summary>One number for all links of a source, or the column that holds each one's.</summary>
internal sealed record LinkTerm(double Number, string? Column = null)
{
    public static LinkTerm From(string column) => new(0, column);

    public static LinkTerm ParsePace(string text) => FiniteNumber.Parse(text) is { } pace ? Pace(pace) : From(text);

    public static LinkTerm ParseToll(string text) => FiniteNumber.Parse(text) is { } toll ? Toll(toll) : From(text);

    public static LinkTerm ParseSpeed(string text) => Speeds.TryParse(text) is { } speed ? Speed(speed) : From(text);

    public static LinkTerm Pace(double pace) => new(new Link(NetTopologySuite.Geometries.Point.Empty, pace).Pace);

    public static LinkTerm Toll(double toll) => new(new Link(NetTopologySuite.Geometries.Point.Empty, toll: toll).Toll);

    public static LinkTerm Speed(double speed) => new(Speeds.Checked(speed));
}

/// <summary>What a problem file's entry, or the flags, say of travel along some links. Null says nothing.</summary>
/// <param name="Pace">What a unit of length costs, beside one over open ground.</param>
/// <param name="Speed">In km/h, in place of a pace.</param>
/// <param name="Toll">What using a crossing adds.</param>
/// <param name="OneWay">As a number, 1 for one-way links and 0 for others.</param>
internal sealed record LinkTerms(
    LinkTerm? Pace = null, LinkTerm? Speed = null, LinkTerm? Toll = null, LinkTerm? OneWay = null)
{
    public static LinkTerms None { get; } = new();

    public bool SetsPace => (Pace ?? Speed) is not null;

    public IEnumerable<string> Columns => new[] { Pace, Speed, Toll, OneWay }.Select(t => t?.Column).OfType<string>();

    /// <summary>These terms, and the others' where these say nothing.</summary>
    public LinkTerms Over(LinkTerms others) =>
        (SetsPace ? this : others) with { Toll = Toll ?? others.Toll, OneWay = OneWay ?? others.OneWay };

    /// <summary>The terms that can hold for a shape that is written in place.</summary>
    public LinkTerms WithoutColumns() => new(Plain(Pace), Plain(Speed), Plain(Toll), Plain(OneWay));

    private static LinkTerm? Plain(LinkTerm? term) => term?.Column is null ? term : null;
}
