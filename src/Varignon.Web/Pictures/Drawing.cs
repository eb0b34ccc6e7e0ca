namespace Varignon.Web.Pictures;

/// <summary>Collects a scene's layers, pins and legend from geometry in the solver's plane.</summary>
internal sealed class Drawing(DisplayProjection projection)
{
    public DisplayProjection Projection { get; } = projection;

    public List<Layer> Layers { get; } = [];

    public List<Pin> Pins { get; } = [];

    public List<LegendEntry> Legend { get; } = [];

    /// <summary>What the picture leaves out or simplifies.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>A geometry's points, lines and polygons.</summary>
    public static IEnumerable<NtsGeometry> Parts(NtsGeometry geometry) =>
        geometry is GeometryCollection parts ? parts.Geometries.SelectMany(Parts) : geometry.IsEmpty ? [] : [geometry];

    /// <summary>Adds to the layer with this key and style, or starts it.</summary>
    public void Add(string key, Depth depth, Style style, NtsGeometry geometry, int? index = null)
    {
        Layer? layer = Layers.FindLast(layer => layer.Key == key && layer.Style == style);
        if (layer is null)
        {
            Layers.Add(layer = new(key, depth, style, []));
        }

        layer.Figures.Add(new(Projection.Paths(geometry), index));
    }

    public void AddPin(string key, Position at, string symbol, string title, string? name = null)
    {
        var (x, y) = Projection.At(at);
        Pins.Add(new(key, x, y, symbol, title, name));
    }

    /// <summary>Adds a line to the legend, unless it is there already.</summary>
    public void AddLegend(string key, string swatch, string text)
    {
        if (!Legend.Exists(entry => entry.Text == text))
        {
            Legend.Add(new(key, swatch, text));
        }
    }

    public void AddLegend(string key, Style style, string text)
    {
        if (!Legend.Exists(entry => entry.Text == text))
        {
            AddLegend(key, Symbols.Swatch(style), text);
        }
    }

    public Overlay ToOverlay() => new(Layers, Legend, Notes);
}
