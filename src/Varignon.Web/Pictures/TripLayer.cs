namespace Varignon.Web.Pictures;

/// <summary>Draws the demand and its trips.</summary>
internal sealed class TripLayer
{
    /// <summary>More points than this cannot be told apart, and would make a report too large to send.</summary>
    public const int MostPoints = 20_000;

    private const int MostStairs = 300;

    private readonly Problem problem;
    private readonly Answer? answer;
    private readonly double[] sizes;
    private readonly int[] shown;
    private readonly Dictionary<int, double> headings = [];

    public TripLayer(Problem problem, Answer? answer)
    {
        (this.problem, this.answer) = (problem, answer is { Sites.Count: > 0 } ? answer : null);
        SiteLabels = new(problem, answer?.Sites ?? []);
        double[] heaviest = [.. problem.Criteria.Select(criterion => Math.Max(double.Epsilon, criterion.Weights.Max(Math.Abs)))];
        sizes = [.. problem.Demand.Select((point, k) => heaviest.Length == 0 ? Math.Abs(point.Weight) : Weights(k).Select((weight, c) => Math.Abs(weight) / heaviest[c]).Max())];

        // Among equal weights the choice is spread over the file, which may be sorted by place.
        shown = [.. Enumerable.Range(0, sizes.Length).OrderBy(k => (-sizes[k], sizes.Length > MostPoints ? k * 0.6180339887498949 % 1 : k)).Take(MostPoints)];
    }

    public SiteLabels SiteLabels { get; }

    /// <summary>Whether the names tell the points apart. A Shapefile's column of ids often holds nothing but zeros.</summary>
    public static bool HasNames(Problem problem) => problem.Demand.Count == 1 || problem.Demand.Any(point => point.Name != problem.Demand[0].Name);

    /// <summary>The points. Draw the routes first, so that they know their headings.</summary>
    public List<Dot> Dots(Drawing drawing)
    {
        double most = sizes[shown[0]], crowd = Math.Clamp(Math.Log10(shown.Length / 30.0) / 2, 0, 1);
        double smallest = double.Lerp(3.5, 1.1, crowd), largest = most == sizes[shown[^1]] ? double.Lerp(6, 1.8, crowd) : double.Lerp(11, sizes[shown[shown.Length / 2]] > most / 20 ? 3 : 11, crowd);
        bool named = HasNames(problem);
        List<Dot> dots = [];
        foreach (int k in shown)
        {
            Demand point = problem.Demand[k];
            Trip? trip = answer?.Trips[k];
            var (x, y) = drawing.DisplayProjection.At(point.At);
            double radius = Math.Round(Math.Max(smallest, largest * Math.Sqrt(most > 0 ? sizes[k] / most : 1)), 1);
            string? served = SiteLabels.IsPlural && trip?.Site is { } site ? SiteLabels.Label(site) : null;
            dots.Add(new(k, x, y, radius, Colour(k, trip), Repels(k), named ? point.Name : null, Weights(k), trip?.Distance, Cost(point, trip), served, headings.GetValueOrDefault(k, 3.1)));
        }

        string sized = most == sizes[shown[^1]] ? "" : ", sized by weight";
        Explain(dot => !dot.Repels && dot.Colour != Theme.Dropped, SiteLabels.IsPlural ? Theme.Muted : Theme.Demand, false, "Demand" + sized);
        Explain(dot => dot.Repels, Theme.Repelling, true, "Repelling point" + sized);
        Explain(dot => dot.Colour == Theme.Dropped, Theme.Dropped, false, "Dropped demand");
        if (sizes.Length > shown.Length)
        {
            drawing.Notes.Add($"The map and the table show the heaviest {shown.Length:N0} of {sizes.Length:N0} points, with their routes. The cost counts them all.");
        }

        return dots;

        void Explain(Predicate<Dot> kind, string colour, bool repels, string text)
        {
            if (dots.Exists(kind))
            {
                drawing.Explain("demand", Theme.Dot(0, 0, 6, colour, repels), text);
            }
        }
    }

    /// <summary>Draws the routes in their sites' colours or, for a probe, all in one.</summary>
    public void DrawRoutes(Drawing drawing, string? only = null)
    {
        if (answer is null)
        {
            return;
        }

        RectilinearRoutes? stairs = shown.Length <= MostStairs && problem.Clearance == 0 ? new(problem, answer.Sites) : null;
        ArcAligner arcs = new(problem);
        RouteFlows flows = new();
        bool deciding = false, repelling = false, diagonal = false;
        foreach (int k in shown)
        {
            var (point, trip) = (problem.Demand[k], answer.Trips[k]);
            if (trip.Route() is not { IsEmpty: false } route)
            {
                continue;
            }

            Metric metric = point.Metric ?? (problem.Criteria is [var first, ..] ? first.Metric : null) ?? problem.Metric;
            bool stepped = stairs is not null && metric.Equals(Metric.L1);
            bool decides = only is null && problem.Objective == Objective.Center && !SiteLabels.IsPlural && Cost(point, trip) >= answer.Value - (1e-6 * Math.Abs(answer.Value ?? 0));
            var course = stepped ? stairs!.Along(route.Coordinates) : arcs.Align(route.Coordinates);
            headings[k] = course is [var start, var next, ..] ? Math.Round(Math.Atan2(next.Y - start.Y, next.X - start.X), 1) : 0;
            flows.Add(course, sizes[k], only ?? (decides ? Theme.Ink : Colour(k, trip, route: true)), Repels(k));
            (deciding, repelling, diagonal) = (deciding || decides, repelling || Repels(k), diagonal || (!stepped && metric.Equals(Metric.L1)));
            if (only is null && trip.From != point.At)
            {
                drawing.Add("demand", Depth.Routes, Theme.Moved, new LineString([point.At.ToCoordinate(), trip.From.ToCoordinate()]));
            }
        }

        flows.Draw(drawing, "routes");
        drawing.Explain("routes", $"""<path d="M-10-.5 10-3V3L-10 .5Z" fill="{(SiteLabels.IsPlural ? Theme.Muted : Theme.Route)}"/>""", diagonal ? "Route, drawn taut; wider with more flow" : "Route, wider with more flow");
        if (deciding)
        {
            drawing.Explain("routes", new Style(Theme.Ink, 3), "Trip that sets the worst cost");
        }

        if (repelling)
        {
            drawing.Explain("routes", new Style(Theme.Repelling, 2, Dash: "4 5"), "Way from a repelling point");
        }

        if (drawing.Layers.Exists(layer => layer.Style == Theme.Moved))
        {
            drawing.Explain("demand", Theme.Moved, "Moved to where it can be reached");
        }
    }

    private double[] Weights(int k) => problem.Criteria.Count == 0 ? [problem.Demand[k].Weight] : [.. problem.Criteria.Select(criterion => criterion.Weights[k])];

    private bool Repels(int k) => Weights(k).Sum() < 0;

    private double? Cost(Demand point, Trip? trip) => problem.Criteria.Count == 0 ? (point.Weight * trip?.Distance) + point.Addend : null;

    private string Colour(int k, Trip? trip, bool route = false) =>
        trip is { Site: null } ? Theme.Dropped : Repels(k) ? Theme.Repelling : SiteLabels.IsPlural && trip?.Site is { } site ? SiteLabels.Colours[site] : route ? Theme.Route : Theme.Demand;
}
