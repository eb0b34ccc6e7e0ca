using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Layers;
using Varignon.IO.Layers.OpenStreetMap;
using Varignon.IO.Layers.Tables;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Problems;

/// <summary>Reads a layer's lines as roads or crossings, and among crossings its points as gates.</summary>
internal sealed class LinkReader
{
    private const int NamedInWarning = 3;

    private readonly Layer layer;
    private readonly bool areRoads;
    private readonly LinkTerms terms;
    private readonly double? groundSpeed;
    private readonly int paceColumn, speedColumn, tollColumn, oneWayColumn;
    private readonly int classColumn, junctionColumn;

    /// <summary>Whether the layer has the columns of Geofabrik's shapefiles, which have their own directions.</summary>
    private readonly bool isGeofabrik;

    /// <summary>The places of the features that give no link, or a value that cannot be read.</summary>
    private readonly List<string> skipped = [], withoutSpeed = [], withoutDirection = [];

    /// <param name="layer">The features.</param>
    /// <param name="areRoads">Whether they are roads, and not crossings.</param>
    /// <param name="terms">Their paces, tolls and directions.</param>
    /// <param name="groundSpeed">The speed over open ground, which terms with a speed need.</param>
    public LinkReader(Layer layer, bool areRoads, LinkTerms terms, double? groundSpeed)
    {
        (this.layer, this.areRoads, this.terms, this.groundSpeed) = (layer, areRoads, terms, groundSpeed);
        (paceColumn, speedColumn) = (ColumnOf(terms.Pace), ColumnOf(terms.Speed));
        (tollColumn, oneWayColumn) = (ColumnOf(terms.Toll), ColumnOf(terms.OneWay));
        (classColumn, junctionColumn) = (layer.Find("highway", "fclass"), layer.Find("junction"));
        isGeofabrik = layer.Find("fclass") >= 0;

        int ColumnOf(LinkTerm? term) => term?.Column is { } name ? layer.Require(name) : -1;
    }

    public List<Link> Read(List<Notice> warnings)
    {
        List<Link> links = [];
        string fileName = Path.GetFileName(layer.Name);
        while (layer.Read())
        {
            if (layer.Geometry() is { } whole && Usable(whole) is { IsEmpty: false } geometry)
            {
                links.Add(ReadLink(geometry, $"{fileName} {NamedPlace()}"));
            }
            else
            {
                skipped.Add(layer.Place);
            }
        }

        Report(links.Count, warnings);
        return links;
    }

    /// <summary>A table's place is a bare row, but results should say which bridge is meant.</summary>
    private string NamedPlace() => layer is TableLayer && Text(layer.NameColumn) is { } name
        ? $"{layer.Place} ({Wording.Printable(name)})"
        : layer.Place;

    /// <summary>The parts of a feature that can be travelled along.</summary>
    private NtsGeometry Usable(NtsGeometry geometry)
    {
        // A drawing's closed polyline is a loop, and its circle, which comes as a point with a radius, is no gate.
        if (layer.Declared.Drawing && geometry is Polygon loop)
        {
            return new LineString(loop.Shell.Coordinates);
        }

        if (layer.Declared.Drawing && geometry is Point && PlainNumber.Finite(Text(layer.Find("radius"))) > 0)
        {
            return Point.Empty;
        }

        // A pin that comes with a line or an area only carries its label.
        bool isGate = !areRoads && geometry.Dimension == Dimension.Point;
        return geometry is ILineal || isGate
            ? geometry
            : geometry.Factory.BuildGeometry(LineStringExtracter.GetLines(geometry));
    }

    private Link ReadLink(NtsGeometry geometry, string name)
    {
        double pace = paceColumn >= 0
            ? layer.Number(paceColumn, "Give each link its pace: 0.2 is five times as fast as open ground.")
            : terms.Pace?.Number ?? groundSpeed / ReadSpeed() ?? 1;
        double toll = Text(tollColumn) is null
            ? terms.Toll?.Number ?? 0
            : layer.Number(tollColumn, "Give what the crossing adds to a trip, or leave it empty.");
        var direction = ReadDirection();
        try
        {
            var drawn = direction == Direction.Backward ? geometry.Reverse() : geometry;
            return new(drawn, pace, toll, oneWay: direction != Direction.Both, name);
        }
        catch (InputException fault)
        {
            throw layer.Fault(fault.Message, fault);
        }
    }

    /// <summary>Null if the link is as fast as open ground.</summary>
    private double? ReadSpeed()
    {
        if (speedColumn < 0)
        {
            return terms.Speed?.Number;
        }

        // Tables that were made from OpenStreetMap have 0 for a speed that is not known.
        string? text = Text(speedColumn);
        if (text is not null && (OsmTravel.MaxSpeed(text) ?? LocalNumber(text)) is { } speed and not 0)
        {
            return Wording.At($"{layer.Name}, {layer.Place}", () => Speeds.Checked(speed));
        }

        withoutSpeed.Add(PlaceWith(text));
        return OsmTravel.UsualSpeed(Text(classColumn));
    }

    /// <summary>A number as people write it, such as 12,5; null for other text.</summary>
    private double? LocalNumber(string text) =>
        Numeral.Parse(text) is null ? null : layer.Number(speedColumn, "Give its speed in km/h.");

    private Direction ReadDirection()
    {
        if (oneWayColumn < 0)
        {
            return terms.OneWay?.Number == 1 ? Direction.Forward : Direction.Both;
        }

        if (Text(oneWayColumn) is not { } text)
        {
            return OsmTravel.ImpliedDirection(Text(classColumn), Text(junctionColumn));
        }

        var direction = OsmTravel.OneWay(text, isGeofabrik);
        withoutDirection.AddRange(direction is null ? [PlaceWith(text)] : []);
        return direction ?? Direction.Both;
    }

    private string? Text(int column) => column >= 0 && layer.Text(column)?.Trim() is [_, ..] text ? text : null;

    private string PlaceWith(string? text) => text is null ? layer.Place : $"{layer.Place} with {Wording.Quote(text)}";

    private void Report(int count, List<Notice> warnings)
    {
        string noun = areRoads ? "road" : "crossing", wanted = areRoads ? "line" : "line or point";
        if (count == 0 && skipped is [var first, ..])
        {
            throw new InputException($"{layer.Name}, {first}: it is no {wanted}, nor is any other feature, so the file "
                + $"holds no {noun}. Give each {noun}'s middle line, or choose another layer.");
        }

        if (count == 0)
        {
            warnings.Add(new(NoticeCodes.NoShapes, $"{layer.Name} holds no {noun}."));
        }

        Warn(NoticeCodes.FeaturesSkipped, skipped, $"skipped, for being no {wanted}");
        string usual = classColumn < 0 ? "" : "the usual speed of their class of highway, or else ";
        Warn(
            NoticeCodes.SpeedAssumed,
            withoutSpeed,
            Invariant($"without a speed that can be read, given {usual}the {groundSpeed:0.###} km/h of open ground"));
        Warn(NoticeCodes.DirectionAssumed, withoutDirection, "without one clear direction, taken as two-way");

        void Warn(string code, List<string> places, string what)
        {
            if (places.Count > 0)
            {
                string features = Wording.Count(places.Count, "feature");
                warnings.Add(new(code, $"{layer.Name}: {features} {what}: {Wording.Few(places, NamedInWarning)}."));
            }
        }
    }
}
