using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>A problem made ready to search: its graph, its demand tied in, its limits and its costs.</summary>
/// <remarks>Copies with other costs share the rest.</remarks>
internal sealed record Instance(
    Origins Origins, FeasibleRegion FeasibleRegion, Cost[] Costs, IReadOnlyList<Notice> Notices)
{
    public TangentGraph Graph => Origins.Graph;

    public FreeSpace Space => Graph.Space;

    public Frame Frame => Space.Frame;

    public bool IsPolyhedral => Array.TrueForAll(Costs, cost => cost.IsPolyhedral);

    /// <summary>The points that were moved because barriers cut them off, and not out of a barrier.</summary>
    public IReadOnlySet<int> CutOff { get; init; } = new HashSet<int>();

    /// <summary>How far rounding may have put a site that a search found outside its triangle.</summary>
    public double FoundSiteSlack =>
        (Tolerances.FoundSiteInSnaps * Frame.Snap) + (Tolerances.Rounding * Frame.Reach * Frame.Radius);

    /// <summary>Ties a problem's demand into a graph whose frame holds it.</summary>
    public static Instance Of(
        Problem problem, Cost[] costs, TangentGraph graph, Workers workers, Func<int, bool>? isOpen = null)
    {
        FreeSpace space = graph.Space;
        DemandLocator located = new(space, problem, workers, isOpen ?? FeasibleRegion.Anywhere(space).AllowsSiteIn);
        Origins origins = new(graph, located.Places, workers);
        Instance instance = new(origins, new(space, located.Served), [], [.. space.Notices, .. located.Notices]);
        return instance.With(costs) with { CutOff = located.CutOff };
    }

    /// <summary>The same with these costs, less the terms of the points that were dropped.</summary>
    public Instance With(Cost[] costs) => this with
    {
        Costs = Array.ConvertAll(costs, cost => cost with { Terms = Array.FindAll(cost.Terms, Origins.Has) }),
    };

    /// <summary>What rounding may do to a criterion's value near the data. Closer values count as equal.</summary>
    public double Noise(int criterion)
    {
        double coordinates = Frame.Radius + Frame.Data.Center.Size;
        return Tolerances.NoiseInRoundings * Tolerances.Rounding * coordinates * Costs[criterion].Lipschitz;
    }

    /// <summary>The same for a value on a patch, which may be far from the data.</summary>
    public double Noise(int criterion, Patch patch, double value)
    {
        double ofPlace = patch.Rounding * Costs[criterion].Lipschitz;
        double ofValue = Tolerances.Rounding * Math.Abs(value);
        return Tolerances.NoiseInRoundings * (ofPlace + ofValue);
    }

    /// <summary>Prices a place with one run of Dijkstra's algorithm for each gauge.</summary>
    public SiteEvaluation Evaluate(LocatedPoint site, ShortestPathSearch search)
    {
        Dictionary<Gauge, ShortestPathTree> trees = [];
        ShortestPathTree TreeUnder(Gauge gauge) =>
            trees.TryGetValue(gauge, out var known) ? known : trees[gauge] = search.To(site, gauge, Origins);

        var distances = new double[Costs.Length][];
        var values = new double[Costs.Length];
        for (int q = 0; q < Costs.Length; q++)
        {
            distances[q] = Distances(Costs[q], Array.ConvertAll(Costs[q].Gauges, TreeUnder));
            values[q] = Costs[q].Value(distances[q]);
        }

        return new(site, trees, distances, values);
    }

    /// <summary>Prices each side of a point that all demand reaches, best first. There may be none.</summary>
    public List<SiteEvaluation> EvaluateSides(Vec site, double slack, ShortestPathSearch? search = null)
    {
        List<LocatedPoint> sides = [];
        Space.Locator.Locate(site, slack, sides);
        List<SiteEvaluation> priced = sides
            .FindAll(side => FeasibleRegion.IsServed(side.Triangle))
            .ConvertAll(side => Evaluate(side, search ??= new(Graph)));
        return priced.Count < 2 ? priced : [.. priced.OrderBy(p => p.Values[0]).ThenBy(p => p.Values.Sum())];
    }

    /// <summary>Prices a site that the search found, on its better side.</summary>
    public SiteEvaluation EvaluateFound(Vec site, ShortestPathSearch? search = null)
    {
        return EvaluateSides(site, FoundSiteSlack, search) is [var best, ..]
            ? best
            : throw new InvalidOperationException($"The search chose {site}, which cannot be reached.");
    }

    /// <summary>By origin: the distance of each term, given a tree for each of the cost's gauges.</summary>
    private double[] Distances(Cost cost, ShortestPathTree[] trees)
    {
        if (trees is [var only])
        {
            return only.Distances(cost.Terms);
        }

        var distances = new double[Origins.Count];
        foreach (int origin in cost.Terms)
        {
            distances[origin] = trees[cost.GaugeOf[origin]].Distance(origin);
        }

        return distances;
    }
}

/// <summary>What one place costs.</summary>
/// <param name="Site">The place.</param>
/// <param name="Trees">The ways to it, by gauge.</param>
/// <param name="Distances">By criterion, then by origin.</param>
/// <param name="Values">By criterion.</param>
internal sealed record SiteEvaluation(
    LocatedPoint Site, Dictionary<Gauge, ShortestPathTree> Trees, double[][] Distances, double[] Values);
