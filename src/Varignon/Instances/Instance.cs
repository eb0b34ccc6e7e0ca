using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>A problem made ready to search: its graph, its demand tied in, its limits and its costs. Copies with other costs share the rest.</summary>
internal sealed record Instance(Origins Origins, FeasibleRegion FeasibleRegion, Cost[] Costs, IReadOnlyList<string> Warnings)
{
    public TangentGraph Graph => Origins.Graph;

    public FreeSpace Space => Graph.Space;

    public Frame Frame => Space.Frame;

    public bool IsPolyhedral => Array.TrueForAll(Costs, cost => cost.IsPolyhedral);

    /// <summary>Ties a problem's demand into a graph whose frame holds it.</summary>
    public static Instance Of(Problem problem, Cost[] costs, TangentGraph graph, Workers workers, Func<int, bool>? isOpen = null)
    {
        DemandLocator located = new(graph.Space, problem, workers, isOpen ?? FeasibleRegion.Anywhere(graph.Space).AllowsSiteIn);
        Origins origins = new(graph, located.Places, workers);
        return new(
            origins,
            new(graph.Space, located.Served),
            Array.ConvertAll(costs, cost => cost with { Terms = Array.FindAll(cost.Terms, origins.Has) }),
            [.. graph.Space.Warnings, .. located.Warnings]);
    }

    /// <summary>What rounding may add to or take from a criterion's value near the data. Values closer than this cannot be told apart.</summary>
    public double Noise(int criterion) => 16 * Tolerances.Rounding * (Frame.Radius + Frame.Data.Center.Size) * Costs[criterion].Lipschitz;

    /// <summary>The same for a value on a patch, which may be far from the data.</summary>
    public double Noise(int criterion, Patch patch, double value) => 16 * ((patch.Rounding * Costs[criterion].Lipschitz) + (Tolerances.Rounding * Math.Abs(value)));

    /// <summary>Prices a place with one sweep for each gauge.</summary>
    public SiteEvaluation Evaluate(LocatedPoint site, ShortestPathSearch search)
    {
        Dictionary<Gauge, ShortestPathTree> trees = [];
        var (distances, values) = (new double[Costs.Length][], new double[Costs.Length]);
        for (int q = 0; q < Costs.Length; q++)
        {
            Cost cost = Costs[q];
            ShortestPathTree[] own = Array.ConvertAll(cost.Gauges, g => trees.TryGetValue(g, out ShortestPathTree? known) ? known : trees[g] = search.To(site, g, Origins));
            distances[q] = new double[Origins.Count];
            foreach (int origin in cost.Terms)
            {
                distances[q][origin] = own[cost.GaugeOf[origin]].Distance(origin);
            }

            values[q] = cost.Value(distances[q]);
        }

        return new(site, trees, distances, values);
    }

    /// <summary>Prices each side of a point that all demand reaches, best first; none if it is in a barrier or cut off.</summary>
    public List<SiteEvaluation> EvaluateSides(Vec site, double slack, ShortestPathSearch? search = null)
    {
        List<LocatedPoint> sides = [];
        Space.Locator.Locate(site, slack, sides);
        List<SiteEvaluation> priced = sides.FindAll(side => FeasibleRegion.IsServed(side.Triangle)).ConvertAll(side => Evaluate(side, search ??= new(Graph)));
        return priced.Count < 2 ? priced : [.. priced.OrderBy(p => p.Values[0]).ThenBy(p => p.Values.Sum())];
    }

    /// <summary>Prices a site that the search found, on its better side.</summary>
    public SiteEvaluation EvaluateFound(Vec site, ShortestPathSearch? search = null) =>
        EvaluateSides(site, (4 * Frame.Snap) + (Tolerances.Rounding * Frame.Reach * Frame.Radius), search) is [var best, ..]
            ? best
            : throw new InvalidOperationException($"The search chose {site}, which cannot be reached.");
}

/// <summary>What one place costs.</summary>
/// <param name="Site">The place.</param>
/// <param name="Trees">The ways to it, by gauge.</param>
/// <param name="Distances">By criterion, then by origin.</param>
/// <param name="Values">By criterion.</param>
internal sealed record SiteEvaluation(LocatedPoint Site, Dictionary<Gauge, ShortestPathTree> Trees, double[][] Distances, double[] Values);
