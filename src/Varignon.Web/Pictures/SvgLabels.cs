namespace Varignon.Web.Pictures;

/// <summary>Names the heaviest points, each on the side that faces away from its route if there is room.</summary>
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

    private static readonly (int X, int Y, string Anchor)[] Sides =
        [(1, 0, "start"), (-1, 0, "end"), (0, -1, "middle"), (0, 1, "middle")];

    private readonly Envelope visible = new(4, view.Width - 4, 4, view.Height - 4);
    private readonly List<Envelope> taken = [];

    public string Draw()
    {
        taken.AddRange(scene.Pins.Select(pin => Around(pin.X, pin.Y, PinRadius)));
        taken.AddRange(scene.Dots.Take(MostLabels).Select(dot => Around(dot.X, dot.Y, dot.Radius)));
        return string.Concat(Prominent().Select(Place));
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

    /// <summary>The label in the first free place, which it takes; empty if there is none.</summary>
    private string Place(Dot dot)
    {
        string name = Svg.Shorten(dot.Name!, LongestName);
        var (x, y) = (view.X(dot.X), view.Y(dot.Y));
        double halfWidth = Svg.TextWidth(name, 12) / 2;
        double gapBeyondDot = ((dot.Repels ? 1.3 : 1) * dot.Radius) + 4;
        var awayFromRoute = Sides.OrderBy(side => (side.X * Math.Cos(dot.Heading)) - (side.Y * Math.Sin(dot.Heading)));
        foreach (double gap in (double[])[gapBeyondDot, GapBeyondPin])
        {
            foreach (var side in awayFromRoute)
            {
                double middleX = x + (side.X * (gap + halfWidth));
                double middleY = y + (side.Y * (gap + HalfHeight));
                Envelope box = new(new Coordinate(middleX, middleY));
                box.ExpandBy(halfWidth, HalfHeight);
                if (visible.Contains(box) && !taken.Exists(box.Intersects))
                {
                    taken.Add(box);
                    return Svg.TextWithHalo(x + (side.X * gap), middleY + 4, side.Anchor, name);
                }
            }
        }

        return "";
    }

    private Envelope Around(double x, double y, double radius) =>
        new(view.X(x) - radius, view.X(x) + radius, view.Y(y) - radius, view.Y(y) + radius);
}
