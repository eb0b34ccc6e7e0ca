using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>Draws a scene's map as SVG, in a box at the origin.</summary>
internal sealed class SvgMap
{
    public const double Margin = 48;

    private const int MostLabels = 24, Crowd = 60;

    private readonly StringBuilder svg = new();
    private readonly Scene scene;
    private readonly double width, height, zoom;

    private SvgMap(Scene scene, double width, double height)
    {
        (this.scene, this.width, this.height) = (scene, width, height);
        double[] bounds = scene.Frame.Bounds;
        zoom = Math.Min((width - (2 * Margin)) / (bounds[2] - bounds[0]), (height - (2 * Margin)) / (bounds[3] - bounds[1]));
    }

    public static string Draw(Scene scene, double width, double height)
    {
        SvgMap map = new(scene, width, height);
        map.svg.Append($"""<clipPath id="map"><rect width="{width}" height="{height}"/></clipPath><g clip-path="url(#map)"><rect width="{width}" height="{height}" fill="{Theme.Paper}"/>""").Append('\n');
        scene.Layers.ForEach(map.DrawLayer);
        map.svg.AppendJoin('\n', scene.Dots.OrderBy(dot => dot.Radius >= Theme.Speck).Select(dot => Theme.Dot(map.X(dot.X), map.Y(dot.Y), dot.Radius, dot.Colour, dot.Repels)));
        scene.Pins.ForEach(pin => map.svg.Append($"""<g transform="translate({map.X(pin.X):0.#} {map.Y(pin.Y):0.#})"><title>{Theme.Escape(pin.Title)}</title>{pin.Symbol}</g>""").Append('\n'));
        map.DrawLabels();
        map.DrawScale();
        return map.svg.Append("</g>\n").ToString();
    }

    /// <summary>A guess at a text's width that errs on the wide side, since the reader's font is unknown.</summary>
    public static double Measure(string text, double size) => size * text.Sum(c => c > 0x2E7F ? 1 : " \u00A0.,:;iljtf()'".Contains(c) ? 0.3 : char.IsUpper(c) || c is 'm' or 'w' or '%' ? 0.76 : 0.56);

    public static string Shorten(string text, int length) => text.Length > length ? text[..(length - 1)] + "…" : text;

    private double X(double x) => (width / 2) + (zoom * (x - ((scene.Frame.Bounds[0] + scene.Frame.Bounds[2]) / 2)));

    private double Y(double y) => (height / 2) - (zoom * (y - ((scene.Frame.Bounds[1] + scene.Frame.Bounds[3]) / 2)));

    private void DrawLayer(Layer layer)
    {
        svg.Append($"""<g class="{layer.Key}" {Theme.Attributes(layer.Style)}>""");
        foreach (var figure in layer.Figures)
        {
            svg.Append("<path d=\"");
            foreach (double[] path in figure.Paths)
            {
                string last = "";
                for (int k = 0; k < path.Length; k += 2)
                {
                    string point = $"{X(path[k]):0.#} {Y(path[k + 1]):0.#}";
                    svg.Append(k == 0 ? "M" + point : point != last || k == 2 ? " " + point : "");
                    last = point;
                }

                svg.Append(layer.Style.Fill is null ? "" : "Z");
            }

            svg.Append("\"/>");
        }

        svg.Append("</g>\n");
    }

    /// <summary>Names the heaviest points, each on the side that faces away from its route if there is room.</summary>
    private void DrawLabels()
    {
        Envelope whole = new(4, width - 4, 4, height - 4);
        List<Envelope> taken = [.. scene.Pins.Select(pin => Around(pin.X, pin.Y, 14)), .. scene.Dots.Take(MostLabels).Select(dot => Around(dot.X, dot.Y, dot.Radius))];
        List<Dot> named = [.. scene.Dots.Where(dot => !string.IsNullOrWhiteSpace(dot.Name))];

        // Among many points, or close ones, nobody could tell whose name is whose, so only those that stand out have one.
        double least = named.Count > Crowd ? 1.5 * named[^1].Radius : 0;
        named = [.. named.Take(MostLabels).Where(dot => dot.Radius >= least)];
        foreach (var dot in named.Where((dot, k) => !named.Take(k).Any(other => zoom * double.Hypot(other.X - dot.X, other.Y - dot.Y) < 20)))
        {
            string name = Shorten(dot.Name!, 28);
            double x = X(dot.X), y = Y(dot.Y), half = Measure(name, 12) / 2, gap = ((dot.Repels ? 1.3 : 1) * dot.Radius) + 4;
            (int X, int Y)[] sides = [(1, 0), (-1, 0), (0, -1), (0, 1)];
            foreach (var (reach, side) in new[] { gap, 17 }.SelectMany(reach => sides.OrderBy(side => (side.X * Math.Cos(dot.Heading)) - (side.Y * Math.Sin(dot.Heading))).Select(side => (reach, side))))
            {
                double middleX = x + (side.X * (reach + half)), middleY = y + (side.Y * (reach + 7));
                Envelope box = new(middleX - half, middleX + half, middleY - 7, middleY + 7);
                if (whole.Contains(box) && !taken.Exists(box.Intersects))
                {
                    taken.Add(box);
                    Haloed(x + (side.X * reach), middleY + 4, side.X > 0 ? "start" : side.X < 0 ? "end" : "middle", name);
                    break;
                }
            }
        }

        Envelope Around(double x, double y, double radius) => new(X(x) - radius, X(x) + radius, Y(y) - radius, Y(y) + radius);
    }

    private void DrawScale()
    {
        double perPixel = scene.Frame.Scale / zoom, length = FrontChart.RoundDown(140 * perPixel);
        svg.Append($"""<path d="M16 {height - 21}v5h{length / perPixel:0.#}v-5" fill="none" stroke="{Theme.Ink}" stroke-width="1.5"/>""");
        Haloed(22, height - 22, "start", scene.Frame.Unit == "m" && length >= 1000 ? $"{Wording.Digits(length / 1000, 3)} km" : $"{Wording.Digits(length, 3)} {scene.Frame.Unit}");
    }

    /// <summary>The halo is a copy beneath the text, since not every program that opens SVG knows paint-order.</summary>
    private void Haloed(double x, double y, string anchor, string text)
    {
        string common = $"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\" font-size=\"12\"", content = Theme.Escape(text);
        svg.Append($"""{common} fill="none" stroke="{Theme.Paper}" stroke-width="3" stroke-opacity=".85" stroke-linejoin="round" aria-hidden="true">{content}</text>{common}>{content}</text>""").Append('\n');
    }
}
