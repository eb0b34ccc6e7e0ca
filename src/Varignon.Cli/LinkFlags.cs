using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>The flags for crossings, roads and the speed.</summary>
internal sealed class LinkFlags
{
    private const string NumberOrColumn = "number|column";

    private readonly Option crossings = Flag.Many(
        "--crossings",
        "file",
        "Bridges, ferries and tunnels: lines that are entered at their ends. A point is a gate in a wall. May be "
        + "repeated.");
    private readonly Option crossingPace = Flag.One(
        "--crossing-pace", NumberOrColumn, "What a crossing's length costs, beside open ground's. Default: 1.");
    private readonly Option crossingSpeed = Flag.One(
        "--crossing-speed", NumberOrColumn, "With --speed: a crossing's speed in km/h, in place of a pace.");
    private readonly Option crossingToll = Flag.One(
        "--crossing-toll", NumberOrColumn, "What using a crossing adds to a trip, such as a wait. Default: 0.");
    private readonly Option roads = Flag.Many(
        "--roads", "file", "Roads, aisles and railways: lines that are entered at each vertex. May be repeated.");
    private readonly Option roadPace = Flag.One(
        "--road-pace", NumberOrColumn, "What a road's length costs: 0.2 is five times as fast as open ground.");
    private readonly Option roadSpeed = Flag.One(
        "--road-speed", NumberOrColumn, "With --speed: a road's speed in km/h, or a column such as maxspeed.");
    private readonly Option oneWay = Flag.One(
        "--one-way", "column", "The column of roads and crossings that says yes, no or -1, such as oneway.");
    private readonly Option roadSpacing = Flag.One(
        "--road-spacing", "length", "Add entries to long edges of roads, at most this far apart, such as 50m.");
    private readonly Option roadSnap = Flag.One(
        "--road-snap",
        "length",
        "Join a road that ends in a barrier to another within this distance. Default: 1m if the unit is known.");
    private readonly Option speed = Flag.One(
        "--speed", "km/h", "The speed over open ground. Trips, addends, tolls and the range are then in minutes.");

    public Option[] All =>
    [
        crossings, crossingPace, crossingSpeed, crossingToll, roads, roadPace, roadSpeed, oneWay, roadSpacing, roadSnap,
        speed,
    ];

    /// <summary>Puts what each flag gives in the place of the problem file's field.</summary>
    public void Over(LinkSpec links, Arguments arguments)
    {
        links.Crossings = Sources(arguments, crossings) ?? links.Crossings;
        links.Roads = Sources(arguments, roads) ?? links.Roads;
        var toll = arguments.Parse<LinkTerm?>(crossingToll, LinkTerm.ParseToll, null);
        links.CrossingTerms = Terms(arguments, crossingPace, crossingSpeed) with { Toll = toll };
        links.RoadTerms = Terms(arguments, roadPace, roadSpeed);
        links.OneWayColumn = arguments.Text(oneWay);
        links.RoadSpacing = arguments.Parse(roadSpacing, StatedLength.ParseSpacing, links.RoadSpacing);
        links.RoadSnap = arguments.Parse(roadSnap, StatedLength.ParseSnap, links.RoadSnap);
        links.Speed = arguments.Parse(speed, text => Speeds.Parse(text), links.Speed);
    }

    private static LinkTerms Terms(Arguments arguments, Option pace, Option speed) =>
        arguments.Has(pace) && arguments.Has(speed)
            ? throw new InputException($"{pace.Name} and {speed.Name} say the same thing. Keep one.")
            : new(
                arguments.Parse<LinkTerm?>(pace, LinkTerm.ParsePace, null),
                arguments.Parse<LinkTerm?>(speed, LinkTerm.ParseSpeed, null));

    private static List<LinkSource>? Sources(Arguments arguments, Option flag) =>
        !arguments.Has(flag) ? null : arguments.All(flag).ConvertAll(text => Arguments.IsWkt(text)
            ? new(flag.Name, Wording.At(flag.Name, () => Link.Parse(text)), File: null, LinkTerms.None)
            : LinkSource.OfFile(flag.Name, text));
}
