using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>A problem made ready to search: its graph, its demand tied in, its limits and its costs. Copies with other costs share the rest.</summary>
internal sealed record Instance(Origins Origins, Limits Limits, Cost[] Costs, IReadOnlyList<string> Warnings)
{
    public TangentGraph Graph => Origins.Graph;

    public FreeSpace Space => Graph.Space;

    public Frame Frame => Space.Frame;

    public bool IsPolyhedral => Array.TrueForAll(Costs, cost => cost.IsPolyhedral);

    /// <summary>Ties a problem's demand into a graph whose frame holds it.</summary>
    public static Instance Of(Problem problem, Cost[] costs, TangentGraph graph, Workers workers, Func<int, bool>? isOpen = null)
    {
        Stranding stranding = new(graph.Space, problem, workers, isOpen ?? Limits.Anywhere(graph.Space).AllowsSiteIn);
        Origins origins = new(graph, stranding.Places, workers);
        return new(
            origins,
            new(graph.Space, stranding.Served),
            Array.ConvertAll(costs, cost => cost with { Terms = Array.FindAll(cost.Terms, origins.Has) }),
            [.. graph.Space.Warnings, .. stranding.Warnings]);
    }

    /// <summary>What rounding may add to or take from a criterion's value near the data. Values closer than this cannot be told apart.</summary>
    public double Noise(int criterion) => 16 * Frame.Rounding * (Frame.Radius + Frame.Data.Center.Size) * Costs[criterion].Steepness;

    /// <summary>The same for a value on a patch, which may be far from the data.</summary>
    public double Noise(int criterion, Patch patch, double value) => 16 * ((patch.Hair * Costs[criterion].Steepness) + (Frame.Rounding * Math.Abs(value)));

    /// <summary>Prices a place with one sweep for each gauge.</summary>
    public Pricing Price(Place site, Sweeper sweeper)
    {
        Dictionary<Gauge, Sweep> sweeps = [];
        var (distances, values) = (new double[Costs.Length][], new double[Costs.Length]);
        for (int q = 0; q < Costs.Length; q++)
        {
            Cost cost = Costs[q];
            Sweep[] own = Array.ConvertAll(cost.Gauges, g => sweeps.TryGetValue(g, out Sweep? known) ? known : sweeps[g] = sweeper.To(site, g, Origins));
            distances[q] = new double[Origins.Count];
            foreach (int origin in cost.Terms)
            {
                distances[q][origin] = own[cost.GaugeOf[origin]].Distance(origin);
            }

            values[q] = cost.Value(distances[q]);
        }

        return new(site, sweeps, distances, values);
    }

    /// <summary>Prices each side of a point that all demand reaches, best first; none if it is in a barrier or cut off.</summary>
    public List<Pricing> PriceSides(Vec site, double slack, Sweeper? sweeper = null)
    {
        List<Place> sides = [];
        Space.Locator.Locate(site, slack, sides);
        List<Pricing> priced = sides.FindAll(side => Limits.IsServed(side.Triangle)).ConvertAll(side => Price(side, sweeper ??= new(Graph)));
        return priced.Count < 2 ? priced : [.. priced.OrderBy(p => p.Values[0]).ThenBy(p => p.Values.Sum())];
    }

    /// <summary>Prices a site that the search found, on its better side.</summary>
    public Pricing Reprice(Vec site, Sweeper? sweeper = null) =>
        PriceSides(site, (4 * Frame.Snap) + (Frame.Rounding * Frame.Reach * Frame.Radius), sweeper) is [var best, ..]
            ? best
            : throw new InvalidOperationException($"The search chose {site}, which cannot be reached.");
}

/// <summary>What one place costs.</summary>
/// <param name="Site">The place.</param>
/// <param name="Sweeps">The ways to it, by gauge.</param>
/// <param name="Distances">By criterion, then by origin.</param>
/// <param name="Values">By criterion.</param>
internal sealed record Pricing(Place Site, Dictionary<Gauge, Sweep> Sweeps, double[][] Distances, double[] Values);
