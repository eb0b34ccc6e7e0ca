namespace Varignon.Web.Pictures;

/// <summary>Chooses the demand points that are shown, and draws them sized by weight.</summary>
internal sealed class DemandLayer
{
    /// <summary>More points than this cannot be told apart, and would make a report too large to send.</summary>
    public const int MostPoints = 20_000;

    /// <summary>The fractional parts of its multiples spread evenly.</summary>
    private const double InverseGoldenRatio = 0.6180339887498949;

    /// <summary>West, so that the label of a point without a route goes to its right.</summary>
    private const double DefaultHeading = 3.1;

    /// <summary>A smaller ring would look like a disc.</summary>
    private const double LeastHollowRadius = 2;

    private readonly Problem problem;
    private readonly Coverage? coverage;
    private readonly IReadOnlyList<Trip>? trips;
    private readonly SiteLabels labels;

    public DemandLayer(Problem problem, Answer? answer, SiteLabels labels)
    {
        (this.problem, this.labels) = (problem, labels);
        trips = answer is { Trips.Count: > 0 } ? answer.Trips : null;
        coverage = trips is null ? null : new(answer!);
        Sizes = SizesOf(problem);

        // Among equal weights the choice is spread over the file, which may be sorted by place.
        double TieBreak(int point) => Sizes.Length > MostPoints ? point * InverseGoldenRatio % 1 : point;
        Shown = [.. Enumerable.Range(0, Sizes.Length).OrderBy(k => (-Sizes[k], TieBreak(k))).Take(MostPoints)];
    }

    /// <summary>Each point's absolute weight or, with criteria, its largest share of one's heaviest weight.</summary>
    public double[] Sizes { get; }

    /// <summary>The indices of the points that are drawn, the heaviest first.</summary>
    public int[] Shown { get; }

    private bool AreAllEqual => Sizes[Shown[0]] == Sizes[Shown[^1]];

    /// <summary>Whether the names tell the points apart. A Shapefile's column of ids often holds only zeros.</summary>
    public static bool HasNames(Problem problem) =>
        problem.Demand.Count == 1 || problem.Demand.Any(point => point.Name != problem.Demand[0].Name);

    /// <summary>Returns the points, and adds their legend. The headings are those of their routes.</summary>
    public List<Dot> Draw(Drawing drawing, Dictionary<int, double> headings)
    {
        double heaviest = Sizes[Shown[0]];
        var (leastRadius, mostRadius) = Radii();
        bool named = HasNames(problem);
        List<Dot> dots = [];
        foreach (int k in Shown)
        {
            var (x, y) = drawing.Projection.At(problem.Demand[k].At);
            double share = heaviest > 0 ? Sizes[k] / heaviest : 1;
            bool outOfReach = coverage?.IsOutOfReach(k) ?? false;
            double least = outOfReach ? Math.Max(leastRadius, LeastHollowRadius) : leastRadius;
            dots.Add(new(
                Index: k,
                X: x,
                Y: y,
                Radius: Math.Round(Math.Max(least, mostRadius * Math.Sqrt(share)), 1),
                Colour: outOfReach ? Theme.OutOfReach : Colour(k, Theme.Demand),
                Repels: Repels(k),
                OutOfReach: outOfReach,
                Name: named ? problem.Demand[k].Name : null,
                Weights: Weights(k),
                Distance: trips?[k].Distance,
                Cost: Cost(k),
                Site: labels.AreNumbered && IsServed(k) ? SiteLabels.Label(trips![k].Site!.Value) : null,
                Heading: headings.GetValueOrDefault(k, DefaultHeading)));
        }

        AddLegend(drawing, dots);
        if (Sizes.Length > Shown.Length)
        {
            drawing.Notes.Add(
                $"The map and the table show the heaviest {Shown.Length:N0} of {Sizes.Length:N0} points, "
                + "with their routes. The cost counts them all.");
        }

        return dots;
    }

    public bool Repels(int point) => Weights(point).Sum() < 0;

    public bool IsServed(int point) => coverage?.IsServed(point) ?? false;

    public double? Cost(int point) => problem.Criteria.Count == 0 && !problem.AsksForCoverage()
        ? (problem.Demand[point].Weight * trips?[point].Distance) + problem.Demand[point].Addend
        : null;

    /// <summary>The colour that sets a point apart, or else the usual one.</summary>
    public string Colour(int point, string usual) => trips?[point] switch
    {
        { Site: null } => Theme.Dropped,
        _ when Repels(point) => Theme.Repelling,
        { Site: { } site } when labels.AreNumbered => labels.Colours[site],
        _ => usual,
    };

    private static double[] SizesOf(Problem problem)
    {
        var criteria = problem.Criteria;
        if (criteria.Count == 0)
        {
            return [.. problem.Demand.Select(point => Math.Abs(point.Weight))];
        }

        double[] heaviest = [.. criteria.Select(one => Math.Max(double.Epsilon, one.Weights.Max(Math.Abs)))];
        double LargestShare(int point) => criteria.Select((one, c) => Math.Abs(one.Weights[point]) / heaviest[c]).Max();
        return [.. Enumerable.Range(0, problem.Demand.Count).Select(LargestShare)];
    }

    /// <summary>Many points shrink, but a few heavy ones among many light ones keep their size.</summary>
    private (double Least, double Most) Radii()
    {
        double crowding = Theme.Crowding(Shown.Length);
        bool mostAreHeavy = Sizes[Shown[Shown.Length / 2]] > Sizes[Shown[0]] / 20;
        double most = AreAllEqual ? double.Lerp(6, 1.8, crowding) : double.Lerp(11, mostAreHeavy ? 3 : 11, crowding);
        return (double.Lerp(3.5, 1.1, crowding), most);
    }

    private void AddLegend(Drawing drawing, List<Dot> dots)
    {
        string sized = AreAllEqual ? "" : ", sized by weight";
        string usual = labels.AreNumbered ? Theme.Muted : Theme.Demand;
        static bool IsUsual(Dot dot) => !dot.Repels && !dot.OutOfReach && dot.Colour != Theme.Dropped;
        AddIfAny(IsUsual, usual, repels: false, "Demand" + sized);
        if (dots.Exists(dot => dot.OutOfReach))
        {
            string meaning = $"Out of reach: over {new CostFormatter(problem).OfTrip(problem.Range!.Value)}";
            drawing.AddLegend("demand", Symbols.OutOfReach(0, 0, 5), meaning);
        }

        AddIfAny(dot => dot.Repels, Theme.Repelling, repels: true, "Repelling point" + sized);
        AddIfAny(dot => dot.Colour == Theme.Dropped, Theme.Dropped, repels: false, "Dropped demand");

        void AddIfAny(Predicate<Dot> kind, string colour, bool repels, string text)
        {
            if (dots.Exists(kind))
            {
                drawing.AddLegend("demand", Symbols.Dot(0, 0, 6, colour, repels), text);
            }
        }
    }

    private double[] Weights(int point) => problem.Criteria.Count == 0
        ? [problem.Demand[point].Weight]
        : [.. problem.Criteria.Select(criterion => criterion.Weights[point])];
}
