using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;
using static System.FormattableString;

namespace Varignon.Search.Repulsion;

/// <summary>What a cost does as the site moves far away, in the direction where it does best.</summary>
internal enum Trend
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
/// <param name="Trend">What it does.</param>
/// <param name="Reach">If it rises or is flat: beyond this many radii no site beats one that is nearer.</param>
/// <param name="Escape">If it falls or fades: in which direction.</param>
/// <remarks>
/// Far away, detours are bounded, so a sum grows along u at the rate Σ weight · gauge(u). The sign of the total weight does not
/// decide that when the gauges differ.
/// </remarks>
internal sealed record Horizon(Trend Trend, double Reach, Vec Escape = default)
{
    /// <summary>A wider frame would leave too few digits for the data in its middle.</summary>
    public const double MostReach = 1e6;

    /// <summary>Prepares a problem in a frame that is wide enough for all its criteria, and gives the worst of their horizons.</summary>
    public static (Instance, Horizon) Prepare(Setup setup)
    {
        double guess = setup.IsConfined ? 0 : Of(setup.Costs, setup.Reach, new Frame(setup.Extent, 0).Radius, Openings.All).Reach;
        Instance instance = setup.Prepare(guess);
        Horizon horizon = Of(setup, instance);
        return (horizon.Reach > instance.Frame.Reach ? setup.Prepare(horizon.Reach) : instance, horizon);
    }

    public static Horizon Of(Setup setup, Instance instance) =>
        !setup.IsConfined && new Openings(instance) is { IsClosed: false } openings ? Of(instance.Costs, setup.Reach, instance.Frame.Radius, openings) : new(Trend.Rising, 0);

    public static string Describe(Vec direction) => Invariant($"({Math.Round(direction.X, 4) + 0}, {Math.Round(direction.Y, 4) + 0})");

    public Solution Unbounded(Instance instance) => new()
    {
        Status = Status.Unbounded,
        Warnings = instance.Warnings,
        Message = $"There is no best site: repulsion wins, and the cost falls without end in the direction {Describe(Escape)}. Limit the site with within.",
    };

    private static Horizon Of(Cost[] costs, double attracted, double radius, Openings openings)
    {
        Horizon worst = new(Trend.Rising, attracted);
        foreach (Cost cost in costs)
        {
            Horizon own = Array.TrueForAll(cost.Terms, i => cost.Weight[i] > 0) ? worst : cost.IsSum ? OfSum(cost, openings) : OfMaximum(cost, attracted, radius, openings);
            own = own.Reach > MostReach ? new(Trend.Fading, 0, own.Escape) : own;
            worst = (own.Trend > worst.Trend ? own : worst) with { Reach = Math.Max(worst.Reach, own.Reach) };
        }

        return worst;
    }

    /// <summary>A repelling term is at most its addend, so far enough out only the others count.</summary>
    private static Horizon OfMaximum(Cost cost, double attracted, double radius, Openings openings)
    {
        double Away(int i, double rise) => 1 + (rise / (Math.Abs(cost.Weight[i]) * cost.Gauges[cost.GaugeOf[i]].Least * radius));
        int[] pulling = Array.FindAll(cost.Terms, i => cost.Weight[i] > 0), pushing = Array.FindAll(cost.Terms, i => cost.Weight[i] < 0), idle = Array.FindAll(cost.Terms, i => cost.Weight[i] == 0);
        if (pulling.Length > 0)
        {
            double ceiling = pushing.Concat(idle).Max(i => cost.Addend[i]);
            return new(Trend.Rising, Math.Max(attracted, 1.05 * pulling.Min(i => Away(i, ceiling - cost.Addend[i]))));
        }

        double floor = idle.Length > 0 ? idle.Max(i => cost.Addend[i]) : 0;
        Vec way = openings.Spokes([]).Find(openings.Allows);
        return way.IsZero ? new(Trend.Rising, 4 * openings.Spread)
            : idle.Length == 0 ? new(Trend.Falling, 0, way)
            : new(Trend.Flat, openings.Spread * 1.05 * pushing.Select(i => Away(i, cost.Addend[i] - floor)).DefaultIfEmpty(0).Max());
    }

    private static Horizon OfSum(Cost cost, Openings openings)
    {
        var totals = new Sum[cost.Gauges.Length];
        Array.ForEach(cost.Terms, i => totals[cost.GaugeOf[i]].Add(cost.Weight[i]));
        double steepness = cost.Steepness, zero = 1e-15 * steepness;
        if (!cost.Repels)
        {
            return new(steepness > 0 ? Trend.Rising : Trend.Flat, 0);
        }

        Growth growth = new([.. cost.Gauges.Select((gauge, g) => (gauge, totals[g].Value)).Where(net => Math.Abs(net.Value) * net.gauge.Most > zero)], 8 * zero);
        List<Vec> spokes = openings.Spokes(cost.Gauges.SelectMany(gauge => gauge.Corners));
        double narrowest = 1;
        for (int k = 0; k < spokes.Count; k++)
        {
            Vec from = spokes[k], to = spokes[(k + 1) % spokes.Count];
            narrowest = Math.Min(narrowest, from.DistanceTo(to));
            if (openings.Allows(from))
            {
                growth.Examine(from, openings.Allows((from + to).Unit) ? to : from);
            }
        }

        // A root lies within two radii of the point that the site moves away from, which changes a term's rate by at most its steepness over the distance.
        // With no growth at all, the strips in which a polyhedral cost bends have parted from each other beyond the reach, and it is constant along them.
        return growth.Lowest.Rate < -8 * zero ? new(Trend.Falling, 0, growth.Lowest.Direction)
            : growth.Floor > 8 * zero ? new(Trend.Rising, openings.Spread * (2 + (5 * steepness / growth.Floor)), growth.Lowest.Direction)
            : cost.IsPolyhedral ? new(Trend.Flat, openings.Spread * (2 + (5 / narrowest)), growth.Lowest.Direction)
            : new(Trend.Fading, 0, growth.Lowest.Direction);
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
