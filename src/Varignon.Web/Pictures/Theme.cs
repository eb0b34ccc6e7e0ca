namespace Varignon.Web.Pictures;

/// <summary>The colours, and the styles of areas and lines.</summary>
/// <remarks>Things that must be told apart differ in lightness or shape, never in hue alone.</remarks>
internal static class Theme
{
    public const string Paper = "#faf8f3";
    public const string Ink = "#1c2733";
    public const string Muted = "#566372";
    public const string Demand = "#17507f";
    public const string Route = "#2f76b0";
    public const string Repelling = "#7b3294";
    public const string Best = "#c62f17";
    public const string Dropped = "#8b939c";
    public const string OutOfReach = "#d0021b";
    public const string Probe = "#00795c";
    public const string Hatching = "#6d6577";
    public const string Boundary = "#5d7488";
    public const string Bridge = "#5c4326";
    public const string GridLine = "#e4e7ea";
    public const string Divider = "#d5d9de";

    public static Style Barrier { get; } = new("#7c9bb5", 0.9, Fill: "#c0d6e7");

    public static Style Outside { get; } = new(Boundary, 1.6, Fill: "#dde4ea");

    public static Style Wall { get; } = new(Boundary, 3);

    public static Style EndlessWall { get; } = new("#93b2cb", 9);

    public static Style Forbidden { get; } = new(Hatching, 1, 0.8, Hatching, 0.4, Hatched: true);

    public static Style Within { get; } = new("#0b7a5c", 1.8, Fill: "#0b7a5c", FillOpacity: 0.04, Dash: "7 5");

    public static Style Moved { get; } = new(Muted, 1.2, Dash: "1 3");

    public static Style Footprint { get; } = new(Best, 1.5, Fill: "#f4b9aa");

    public static Style ProbeFootprint { get; } = new(Probe, 2, Fill: Probe, FillOpacity: 0.25);

    public static Style SetArea { get; } = new(Best, 2, Fill: Best, FillOpacity: 0.6);

    public static Style SetLine { get; } = new(Best, 6, 0.9);

    public static Style SetPoint { get; } = new(Best, 6);

    /// <summary>A wide, pale line for a set that is only known to within a tolerance.</summary>
    public static Style ApproximateSet { get; } = new("#f6d3c8", 15);

    /// <summary>The contour bands, from the innermost outwards.</summary>
    public static IReadOnlyList<Style> Bands { get; } =
    [
        new("#d98a12", 0.8, Fill: "#f8bf5c"),
        new("#e6b257", 0.7, Fill: "#fbdc9c"),
        new("#e9cd93", 0.7, Fill: "#fcefd0"),
    ];

    /// <summary>From the palettes of Okabe and Ito and of Paul Tol, without those too pale for thin lines.</summary>
    public static IReadOnlyList<string> Sites { get; } =
        ["#0072b2", "#d55e00", "#009e73", "#332288", "#cc79a7", "#b8860b", "#56b4e9", "#882255"];

    /// <summary>A tint of a site's colour, pale enough for its routes to stand out.</summary>
    public static Style ServiceArea(string colour) => new(colour, 1, 0.6, colour, 0.1);

    /// <summary>A few roads are wider than the routes on them, and a network of many vertices is thin.</summary>
    public static Style Road(int vertices) => new("#c9b28a", Math.Round(double.Lerp(7, 1.2, Crowding(vertices)), 1));

    /// <summary>A dark line with a pale one on top, between whose rims the routes show.</summary>
    public static (Style Rim, Style Deck) Crossing(bool isGate, int count)
    {
        double width = Math.Round((isGate ? 14 : 11) * double.Lerp(1, 0.3, Crowding(count)), 1);
        return (new(Bridge, width), new(Paper, Math.Round(0.7 * width, 1)));
    }

    /// <summary>How far to thin out this many marks: 0 up to 30 of them, rising to 1 at 3,000.</summary>
    public static double Crowding(int count) => Math.Clamp(Math.Log10(Math.Max(1, count) / 30.0) / 2, 0, 1);
}
