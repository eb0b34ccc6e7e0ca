using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Solvers.Repulsion;

/// <summary>A cost's behaviour far from the data.</summary>
/// <param name="Behaviour">What it does.</param>
/// <param name="Reach">If it rises or is flat: beyond this many radii no site beats one that is nearer.</param>
/// <param name="Escape">If it falls or fades: in which direction.</param>
/// <remarks>
/// <para>
/// Far away, detours are bounded, so a sum grows along u at the rate g(u) = Σ weight · gauge(u). The sign of the
/// total weight does not decide that when the gauges differ.
/// </para>
/// <para>
/// Each reach is proved by moving a site inwards on a path along which no criterion rises. Lengths are in radii, and
/// W is <see cref="RecessionCone.WallRadius"/>. A site is p + ρu, with u in the recession cone, and with p within W
/// of the data's middle and of every root. It moves towards p, with one exception. A polyhedral gauge bends along the
/// rays from the roots in the directions of its corners. If a criterion is flat, a site within W of the ray from p in
/// such a direction is in that direction's strip, and moves parallel to the ray. Either way it heads for a point
/// within 2W of the middle and of every root.
/// </para>
/// </remarks>
internal sealed record RecessionAnalysis(AsymptoticBehaviour Behaviour, double Reach, Vec Escape = default)
{
    /// <summary>A wider frame would leave too few digits for the data in its middle.</summary>
    public const double MostReach = 1e6;

    /// <summary>A frame that proves too small grows by this factor, so that few are built.</summary>
    public const double ReachGrowth = 8;

    /// <summary>Any factor over 1 keeps the sites at a proved reach off the frame's edge.</summary>
    private const double EdgeMargin = 1.05;

    /// <summary>Sectors that end lie within W. Any factor over 1 keeps their corners off the frame's edge.</summary>
    private const double BoundedSectorMargin = 4;

    /// <summary>Prepares a problem in a frame wide enough for all its criteria, and analyses the worst.</summary>
    public static (Instance, RecessionAnalysis) Prepare(InstanceBuilder builder)
    {
        double reachWithoutWalls = builder.IsConfined
            ? 0
            : Of(builder.Costs, builder.Reach, new Frame(builder.Extent, 0).Radius, RecessionCone.All).Reach;
        Instance instance = builder.Prepare(reachWithoutWalls);
        RecessionAnalysis recession = Of(builder, instance);
        return (recession.Reach > instance.Frame.Reach ? builder.Prepare(recession.Reach) : instance, recession);
    }

    public static RecessionAnalysis Of(InstanceBuilder builder, Instance instance) =>
        !builder.IsConfined && new RecessionCone(instance) is { IsClosed: false } cone
            ? Of(instance.Costs, builder.Reach, instance.Frame.Radius, cone)
            : new(AsymptoticBehaviour.Rising, 0);

    /// <summary>A direction for a message. Adding 0 turns −0 into 0.</summary>
    public static string Describe(Vec direction) =>
        Invariant($"({Math.Round(direction.X, 4) + 0}, {Math.Round(direction.Y, 4) + 0})");

    public Solution Unbounded(Instance instance) => new()
    {
        Status = Status.Unbounded,
        Notices = instance.Notices,
        Message = "There is no best site: repulsion wins, and the cost falls without end "
            + $"in the direction {Describe(Escape)}. Limit the site with within.",
    };

    private static RecessionAnalysis Of(Cost[] costs, double attractionReach, double radius, RecessionCone cone)
    {
        // The attraction reach, over 1 + 2 Most / Least, is for a site that heads for a point within 2 of every root.
        // Beside a sum that repels it must head for one within 2W.
        if (costs.Length > 1 && Array.Exists(costs, cost => cost is MedianCost && cost.Repels))
        {
            attractionReach *= cone.WallRadius;
        }

        RecessionAnalysis worst = new(AsymptoticBehaviour.Rising, attractionReach);
        foreach (Cost cost in costs)
        {
            RecessionAnalysis own = cost switch
            {
                _ when Array.TrueForAll(cost.Terms, i => cost.Weight[i] > 0) => worst,
                MedianCost => OfMedian(cost, costs, cone),
                CenterCost => OfCenter(cost, attractionReach, radius, cone),
                _ => throw cost.Unsupported(),
            };
            if (own.Reach > MostReach)
            {
                own = new(AsymptoticBehaviour.Fading, 0, own.Escape);
            }

            worst = (own.Behaviour > worst.Behaviour ? own : worst) with { Reach = Math.Max(worst.Reach, own.Reach) };
        }

        return worst;
    }

