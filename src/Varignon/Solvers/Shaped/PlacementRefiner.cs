using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>Bounds and evaluates placements. One for each thread.</summary>
internal sealed class PlacementRefiner(
    Instance instance, ConfigurationSpace configurationSpace, PlacementVisibility visibility)
{
    /// <summary>Three terms fix a center. A few more allow for ties, and each offers lines to cut along.</summary>
    private const int MostActiveTerms = 8;

    private readonly Cost cost = instance.Costs[0];
    private readonly PlacementShortestPaths paths = new(instance.Origins, visibility);
    private readonly CutChooser cuts = new();

    /// <summary>A node's children with their bounds. Those that may beat the cutoff have a cut and a sample.</summary>
    public List<PlacementNode> Branch(PlacementNode node, double cutoff)
    {
        IEnumerable<Patch> patches = node.Cut is { } cut
            ? Halves(node.Patch, cut)
            : configurationSpace.Placements(node.Body, node.Patch.Corners);
        return [.. patches.Select(patch => Examine(new(node.Body, patch, node.Bound, node.Generation + 1), cutoff))];
    }

    /// <summary>Each origin's distance to a placement that fits within the slack, and its route if asked.</summary>
    public double[] Measure(FacilityShape body, Vec site, double slack, List<Vec>?[]? routes = null)
    {
        var distances = new double[instance.Origins.Count];
        visibility.Begin(body, [site], slack);
        ForEachDistance(new([site], [], instance.Frame), [site], (origin, _, distance) =>
        {
            distances[origin] = distance.Value;
            routes?[origin] = paths.Route(origin, site);
        });
        return distances;
    }

    private IEnumerable<Patch> Halves(Patch whole, Plane cut)
    {
        foreach (Plane side in (Plane[])[cut, -cut])
        {
            Vec[] half = Convex.Clip(whole.Corners, side, whole.Rounding);
            if (half.Length == 0)
            {
                continue;
            }

            var (trimmed, touching) = DiscConstraint.Trim(half, whole.Constraints, whole.Slack);
            if (trimmed.Length > 0)
            {
                yield return new(trimmed, touching, instance.Frame);
            }
        }
    }

    private PlacementNode Examine(PlacementNode node, double cutoff)
    {
        Patch patch = node.Patch;
        Vec[] corners = patch.Corners;
        double slack = Tolerances.PlacementOverlap * Math.Max(patch.Slack, patch.Rounding);
        var planes = new Plane[instance.Origins.Count, corners.Length];
        visibility.Begin(node.Body, corners, slack);
        ForEachDistance(patch, corners, (origin, k, distance) => planes[origin, k] = distance);
        var (bound, lowest, active) = cost switch
        {
            MedianCost => BoundMedian(corners, planes),
            CenterCost => BoundCenter(patch, planes),
            _ => throw cost.Unsupported(),
        };
        node = node with { Bound = Math.Max(node.Bound, bound) };
        if (node.Bound >= cutoff)
        {
            return node;
        }

        OfferCuts(patch, lowest, active, planes);
        EvaluatedPlacement? sample = BestNear(lowest, node, slack);
        return node with { Cut = cuts.Choose(cost.IsPolyhedral, node.Generation), Sample = sample };
    }

    /// <summary>The lines that matter are those of the paths on which the bound rests.</summary>
    private void OfferCuts(Patch patch, Vec lowest, List<int>? active, Plane[,] planes)
    {
        cuts.Begin(patch);
        if (active is null)
        {
            ForEachDistance(patch, [lowest], (origin, _, _) => paths.OfferLines(origin, cuts));
            return;
        }

        ForEachDistance(patch, patch.Corners, (origin, _, distance) =>
        {
            if (active.Contains(origin))
            {
                paths.OfferLines(origin, cuts);
                Plane ridge = distance - planes[origin, 0];
                if (ridge.Slope.Square > Tolerances.ParallelSlopesSquared)
                {
                    cuts.Offer(ridge.Normalized());
                }
            }
        });
    }

    /// <summary>The placement at a site if that is allowed, or else the best of some allowed ones nearby.</summary>
    private EvaluatedPlacement? BestNear(Vec wanted, PlacementNode node, double slack)
    {
        Patch patch = node.Patch;
        IEnumerable<Vec> sites = patch.Allows(wanted)
            ? [wanted]
            : DiscConstraint.Nearby(patch, wanted).Append(patch.Anchor).Where(patch.Allows);
        EvaluatedPlacement? best = null;
        foreach (Vec site in sites)
        {
            double value = cost.Value(Measure(node.Body, site, slack));
            best = value < (best?.Value ?? double.PositiveInfinity) ? new(node.Body, site, value) : best;
        }

        return best;
    }

    /// <summary>Reports each origin's distance at each of some sites of the visibility's patch.</summary>
    private void ForEachDistance(Patch patch, Vec[] sites, Action<int, int, Plane> report)
    {
        for (int gauge = 0; gauge < cost.Gauges.Length; gauge++)
        {
            paths.Begin(patch, cost.Gauges[gauge]);
            for (int k = 0; k < sites.Length; k++)
            {
                paths.Run(sites[k]);
                foreach (int origin in cost.Terms)
                {
                    if (cost.GaugeOf[origin] == gauge)
                    {
                        report(origin, k, paths.Distance(origin, sites[k]));
                    }
                }
            }
        }
    }

    /// <summary>The sum of the relaxed distances is concave, so it is least at a corner.</summary>
    /// <remarks>The estimator of cells cannot serve here: a moving shape has no fixed table of roots.</remarks>
    private PatchBound BoundMedian(Vec[] corners, Plane[,] planes)
    {
        var distances = new double[instance.Origins.Count];
        (double Value, Vec At) least = (double.PositiveInfinity, corners[0]);
        for (int k = 0; k < corners.Length; k++)
        {
            foreach (int origin in cost.Terms)
            {
                distances[origin] = planes[origin, k].Value;
            }

            double value = cost.Value(distances);
            least = value < least.Value ? (value, corners[k]) : least;
        }

        return new(least.Value, least.At, null);
    }

    /// <summary>Puts a plane under each term, and minimises the highest of them.</summary>
    private PatchBound BoundCenter(Patch patch, Plane[,] planes)
    {
        var minorants = new Plane[cost.Terms.Length];
        for (int t = 0; t < minorants.Length; t++)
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
                return new(least, patch.Anchor, null);
            }

            double weight = cost.Weight[origin];
            minorants[t] = new(patch.Anchor, (weight > 0 ? weight * least : 0) + cost.Addend[origin], weight * slope);
        }

        var (bound, lowest) = UpperEnvelope.Minimize(patch.Corners, minorants, 0);
        double Farthest(int origin) => Enumerable.Range(0, patch.Corners.Length).Max(k => planes[origin, k].Value);
        double Highest(int origin) => (cost.Weight[origin] * Farthest(origin)) + cost.Addend[origin];
        IEnumerable<int> active = cost.Terms.Where(origin => Highest(origin) >= bound - instance.Noise(0));
        return new(bound, lowest, [.. active.OrderByDescending(Highest).Take(MostActiveTerms)]);
    }

    /// <summary>A bound, where it is attained, and the origins on which it rests; null for all of them.</summary>
    private readonly record struct PatchBound(double Value, Vec Lowest, List<int>? Active);
}
