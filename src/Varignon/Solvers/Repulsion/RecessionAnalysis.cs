using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using static System.FormattableString;

namespace Varignon.Solvers.Repulsion;

/// <summary>What a cost does as the site moves far away, in the direction where it does best.</summary>
internal enum AsymptoticBehaviour
{
    /// <summary>It grows, or the site cannot go far.</summary>
    Rising,

    /// <summary>It stops changing beyond the reach.</summary>
    Flat,

    /// <summary>It tends to a limit, or changes so slowly that no frame would show its turning.</summary>
    Fading,

    /// <summary>It falls without end.</summary>
    Falling,
}

/// <summary>A cost's behaviour far from the data.</summary>
/// <param name="Behaviour">What it does.</param>
/// <param name="Reach">If it rises or is flat: beyond this many radii no site beats one that is nearer.</param>
/// <param name="Escape">If it falls or fades: in which direction.</param>
/// <remarks>
/// Far away, detours are bounded, so a sum grows along u at the rate Σ weight · gauge(u). The sign of the total weight does not
/// decide that when the gauges differ.
/// </remarks>
internal sealed record RecessionAnalysis(AsymptoticBehaviour Behaviour, double Reach, Vec Escape = default)
{
    /// <summary>A wider frame would leave too few digits for the data in its middle.</summary>
    public const double MostReach = 1e6;

    /// <summary>A frame that proves too small grows by this factor, so that few are built.</summary>
    public const double ReachGrowth = 8;

    /// <summary>Prepares a problem in a frame that is wide enough for all its criteria, and gives the worst of their horizons.</summary>
    public static (Instance, RecessionAnalysis) Prepare(InstanceBuilder builder)
    {
        double guess = builder.IsConfined ? 0 : Of(builder.Costs, builder.Reach, new Frame(builder.Extent, 0).Radius, RecessionCone.All).Reach;
        Instance instance = builder.Prepare(guess);
        RecessionAnalysis recession = Of(builder, instance);
        return (recession.Reach > instance.Frame.Reach ? builder.Prepare(recession.Reach) : instance, recession);
    }

    public static RecessionAnalysis Of(InstanceBuilder builder, Instance instance) =>
        !builder.IsConfined && new RecessionCone(instance) is { IsClosed: false } cone ? Of(instance.Costs, builder.Reach, instance.Frame.Radius, cone) : new(AsymptoticBehaviour.Rising, 0);

    public static string Describe(Vec direction) => Invariant($"({Math.Round(direction.X, 4) + 0}, {Math.Round(direction.Y, 4) + 0})");

    public Solution Unbounded(Instance instance) => new()
    {
        Status = Status.Unbounded,
        Warnings = instance.Warnings,
        Message = $"There is no best site: repulsion wins, and the cost falls without end in the direction {Describe(Escape)}. Limit the site with within.",
    };

    private static RecessionAnalysis Of(Cost[] costs, double attracted, double radius, RecessionCone cone)
    {
        RecessionAnalysis worst = new(AsymptoticBehaviour.Rising, attracted);
        foreach (Cost cost in costs)
        {
            RecessionAnalysis own = Array.TrueForAll(cost.Terms, i => cost.Weight[i] > 0) ? worst : cost is MedianCost ? OfSum(cost, cone) : OfMaximum(cost, attracted, radius, cone);
            own = own.Reach > MostReach ? new(AsymptoticBehaviour.Fading, 0, own.Escape) : own;
            worst = (own.Behaviour > worst.Behaviour ? own : worst) with { Reach = Math.Max(worst.Reach, own.Reach) };
        }

        return worst;
    }

    /// <summary>A repelling term is at most its addend, so far enough out only the others count.</summary>
    private static RecessionAnalysis OfMaximum(Cost cost, double attracted, double radius, RecessionCone cone)
    {
        double Away(int i, double rise) => 1 + (rise / (Math.Abs(cost.Weight[i]) * cost.Gauges[cost.GaugeOf[i]].Least * radius));
        int[] pulling = Array.FindAll(cost.Terms, i => cost.Weight[i] > 0), pushing = Array.FindAll(cost.Terms, i => cost.Weight[i] < 0), idle = Array.FindAll(cost.Terms, i => cost.Weight[i] == 0);
        if (pulling.Length > 0)
        {
            double ceiling = pushing.Concat(idle).Max(i => cost.Addend[i]);
            return new(AsymptoticBehaviour.Rising, Math.Max(attracted, 1.05 * pulling.Min(i => Away(i, ceiling - cost.Addend[i]))));
        }

        double floor = idle.Length > 0 ? idle.Max(i => cost.Addend[i]) : 0;
        Vec way = cone.Directions([]).Find(cone.Allows);
        return way.IsZero ? new(AsymptoticBehaviour.Rising, 4 * cone.WallRadius)
            : idle.Length == 0 ? new(AsymptoticBehaviour.Falling, 0, way)
            : new(AsymptoticBehaviour.Flat, cone.WallRadius * 1.05 * pushing.Select(i => Away(i, cost.Addend[i] - floor)).DefaultIfEmpty(0).Max());
    }

