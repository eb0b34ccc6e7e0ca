using System.CommandLine;
using NetTopologySuite.Geometries;
using Varignon.IO;

namespace Varignon.Cli;

/// <summary>The flags that give the facility a shape, or change the one in the problem file.</summary>
internal sealed class FacilityFlags
{
    private readonly Option size = Flag.One(
        "--size", "WxH", "Makes the facility a rectangle that takes up room and is in the way, such as 8x4.");
    private readonly Option door = Flag.One(
        "--door",
        "x,y",
        "Where on its edge trips end, from its lower left corner. Default: the middle of the lower edge.");
    private readonly Option rotations = Flag.One(
        "--rotations", "degrees", "The turns to try, anticlockwise about the door, such as 0,90,180,270. Default: 0.");
    private readonly Option clearance = Flag.One(
        "--facility-clearance",
        "distance",
        "How far the facility's shape keeps from barriers. Travel may use the gap. Default: 0.");

    public Option[] All => [size, door, rotations, clearance];

    /// <summary>The stated facility, with each part that a flag gives in its place.</summary>
    public Facility? Over(Facility? stated, Arguments arguments) =>
        Array.Find(All, arguments.Has) is { } given ? Change(stated, given, arguments) : stated;

    private Facility Change(Facility? stated, Option given, Arguments arguments)
    {
        var (shape, server) = Rectangle(arguments) ?? Outline(stated, given);
        server = arguments.Pair(door, ",", "x,y on the facility's edge, such as 7,0") ?? server;
        const string Wanted = "degrees with commas between them, such as 0,90,180,270";
        var turns = arguments.Has(rotations)
            ? arguments.List(rotations, Arguments.ToNumber, Wanted)
            : stated?.Rotations;
        double gap = arguments.Number(clearance) ?? stated?.Clearance ?? 0;
        var blamed = gap < 0 ? clearance : arguments.Has(door) ? door : given;
        return Wording.At(blamed.Name, () => new Facility(shape, server, turns, gap));
    }

    private static (Polygon Shape, Position Server) Outline(Facility? stated, Option given) => stated is not null
        ? (stated.Shape, stated.Server)
        : throw new InputException($"{given.Name} needs a facility with a shape. "
            + "Give --size, such as 8x4, or \"facility\" in the problem file.");

    /// <summary>The shape of --size, with its door in the middle of the lower edge; null without the flag.</summary>
    private (Polygon Shape, Position Server)? Rectangle(Arguments arguments)
    {
        if (arguments.Pair(size, "xX×", "width x height, such as 8x4") is not var (width, height))
        {
            return null;
        }

        if (width <= 0 || height <= 0)
        {
            string text = Wording.Quote(arguments.Text(size)!);
            throw new InputException($"{size.Name} is {text}. Give a width and a height above 0, such as 8x4.");
        }

        Coordinate[] corners = [new(0, 0), new(width, 0), new(width, height), new(0, height), new(0, 0)];
        return (new Polygon(new(corners)), new Position(width / 2, 0));
    }
}
