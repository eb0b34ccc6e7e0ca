namespace Varignon.Web.Pictures;

/// <summary>Names the sites, and the heaviest points on the side away from their routes if there is room.</summary>
/// <remarks>Client/labels.js does the same in the browser. Sizes are in pixels.</remarks>
internal sealed class SvgLabels(Scene scene, Viewport view)
{
    private const int MostLabels = 24;
    private const int ManyPoints = 60;
    private const int LongestName = 28;
    private const double LeastSpacing = 20;
    private const double HalfHeight = 7;
    private const double PinRadius = 14;
    private const double GapBeyondPin = 17;
    private const double GapBeyondGauge = 22;
    private const double BoldWidth = 1.08;

    private static readonly Side[] Sides =
        [new(1, 0, "start"), new(-1, 0, "end"), new(0, -1, "middle"), new(0, 1, "middle")];

    private readonly Envelope visible = new(4, view.Width - 4, 4, view.Height - 4);
    private readonly List<Envelope> taken = [];

    public string Draw()
    {
        taken.AddRange(scene.Pins.Select(pin => Around(pin.X, pin.Y, PinRadius)));
        taken.AddRange(scene.Dots.Take(MostLabels).Select(dot => Around(dot.X, dot.Y, dot.Radius)));
        List<Pin> named = [.. scene.Pins.Where(pin => !string.IsNullOrWhiteSpace(pin.Name)).TakeLast(MostLabels)];
        bool IsNamedAsSite(Dot dot) => named.Exists(pin => (pin.Name, pin.X, pin.Y) == (dot.Name, dot.X, dot.Y));
        var others = Prominent().Where(dot => !IsNamedAsSite(dot));
        return string.Concat(named.Select(Place).Concat(others.Select(Place)));
    }

    /// <summary>Among many points, or close ones, nobody could tell whose name is whose.</summary>
    private IEnumerable<Dot> Prominent()
    {
        List<Dot> named = [.. scene.Dots.Where(dot => !string.IsNullOrWhiteSpace(dot.Name))];
        double leastRadius = named.Count > ManyPoints ? 1.5 * named[^1].Radius : 0;
        List<Dot> largest = [.. named.Take(MostLabels).Where(dot => dot.Radius >= leastRadius)];
        return largest.Where((dot, k) => !largest.Take(k).Any(larger => AreClose(larger, dot)));
    }

    private bool AreClose(Dot a, Dot b) => view.Zoom * double.Hypot(a.X - b.X, a.Y - b.Y) < LeastSpacing;

    /// <summary>A site's name always shows, over a point if need be.</summary>
    private string Place(Pin pin)
    {
        Side[] sides = pin.NameBelow ? [.. Enumerable.Reverse(Sides)] : Sides;
        return Place(pin.Name!, pin.X, pin.Y, sides, [GapBeyondGauge], isSite: true);
    }

    private string Place(Dot dot)
    {
        double gapBeyondDot = ((dot.Repels ? 1.3 : 1) * dot.Radius) + 4;
        var awayFromRoute = Sides.OrderBy(side => (side.X * Math.Cos(dot.Heading)) - (side.Y * Math.Sin(dot.Heading)));
        return Place(dot.Name!, dot.X, dot.Y, [.. awayFromRoute], [gapBeyondDot, GapBeyondPin], isSite: false);
    }

    /// <summary>The label in the first free place, which it takes; empty if there is none.</summary>
    private string Place(string text, double east, double north, Side[] sides, double[] gaps, bool isSite)
    {
        string name = Svg.Shorten(text, LongestName);
        var (x, y) = (view.X(east), view.Y(north));
        double halfWidth = (isSite ? BoldWidth : 1) * Svg.TextWidth(name, 12) / 2;
        var places = gaps.SelectMany(gap => sides.Select(side => (Side: side, Gap: gap, Box: Box(side, gap))))
            .Where(place => visible.Contains(place.Box))
            .ToList();
        var free = places.Where(place => !taken.Exists(place.Box.Intersects));
        if (free.Concat(isSite ? places : []).FirstOrDefault() is not ({ } chosen, var distance, var box))
        {
            return "";
        }

        taken.Add(box);
        string label = Svg.TextWithHalo(x + (chosen.X * distance), box.Centre.Y + 4, chosen.Anchor, name);
        return isSite ? $"""<g font-weight="700">{label}</g>""" : label;

        Envelope Box(Side side, double gap)
        {
            Envelope around = new(new Coordinate(x + (side.X * (gap + halfWidth)), y + (side.Y * (gap + HalfHeight))));
            around.ExpandBy(halfWidth, HalfHeight);
            return around;
        }
    }

    private Envelope Around(double x, double y, double radius) =>
        new(view.X(x) - radius, view.X(x) + radius, view.Y(y) - radius, view.Y(y) + radius);

    private sealed record Side(int X, int Y, string Anchor);
}
