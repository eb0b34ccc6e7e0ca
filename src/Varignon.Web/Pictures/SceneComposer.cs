namespace Varignon.Web.Pictures;

/// <summary>Puts a scene together.</summary>
internal static class SceneComposer
{
    /// <summary>The scene of a problem with its answer or, while there is none, of the problem alone.</summary>
    /// <remarks>A draft follows a drag, and has no time for service areas.</remarks>
    public static Scene Compose(Scenario scenario, Answer? answer, Overlay? bands = null, bool isDraft = false)
    {
        Drawing drawing = new(new(scenario));
        SiteLabels labels = new(scenario.Problem, answer?.Sites ?? []);
        DemandLayer demand = new(scenario.Problem, answer, labels);
        List<Load> loads = answer is null || !labels.AreNumbered ? [] : SiteLoads.Of(answer, labels);
        new SiteLayer(drawing, scenario, labels, loads).Draw(answer);
        List<CandidateMark> candidates = CandidateLayer.Draw(drawing, scenario.Problem);
        drawing.Layers.AddRange(bands?.Layers ?? []);
        drawing.Legend.AddRange(bands?.Legend ?? []);
        drawing.Notes.AddRange(bands?.Notes ?? []);
        ServiceAreaLayer.Draw(drawing, isDraft ? null : answer, labels);
        var headings = answer is null ? [] : new RouteLayer(answer, demand, labels).Draw(drawing);
        List<Dot> dots = demand.Draw(drawing, headings);
        new LinkLayer(drawing, scenario.Problem).Draw(answer);
        BarrierLayer.Draw(drawing, scenario);

        // What was pinned first matters most, and goes on top.
        drawing.Pins.Reverse();
        Frame frame = drawing.Projection.Frame(FirstView(drawing, dots, candidates));
        List<Layer> layers = [.. drawing.Layers.OrderBy(layer => layer.Depth)];
        Findings? findings = answer is null
            ? null
            : new FindingsText(answer) { IsDraft = isDraft }.ToFindings(loads, drawing.Notes);
        Front? front = answer?.Solution is { Tradeoffs.Count: > 0 } solution
            ? FrontChart.Of(scenario, solution, drawing.Projection)
            : null;
        DisplayUnits units = new CostFormatter(scenario.Problem).Units;
        return new(frame, layers, dots, candidates, drawing.Pins, drawing.Legend, units, findings, front);
    }

    /// <summary>The routes to a site that the user tries out, and its footprint.</summary>
    public static Overlay Probe(Answer answer)
    {
        Drawing drawing = new(new(answer.Scenario));
        SiteLabels labels = new(answer.Scenario.Problem, answer.Sites);
        DemandLayer demand = new(answer.Scenario.Problem, answer, labels);
        new RouteLayer(answer, demand, labels) { IsProbe = true }.Draw(drawing);
        foreach (var footprint in answer.Sites.Select(site => site.Footprint).OfType<Polygon>())
        {
            drawing.Add("probe", Depth.Answer, Theme.ProbeFootprint, footprint);
        }

        return new(drawing.Layers, [], [.. answer.Evaluation!.Warnings]);
    }

    /// <summary>What the first view must hold: demand, candidates, answer, and the shapes near them.</summary>
    private static Envelope FirstView(Drawing drawing, List<Dot> dots, List<CandidateMark> candidates)
    {
        var sites = drawing.Pins.Where(pin => pin.Key == "site").Select(pin => new Coordinate(pin.X, pin.Y));
        Envelope view = new(dots.Select(dot => new Coordinate(dot.X, dot.Y)).Concat(sites));
        candidates.ForEach(mark => view.ExpandToInclude(mark.X, mark.Y));
        NtsGeometry extent = GeometryFactory.Default.ToGeometry(drawing.Projection.Extent);
        Envelope near = EnvelopeOf(drawing.Projection.Paths(extent));
        foreach (var layer in drawing.Layers.Where(layer => layer.Depth != Depth.Bands))
        {
            foreach (var figure in layer.Style == Theme.EndlessWall ? [] : layer.Figures)
            {
                // The first ring of the outside is only the far edge of its shading.
                Envelope own = EnvelopeOf(layer.Style == Theme.Outside ? figure.Paths.Skip(1) : figure.Paths);
                view.ExpandToInclude(layer.Depth >= Depth.Routes ? own : own.Intersection(near));
            }
        }

        return view;
    }

    private static Envelope EnvelopeOf(IEnumerable<double[]> paths) =>
        new(paths.SelectMany(path => path.Chunk(2)).Select(pair => new Coordinate(pair[0], pair[1])));
}
