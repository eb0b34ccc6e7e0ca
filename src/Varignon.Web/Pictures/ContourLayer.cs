namespace Varignon.Web.Pictures;

/// <summary>Shades the sites that are nearly as good as the best.</summary>
internal static class ContourLayer
{
    private static readonly double[] Margins = [0.01, 0.05, 0.1];

    /// <summary>How long a picture waits for its bands.</summary>
    public static TimeSpan TimeLimit { get; } = TimeSpan.FromSeconds(7);

    /// <summary>Whether the problem is of a kind that has bands: one point facility, one objective.</summary>
    public static bool Suit(Problem problem) =>
        problem is { Criteria.Count: 0, Facility: null } && !problem.IsForSeveral();

    public static Overlay Of(Scenario scenario, int threads, TimeSpan limit, CancellationToken cancellation) =>
        Of(scenario, null, new() { Threads = threads, TimeLimit = limit }, cancellation);

    public static Overlay Of(
        Scenario scenario, PreparedMap? prepared, SolveOptions options, CancellationToken cancellation)
    {
        Drawing drawing = new(new(scenario));
        Level[] levels = Array.ConvertAll(Margins, Level.Margin);
        ContourMap map = prepared?.Contours(scenario.Problem, levels, options, cancellation)
            ?? Solver.Contours(scenario.Problem, levels, options, cancellation);
        foreach (var (k, contour) in map.Contours.Index().Reverse())
        {
            foreach (var part in Drawing.Parts(contour.Region).OfType<Polygon>())
            {
                drawing.Add("bands", Depth.Bands, Theme.Bands[k], part);
            }
        }

        for (int k = 0; k < map.Contours.Count && drawing.Layers.Count > 0; k++)
        {
            string meaning = $"Within {Wording.Percent(Margins[k])}{(k == 0 ? " of the best" : "")}";
            drawing.AddLegend("bands", Theme.Bands[k], meaning);
        }

        if (map.Contours.Count == 0)
        {
            drawing.Notes.Add(
                "The sites that are nearly as good are not shaded, since finding them takes more than "
                + $"{options.TimeLimit?.TotalSeconds} s. varignon contours has no such limit.");
            return drawing.ToOverlay();
        }

        // That circles are drawn with straight sides matters in a GIS, but holds of everything in a picture.
        drawing.Notes.AddRange(map.Notices
            .Except(map.Solution.Notices)
            .Where(notice => notice.Code != NoticeCodes.SetApproximated)
            .Select(notice => notice.Text));
        return drawing.ToOverlay();
    }
}
