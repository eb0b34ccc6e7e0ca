namespace Varignon.Web.Pictures;

/// <summary>Puts a scene together.</summary>
internal static class SceneComposer
{
    private const double ExactGap = 1e-7;

    /// <summary>The scene of a problem with its answer or, while there is none, of the problem alone.</summary>
    public static Scene Compose(Scenario scenario, Answer? answer, Overlay? bands = null)
    {
        Drawing drawing = new(new(scenario));
        TripLayer traffic = new(scenario.Problem, answer);
        DrawSites(drawing, scenario, answer, traffic.SiteLabels);
        drawing.Layers.AddRange(bands?.Layers ?? []);
        drawing.Legend.AddRange(bands?.Legend ?? []);
        drawing.Notes.AddRange(bands?.Notes ?? []);
        traffic.DrawRoutes(drawing);
        List<Dot> dots = traffic.Dots(drawing);
        BarrierLayer.Draw(drawing, scenario);

        // What was pinned first matters most, and goes on top.
        drawing.Pins.Reverse();
        return new(
            drawing.DisplayProjection.Frame(Content(drawing, dots)),
            [.. drawing.Layers.OrderBy(layer => layer.Depth)],
            dots,
            drawing.Pins,
            drawing.Legend,
            answer is null ? null : new FindingsText(answer).Tell(traffic.SiteLabels, drawing.Notes),
            answer?.Solution is { Tradeoffs.Count: > 0 } solution ? FrontChart.Of(scenario, solution, drawing.DisplayProjection) : null);
    }

    /// <summary>The routes to a site that the user tries out, and its footprint.</summary>
    public static Overlay Probe(Answer answer)
    {
        Drawing drawing = new(new(answer.Scenario));
        new TripLayer(answer.Scenario.Problem, answer).DrawRoutes(drawing, Theme.Probe);
        foreach (var footprint in answer.Sites.Select(site => site.Footprint).OfType<Polygon>())
        {
            drawing.Add("probe", Depth.Answer, new(Theme.Probe, 2, Fill: Theme.Probe, FillOpacity: 0.25), footprint);
        }

        return new(drawing.Layers, [], [.. answer.Evaluation!.Warnings]);
    }

    private static void DrawSites(Drawing drawing, Scenario scenario, Answer? answer, SiteLabels labels)
    {
        Solution? solution = answer?.Solution;
        string name = solution is null ? "Given site" : solution.Tradeoffs is not null ? "Balanced compromise" : solution.Status == Status.Optimal ? "Best site" : "Best site found";
        bool small = solution is { OptimalSet.NumPoints: > 1 } || scenario.Problem.Facility is not null;
        foreach (var (k, at) in labels.Places.Index())
        {
            drawing.Pin("site", at, labels.IsPlural ? labels.Symbol(k) : small ? Theme.SmallSite : Theme.Site, $"{(labels.IsPlural ? labels.Name(k) : name)}: {scenario.Place(at)}");
            drawing.Explain(
                "site",
                labels.IsPlural ? $"""<g transform="scale(.7)">{Theme.Numbered("", Theme.Muted, labels.IsExisting(k))}</g>""" : Theme.SmallSite,
                !labels.IsPlural ? name : labels.IsExisting(k) ? "Existing site" : solution is null ? name : "New site");
        }

        foreach (var footprint in (answer?.Sites ?? []).Select(site => site.Footprint).OfType<Polygon>())
        {
            drawing.Add("footprint", Depth.Barriers, Theme.Footprint, footprint);
            drawing.Explain("footprint", Theme.Footprint, "The facility, as placed");
        }

        if (solution is not null)
        {
            DrawSets(drawing, scenario, solution);
        }
    }

    private static void DrawSets(Drawing drawing, Scenario scenario, Solution solution)
    {
        DrawSet("set", solution.OptimalSet is { NumPoints: > 1 } ties ? ties : null, "Equally good sites");
        if (solution.EfficientSet is { } exact && solution.Gap < ExactGap)
        {
            DrawSet("set", exact, "Efficient sites");
        }
        else if (solution.Tradeoffs is { } options)
        {
            // An efficient set that is only known to within a tolerance has a ragged course, which means nothing.
            var ribbon = Drawing.Parts(solution.EfficientSet ?? Point.Empty).Select(part => part is Point { Coordinate: var at } ? new LineString([at, at]) : part);
            drawing.Add("set", Depth.Regions, Theme.Ribbon, new GeometryCollection([.. ribbon]));
            DrawSet("set", new MultiPoint([.. options.Select(option => new Point(option.At.ToCoordinate()))]), "Efficient sites");
        }

        foreach (var optimum in (solution.LocalOptima ?? []).Where(optimum => optimum.Value > solution.Value + (1e-9 * Math.Abs(optimum.Value))))
        {
            drawing.Pin("local", optimum.Set.InteriorPoint.Coordinate.ToPosition(), Theme.LocalOptimum, $"Local optimum: {Wording.Digits(optimum.Value, 6)}");
            drawing.Explain("local", Theme.LocalOptimum, "Local optimum");
            foreach (var part in Drawing.Parts(optimum.Set).Where(part => part is not Point))
            {
                drawing.Add("local", Depth.Answer, new(Theme.Best, 2, Dash: "4 4"), part);
            }
        }

        if (solution is { IgnoringBarriers: { } naive, Sites: [var site] } && FindingsText.Differs(solution) && naive.At != site.At)
        {
            drawing.Pin("naive", naive.At, Theme.Naive, $"Best if the barriers are ignored: {scenario.Place(naive.At)}");
            drawing.Explain("naive", Theme.Naive, "Best if the barriers are ignored");
        }

        void DrawSet(string key, NtsGeometry? set, string meaning)
        {
            foreach (var part in set is null ? [] : Drawing.Parts(set).OrderByDescending(part => part.Dimension).ToList())
            {
                if (part is Point point)
                {
                    drawing.Add(key, Depth.Answer, Theme.SetPoint, new LineString([point.Coordinate, point.Coordinate]));
                    drawing.Explain(key, Theme.Dot(0, 0, 4, Theme.Best, false), meaning);
                    continue;
                }

                Style style = part is Polygon ? Theme.SetArea : Theme.SetLine;
                drawing.Add(key, Depth.Answer, style, part);
                drawing.Explain(key, style, meaning);
            }
        }
    }

    /// <summary>What the first view must hold: the demand, the answer, and as much of the ground as lies near them.</summary>
    private static Envelope Content(Drawing drawing, List<Dot> dots)
    {
        Envelope content = new(dots.Select(dot => new Coordinate(dot.X, dot.Y)).Concat(drawing.Pins.Where(pin => pin.Key == "site").Select(pin => new Coordinate(pin.X, pin.Y))));
        Envelope near = Of(drawing.DisplayProjection.Paths(GeometryFactory.Default.ToGeometry(drawing.DisplayProjection.Extent)));
        foreach (var layer in drawing.Layers.Where(layer => layer.Depth != Depth.Bands))
        {
            foreach (var figure in layer.Style == Theme.EndlessWall ? [] : layer.Figures)
            {
                Envelope own = Of(layer.Style == Theme.Outside ? figure.Paths.Skip(1) : figure.Paths);
                content.ExpandToInclude(layer.Depth >= Depth.Routes ? own : own.Intersection(near));
            }
        }

        return content;

        static Envelope Of(IEnumerable<double[]> paths) => new(paths.SelectMany(path => path.Chunk(2)).Select(pair => new Coordinate(pair[0], pair[1])));
    }
}
