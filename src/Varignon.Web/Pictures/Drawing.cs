namespace Varignon.Web.Pictures;

/// <summary>Collects a scene's layers, pins and legend from geometry in the solver's plane.</summary>
internal sealed class Drawing(DisplayProjection sheet)
{
    public DisplayProjection DisplayProjection { get; } = sheet;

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

        layer.Figures.Add(new(DisplayProjection.Paths(geometry), index));
    }

    public void Pin(string key, Position at, string symbol, string title)
    {
        var (x, y) = DisplayProjection.At(at);
        Pins.Add(new(key, x, y, symbol, title));
    }

    /// <summary>Adds a line to the legend, unless it is there already.</summary>
    public void Explain(string key, string swatch, string text)
    {
        if (!Legend.Exists(entry => entry.Text == text))
        {
            Legend.Add(new(key, swatch, text));
        }
    }

    public void Explain(string key, Style style, string text)
    {
        if (!Legend.Exists(entry => entry.Text == text))
        {
            Explain(key, Theme.Swatch(style), text);
        }
    }

    public Overlay ToOverlay() => new(Layers, Legend, Notes);
}
