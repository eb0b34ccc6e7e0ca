using Varignon.Bounds;
using Varignon.Bounds.Center;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>A placement and what it costs.</summary>
internal sealed record EvaluatedPlacement(FacilityShape Body, Vec At, double Value);

/// <summary>A patch of placements at one rotation. Until it has a cut, it is a patch of sites whose placements are yet to be found.</summary>
internal sealed record PlacementNode(FacilityShape Body, Patch Patch, double Bound, int Generation, Plane? Cut = null, EvaluatedPlacement? Sample = null);

/// <summary>Bounds and prices placements. One for each thread.</summary>
internal sealed class PlacementRefiner
{
    private readonly Instance instance;
    private readonly ConfigurationSpace room;
    private readonly Cost cost;
    private readonly PlacementVisibility visibility;
    private readonly PlacementShortestPaths sweep;
    private readonly CutChooser cuts = new();

    public PlacementRefiner(Instance instance, ConfigurationSpace room, PlacementVisibility visibility) =>
        (this.instance, this.room, this.visibility, cost, sweep) = (instance, room, visibility, instance.Costs[0], new(instance.Origins, visibility));

    /// <summary>A berth's pieces with their bounds. Those that may beat <paramref name="cutoff"/> have a cut and a sample.</summary>
    public List<PlacementNode> Advance(PlacementNode node, double cutoff)
    {
        Patch whole = node.Patch;
        IEnumerable<Patch> patches = node.Cut is not { } cut ? room.Placements(node.Body, whole.Corners)
            : ((Plane[])[cut, -cut]).Select(side => Convex.Clip(whole.Corners, side, whole.Rounding)).Where(shape => shape.Length > 0)
                .Select(shape => DiscConstraint.Trim(shape, whole.Constraints, whole.Slack)).Where(part => part.Shape.Length > 0).Select(part => new Patch(part.Shape, part.Fences, instance.Frame));
        return [.. patches.Select(patch => Examine(new(node.Body, patch, node.Bound, node.Generation + 1), cutoff))];
    }

    /// <summary>Each origin's distance to a placement that fits to within the slack, and its route if a list is given.</summary>
    public double[] Measure(FacilityShape body, Vec site, double slack, List<Vec>?[]? routes = null)
    {
        var distances = new double[instance.Origins.Count];
        visibility.Begin(body, [site], slack);
        SweepAll(new([site], [], instance.Frame), [site], (origin, _, distance) =>
        {
            distances[origin] = distance.Value;
            routes?[origin] = sweep.Route(origin, site);
        });
        return distances;
    }

    private PlacementNode Examine(PlacementNode node, double cutoff)
    {
        Patch patch = node.Patch;
        Vec[] corners = patch.Corners;
        double slack = 2 * Math.Max(patch.Slack, patch.Rounding);
        var planes = new Plane[instance.Origins.Count, corners.Length];
        visibility.Begin(node.Body, corners, slack);
        SweepAll(patch, corners, (origin, k, distance) => planes[origin, k] = distance);
        var (bound, lowest, active) = cost is MedianCost ? BoundSum(corners, planes) : BoundMax(patch, planes);
        node = node with { Bound = Math.Max(node.Bound, bound) };
        if (node.Bound >= cutoff)
        {
            return node;
        }

        // The lines that matter are those of the ways on which the bound rests.
        cuts.Begin(patch);
        SweepAll(patch, cost is MedianCost ? [lowest] : corners, (origin, k, distance) =>
        {
            if (active is null || active.Contains(origin))
            {
                sweep.OfferLines(origin, cuts);
                _ = active is not null && distance - planes[origin, 0] is { Slope.Square: > 1e-20 } ridge && cuts.Offer(ridge.Normalized());
            }
        });
        EvaluatedPlacement? best = null;
        foreach (Vec site in patch.Allows(lowest) ? [lowest] : DiscConstraint.Nearby(patch, lowest).Append(patch.Anchor).Where(patch.Allows))
        {
            double value = cost.Value(Measure(node.Body, site, slack));
            best = value < (best?.Value ?? double.PositiveInfinity) ? new(node.Body, site, value) : best;
        }

        return node with { Cut = cuts.Choose(cost.IsPolyhedral, node.Generation), Sample = best };
    }

    /// <summary>Reports each origin's distance at each of some sites of the outlook's patch.</summary>
    private void SweepAll(Patch patch, Vec[] sites, Action<int, int, Plane> report)
    {
        for (int gauge = 0; gauge < cost.Gauges.Length; gauge++)
        {
            sweep.Begin(patch, cost.Gauges[gauge]);
            for (int k = 0; k < sites.Length; k++)
            {
                sweep.Run(sites[k]);
                foreach (int origin in cost.Terms)
                {
                    if (cost.GaugeOf[origin] == gauge)
                    {
                        report(origin, k, sweep.Distance(origin, sites[k]));
                    }
                }
            }
        }
    }

    private (double, Vec, List<int>?) BoundSum(Vec[] corners, Plane[,] planes)
    {
        var distances = new double[instance.Origins.Count];
        (double Value, Vec At) least = (double.PositiveInfinity, corners[0]);
        for (int k = 0; k < corners.Length; k++)
        {
            foreach (int origin in cost.Terms)
            {
                distances[origin] = planes[origin, k].Value;
            }

            least = cost.Value(distances) is var value && value < least.Value ? (value, corners[k]) : least;
        }

        return (least.Value, least.At, null);
    }

    private (double, Vec, List<int>?) BoundMax(Patch patch, Plane[,] planes)
    {
        var floors = new Plane[cost.Terms.Length];
        for (int t = 0; t < floors.Length; t++)
        {
            int origin = cost.Terms[t];
            Vec slope = planes[origin, 0].Slope;
            double least = double.PositiveInfinity;
            for (int k = 0; k < patch.Corners.Length; k++)
            {
                least = Math.Min(least, planes[origin, k].Value - slope.Dot(patch.Corners[k] - patch.Anchor));
            }

            if (double.IsInfinity(least) && cost.Weight[origin] > 0)
            {
                return (least, patch.Anchor, null);
            }

            floors[t] = new(patch.Anchor, (cost.Weight[origin] > 0 ? cost.Weight[origin] * least : 0) + cost.Addend[origin], cost.Weight[origin] * slope);
        }

        var (bound, lowest) = CenterEstimator.Minimize(patch.Corners, floors, 0);
        double Highest(int origin) => (cost.Weight[origin] * Enumerable.Range(0, patch.Corners.Length).Max(k => planes[origin, k].Value)) + cost.Addend[origin];
        return (bound, lowest, [.. cost.Terms.Where(origin => Highest(origin) >= bound - instance.Noise(0)).OrderByDescending(Highest).Take(8)]);
    }
}
