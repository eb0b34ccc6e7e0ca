namespace Varignon.Web.Pictures;

/// <summary>Draws the sites, their footprints, and the sets of sites that a solution holds.</summary>
internal sealed class SiteLayer(Drawing drawing, Scenario scenario, SiteLabels labels, List<Load> loads)
{
    /// <summary>An efficient set with a smaller gap is drawn as it stands.</summary>
    private const double ExactGap = 1e-7;

    /// <summary>A local optimum within this share of the best value is the global one.</summary>
    private const double TieTolerance = 1e-9;

    public void Draw(Answer? answer)
    {
        DrawSites(answer);
        foreach (var footprint in (answer?.Sites ?? []).Select(site => site.Footprint).OfType<Polygon>())
        {
            drawing.Add("footprint", Depth.Barriers, Theme.Footprint, footprint);
            drawing.AddLegend("footprint", Theme.Footprint, "The facility, as placed");
        }

        if (answer?.Solution is not { } solution)
        {
            return;
        }

        if (solution.OptimalSet is { NumPoints: > 1 } ties)
        {
            DrawSet(ties, "Equally good sites");
        }

        DrawEfficientSet(solution);
        DrawLocalOptima(solution);
        DrawIgnoringBarriers(solution);
    }

    private void DrawSites(Answer? answer)
    {
        Solution? solution = answer?.Solution;
        string name = solution switch
        {
            null => "Given site",
            { Tradeoffs: not null } => "Balanced compromise",
            { Status: Status.Optimal } => "Best site",
            _ => "Best site found",
        };
        bool small = solution is { OptimalSet.NumPoints: > 1 } || scenario.Problem.Facility is not null;
        foreach (var (site, at) in labels.Places.Index())
        {
            string? ownName = site < answer?.Sites.Count
                ? answer.Sites[site].Name
                : scenario.ExistingNames.ElementAtOrDefault(site - (answer?.Sites.Count ?? 0));
            string place = scenario.Place(at);
            if (!labels.AreNumbered)
            {
                drawing.AddPin("site", at, small ? Symbols.SmallSite : Symbols.Site, $"{name}: {place}", ownName);
                drawing.AddLegend("site", Symbols.SmallSite, name);
                continue;
            }

            bool existing = labels.IsExisting(site);
            string swatch = $"""<g transform="scale(.7)">{Symbols.NumberedSite("", Theme.Muted, existing)}</g>""";
            string added = scenario.Problem.Candidates.Count > 0 ? "Chosen candidate" : "New site";
            Load? load = loads.ElementAtOrDefault(site);
            string gauge = load?.Full is { } full ? Symbols.Gauge(full) : "";
            string title = $"{labels.Name(site)}: {place}{(load is null ? "" : $". {load.Text}")}";
            drawing.AddPin("site", at, gauge + labels.Symbol(site), title, ownName);
            drawing.AddLegend("site", swatch, existing ? "Existing site" : solution is null ? name : added);
        }

        if (loads.Exists(load => load.Full is not null))
        {
            drawing.AddLegend("site", $"""<g transform="scale(.5)">{Symbols.Gauge(0.7)}</g>""", "How full a site is");
        }
    }

    private void DrawEfficientSet(Solution solution)
    {
        if (solution.EfficientSet is { } exact && solution.Gap < ExactGap)
        {
            DrawSet(exact, "Efficient sites");
        }
        else if (solution.Tradeoffs is { } tradeoffs)
        {
            // An efficient set that is only known to within a tolerance has a ragged course, which means nothing.
            var parts = Drawing.Parts(solution.EfficientSet ?? Point.Empty);
            var lines = parts.Select(part => part is Point point ? AsLine(point) : part);
            drawing.Add("set", Depth.Regions, Theme.ApproximateSet, new GeometryCollection([.. lines]));
            var points = tradeoffs.Select(tradeoff => new Point(tradeoff.At.ToCoordinate()));
            DrawSet(new MultiPoint([.. points]), "Efficient sites");
        }
    }

    private void DrawLocalOptima(Solution solution)
    {
        var worse = (solution.LocalOptima ?? [])
            .Where(optimum => optimum.Value > solution.Value + (TieTolerance * Math.Abs(optimum.Value)));
        foreach (var optimum in worse)
        {
            Position at = optimum.Set.InteriorPoint.Coordinate.ToPosition();
            drawing.AddPin("local", at, Symbols.LocalOptimum, $"Local optimum: {Wording.Digits(optimum.Value, 6)}");
            drawing.AddLegend("local", Symbols.LocalOptimum, "Local optimum");
            foreach (var part in Drawing.Parts(optimum.Set).Where(part => part is not Point))
            {
                drawing.Add("local", Depth.Answer, new(Theme.Best, 2, Dash: "4 4"), part);
            }
        }
    }

    private void DrawIgnoringBarriers(Solution solution)
    {
        const string Meaning = "Best if the barriers are ignored";
        if (solution is { IgnoringBarriers: { } naive, Sites: [var site] }
            && FindingsText.BarriersMatter(solution)
            && naive.At != site.At)
        {
            drawing.AddPin("naive", naive.At, Symbols.IgnoringBarriers, $"{Meaning}: {scenario.Place(naive.At)}");
            drawing.AddLegend("naive", Symbols.IgnoringBarriers, Meaning);
        }
    }

    private void DrawSet(NtsGeometry set, string meaning)
    {
        foreach (var part in Drawing.Parts(set).OrderByDescending(part => part.Dimension))
        {
            if (part is Point point)
            {
                drawing.Add("set", Depth.Answer, Theme.SetPoint, AsLine(point));
                drawing.AddLegend("set", Symbols.Dot(0, 0, 4, Theme.Best, repels: false), meaning);
                continue;
            }

            Style style = part is Polygon ? Theme.SetArea : Theme.SetLine;
            drawing.Add("set", Depth.Answer, style, part);
            drawing.AddLegend("set", style, meaning);
        }
    }

    /// <summary>A line without length, which its round caps turn into a dot.</summary>
    private static LineString AsLine(Point point) => new([point.Coordinate, point.Coordinate]);
}