    private static RecessionAnalysis OfCenter(Cost cost, double attractionReach, double radius, RecessionCone cone)
    {
        // A site ρ radii from the middle is at least ρ − 1 from each origin, so beyond this reach a term differs from
        // its addend by at least the given amount.
        double ReachToChange(int i, double amount) =>
            1 + (amount / (Math.Abs(cost.Weight[i]) * cost.Gauges[cost.GaugeOf[i]].Least * radius));

        int[] attracting = Array.FindAll(cost.Terms, i => cost.Weight[i] > 0);
        int[] repelling = Array.FindAll(cost.Terms, i => cost.Weight[i] < 0);
        int[] constant = Array.FindAll(cost.Terms, i => cost.Weight[i] == 0);
        if (attracting.Length > 0)
        {
            // The other terms are at most their addends. Once an attracting term is over those, only attraction counts.
            double ceiling = repelling.Concat(constant).Max(i => cost.Addend[i]);
            double overtaking = attracting.Min(i => ReachToChange(i, ceiling - cost.Addend[i]));
            return new(AsymptoticBehaviour.Rising, Math.Max(attractionReach, EdgeMargin * overtaking));
        }

        Vec escape = cone.Directions([]).Find(cone.Allows);
        if (escape.IsZero)
        {
            return new(AsymptoticBehaviour.Rising, BoundedSectorMargin * cone.WallRadius);
        }

        if (constant.Length == 0)
        {
            return new(AsymptoticBehaviour.Falling, 0, escape);
        }

        // Once every repelling term is under the largest constant one, the cost is that constant, its least value.
        double floor = constant.Max(i => cost.Addend[i]);
        double levelling = repelling.Select(i => ReachToChange(i, cost.Addend[i] - floor)).DefaultIfEmpty(0).Max();
        return new(AsymptoticBehaviour.Flat, cone.WallRadius * EdgeMargin * levelling);
    }

    private static RecessionAnalysis OfMedian(Cost cost, Cost[] criteria, RecessionCone cone)
    {
        if (!cost.Repels)
        {
            return new(cost.Lipschitz > 0 ? AsymptoticBehaviour.Rising : AsymptoticBehaviour.Flat, 0);
        }

        double noise = Tolerances.CancelledGrowth * cost.Lipschitz;
        GrowthRate growth = LeastGrowth(cost, cone, noise);
        Vec direction = growth.Lowest.Direction;
        if (growth.Lowest.Rate < -noise)
        {
            return new(AsymptoticBehaviour.Falling, 0, direction);
        }

        if (growth.LowerBound > noise)
        {
            return new(AsymptoticBehaviour.Rising, RisingReach(cost, growth.LowerBound, cone), direction);
        }

        return cost.IsPolyhedral
            ? new(AsymptoticBehaviour.Flat, FlatReach(criteria, cone), direction)
            : new(AsymptoticBehaviour.Fading, 0, direction);
    }

    /// <summary>The reach beyond which a sum falls as the site moves inwards, if g is positive throughout.</summary>
    /// <remarks>
    /// Put the origin where the site ρu heads for, so that a root a has |a| ≤ 2W. Its term changes along u at the rate
    /// s·u, where s is the gauge's slope at ρu − a. Then s·u ≤ gauge(u), and
    /// ρ s·u = gauge(ρu − a) + s·a ≥ ρ gauge(u) − 2 Most |a|. So the sum's rate is within 4W · Lipschitz / ρ of g(u),
    /// and positive once ρ > 4W · Lipschitz / g(u). Add 2W for that origin, and take 5 for 4 to stay off the edge.
    /// </remarks>
    private static double RisingReach(Cost cost, double leastGrowth, RecessionCone cone) =>
        cone.WallRadius * (2 + (5 * cost.Lipschitz / leastGrowth));

    /// <summary>The reach beyond which a polyhedral sum does not rise as the site moves inwards, if g ≥ 0.</summary>
    /// <remarks>
    /// Outside the strips, the site lies in the same linear piece of each gauge from every root as from p, so the rate
    /// is exactly g(u). In a strip it is at most 2W to the side of each root's ray, and at least ρ − W along it. Let δ
    /// be the least angle between directions, and c ≤ min(1, tan δ) the chord below. Once ρ ≥ W + 2W / c, every root
    /// sees the site in one of the two pieces beside the strip's direction, along which the rate is again exactly g.
    /// Adding 2W gives 3W + 2W / c, which is under W (2 + 5 / c). The directions are those of all criteria, since a
    /// site where the strips of two criteria cross can be efficient.
    /// </remarks>
    private static double FlatReach(Cost[] criteria, RecessionCone cone)
    {
        List<Vec> directions = cone.Directions(criteria.SelectMany(CornersOf));
        double chord = Math.Min(1, RecessionCone.Arcs(directions).Min(arc => arc.From.DistanceTo(arc.To)));
        return cone.WallRadius * (2 + (5 / chord));
    }

    private static GrowthRate LeastGrowth(Cost cost, RecessionCone cone, double noise)
    {
        var sums = new CompensatedSum[cost.Gauges.Length];
        foreach (int i in cost.Terms)
        {
            sums[cost.GaugeOf[i]].Add(cost.Weight[i]);
        }

        var totals = cost.Gauges
            .Select((gauge, g) => (Gauge: gauge, Weight: sums[g].Value))
            .Where(total => Math.Abs(total.Weight) * total.Gauge.Most > Tolerances.CancelledWeights * cost.Lipschitz);
        GrowthRate growth = new([.. totals], noise);
        foreach (var (from, to) in RecessionCone.Arcs(cone.Directions(CornersOf(cost))))
        {
            if (cone.Allows(from))
            {
                growth.Examine(from, cone.Allows((from + to).Unit) ? to : from);
            }
        }

        return growth;
    }

    private static IEnumerable<Vec> CornersOf(Cost cost) => cost.Gauges.SelectMany(gauge => gauge.Corners);
}
