using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>Draws a scene's map as SVG, in a box at the origin.</summary>
internal sealed class SvgMap
{
    private const double LongestScaleBar = 140;

    private readonly StringBuilder svg = new();
    private readonly Scene scene;
    private readonly Viewport view;

    private SvgMap(Scene scene, Viewport view) => (this.scene, this.view) = (scene, view);

    public static string Draw(Scene scene, double width, double height)
    {
        SvgMap map = new(scene, new(scene.Frame, width, height));
        string size = $"width=\"{width}\" height=\"{height}\"";
        map.svg.Append($"""<clipPath id="map"><rect {size}/></clipPath>""");
        map.svg.Append($"""<g clip-path="url(#map)"><rect {size} fill="{Theme.Paper}"/>""").Append('\n');
        scene.Layers.ForEach(map.DrawLayer);
        map.DrawCandidates(onTop: false);
        map.DrawDots();
        map.DrawCandidates(onTop: true);
        scene.Pins.ForEach(map.DrawPin);
        map.svg.Append(new SvgLabels(scene, map.view).Draw());
        map.DrawScaleBar();
        return map.svg.Append("</g>\n").ToString();
    }

    private void DrawLayer(Layer layer)
    {
        svg.Append($"""<g class="{layer.Key}" {Svg.Attributes(layer.Style)}>""");
        foreach (var figure in layer.Figures)
        {
            svg.Append("<path d=\"");
            figure.Paths.ForEach(path => DrawPath(path, closed: layer.Style.Fill is not null));
            svg.Append("\"/>");
        }

        svg.Append("</g>\n");
    }

    private void DrawPath(double[] path, bool closed)
    {
        string previous = "";
        for (int k = 0; k < path.Length; k += 2)
        {
            // Repeated points are left out, but a line without length needs its second to show as a dot.
            string point = $"{view.X(path[k]):0.#} {view.Y(path[k + 1]):0.#}";
            if (point != previous || k == 2)
            {
                svg.Append(k == 0 ? 'M' : ' ').Append(point);
            }

            previous = point;
        }

        svg.Append(closed ? "Z" : "");
    }

    private void DrawDots() => svg.AppendJoin('\n', scene.Dots
        .OrderBy(dot => dot.Radius >= Symbols.LeastRimmedRadius)
        .Select(dot => dot.OutOfReach
            ? Symbols.OutOfReach(view.X(dot.X), view.Y(dot.Y), dot.Radius)
            : Symbols.Dot(view.X(dot.X), view.Y(dot.Y), dot.Radius, dot.Colour, dot.Repels)));

    private void DrawCandidates(bool onTop) => svg.AppendJoin('\n', scene.Candidates
        .Where(mark => mark.OnTop == onTop)
        .Select(mark => Symbols.Candidate(view.X(mark.X), view.Y(mark.Y), mark.Radius)));

    private void DrawPin(Pin pin)
    {
        string content = $"<title>{Svg.Escape(pin.Title)}</title>{pin.Symbol}";
        svg.Append(Svg.Translate(view.X(pin.X), view.Y(pin.Y), content)).Append('\n');
    }

    private void DrawScaleBar()
    {
        double lengthPerPixel = scene.Frame.Scale / view.Zoom;
        double length = ChartAxis.RoundDown(LongestScaleBar * lengthPerPixel);
        string bar = $"M16 {view.Height - 21}v5h{length / lengthPerPixel:0.#}v-5";
        string caption = scene.Frame.Unit == "m" && length >= 1000
            ? $"{Wording.Digits(length / 1000, 3)} km"
            : $"{Wording.Digits(length, 3)} {scene.Frame.Unit}";
        svg.Append($"""<path d="{bar}" fill="none" stroke="{Theme.Ink}" stroke-width="1.5"/>""");
        svg.Append(Svg.TextWithHalo(22, view.Height - 22, "start", caption));
    }
}