    private static RecessionAnalysis OfSum(Cost cost, RecessionCone cone)
    {
        var totals = new CompensatedSum[cost.Gauges.Length];
        Array.ForEach(cost.Terms, i => totals[cost.GaugeOf[i]].Add(cost.Weight[i]));
        double steepness = cost.Lipschitz, zero = 1e-15 * steepness;
        if (!cost.Repels)
        {
            return new(steepness > 0 ? AsymptoticBehaviour.Rising : AsymptoticBehaviour.Flat, 0);
        }

        Growth growth = new([.. cost.Gauges.Select((gauge, g) => (gauge, totals[g].Value)).Where(net => Math.Abs(net.Value) * net.gauge.Most > zero)], 8 * zero);
        List<Vec> spokes = cone.Directions(cost.Gauges.SelectMany(gauge => gauge.Corners));
        double narrowest = 1;
        for (int k = 0; k < spokes.Count; k++)
        {
            Vec from = spokes[k], to = spokes[(k + 1) % spokes.Count];
            narrowest = Math.Min(narrowest, from.DistanceTo(to));
            if (cone.Allows(from))
            {
                growth.Examine(from, cone.Allows((from + to).Unit) ? to : from);
            }
        }

        // A root lies within two radii of the point that the site moves away from, which changes a term's rate by at most its steepness over the distance.
        // With no growth at all, the strips in which a polyhedral cost bends have parted from each other beyond the reach, and it is constant along them.
        return growth.Lowest.Rate < -8 * zero ? new(AsymptoticBehaviour.Falling, 0, growth.Lowest.Direction)
            : growth.Floor > 8 * zero ? new(AsymptoticBehaviour.Rising, cone.WallRadius * (2 + (5 * steepness / growth.Floor)), growth.Lowest.Direction)
            : cost.IsPolyhedral ? new(AsymptoticBehaviour.Flat, cone.WallRadius * (2 + (5 / narrowest)), growth.Lowest.Direction)
            : new(AsymptoticBehaviour.Fading, 0, growth.Lowest.Direction);
    }

    /// <summary>Finds the least of Σ weight · gauge(u) over unit directions u, closely enough to know its sign.</summary>
    private sealed class Growth((Gauge Gauge, double Weight)[] nets, double zero)
    {
        /// <summary>The least rate found.</summary>
        public (double Rate, Vec Direction) Lowest { get; private set; } = (double.PositiveInfinity, default);

        /// <summary>If positive, no rate is less.</summary>
        public double Floor { get; private set; } = double.PositiveInfinity;

        public void Examine(Vec from, Vec to)
        {
            Vec middle = (from + to).Unit;
            (double atFrom, double atTo) = (0, 0);
            foreach (var (gauge, weight) in nets)
            {
                gauge.Length(middle, out Vec slope);
                (atFrom, atTo) = (atFrom + (weight * (weight > 0 ? slope.Dot(from) : gauge.Length(from))), atTo + (weight * (weight > 0 ? slope.Dot(to) : gauge.Length(to))));
            }

            foreach (Vec u in (Vec[])[from, middle, to])
            {
                double rate = nets.Sum(net => net.Weight * net.Gauge.Length(u));
                Lowest = rate < Lowest.Rate - zero ? (rate, u) : Lowest;
            }

            double floor = Math.Min(atFrom, atTo);
            if (Lowest.Rate < -zero || floor >= (Lowest.Rate / 2) - zero || from.DistanceTo(to) < 1e-8)
            {
                Floor = Math.Min(Floor, floor);
                return;
            }

            Examine(from, middle);
            Examine(middle, to);
        }
    }
}
