using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>The Lagrangian bound over a working set of columns, made smooth so that L-BFGS can raise it.</summary>
/// <remarks>
/// It proves nothing itself. Each max(0, ·) is rounded over a width, and the choice of the best sites becomes a soft
/// maximum at a temperature. The result is a central choice of prices, which needs fewer further columns than a vertex
/// of the linear program does.
/// </remarks>
internal sealed class SmoothedDual
{
    /// <summary>A price that has moved so many units is held back as hard as an unserved point pulls it.</summary>
    private const double Trust = 2;

    /// <summary>Beyond this many temperatures, an exponential weight is lost in rounding.</summary>
    private const double Negligible = 36;

    /// <summary>Gains of less than a temperature over this are not pursued: the smoothing errs by more.</summary>
    private const double GainsPerTemperature = 20;

    /// <summary>The work of an evaluation: for the call, for each price, and for each column of a group.</summary>
    private const long CallWork = 300, PriceWork = 25, MemberWork = 20;

    /// <summary>The work of a column's saving: for the column, and for each point, without and with loads.</summary>
    private const long ColumnWork = 10, PointWork = 2, LoadedPointWork = 5;

    /// <summary>The work of a column in a step towards a threshold.</summary>
    private const long ThresholdWork = 10;
    private readonly AllocationModel model;
    private readonly SiteGroup[] groups;
    private readonly SiteColumn[] columns;
    private readonly int[][] members;
    private readonly bool distinct;
    private readonly Func<bool> stop;
    private readonly double[] savings, totalUse, loadPrice, threshold;
    private readonly PointState[] state;
    private double[] center = [];
    private double temperature;

    /// <param name="model">The points.</param>
    /// <param name="groups">Where the sites stand.</param>
    /// <param name="working">The columns to choose among.</param>
    /// <param name="distinct">Whether a group can take each column just once.</param>
    /// <param name="stop">Whether to settle for the prices so far.</param>
    public SmoothedDual(
        AllocationModel model, SiteGroup[] groups, List<SiteColumn> working, bool distinct, Func<bool> stop)
    {
        (this.model, this.groups, this.distinct, this.stop) = (model, groups, distinct, stop);
        columns = [.. working, .. model.Fixed];
        int[] MembersOf(SiteGroup group) =>
            [.. Enumerable.Range(0, working.Count).Where(j => group.Meets(Box.Of(working[j].At)))];
        members = Array.ConvertAll(groups, MembersOf);
        Use = Array.ConvertAll(members, own => new double[own.Length]);
        savings = new double[columns.Length];
        totalUse = new double[columns.Length];
        loadPrice = new double[columns.Length];
        (threshold, state) = (new double[groups.Length], new PointState[model.Count]);
    }

    /// <summary>The work done, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>For each group and each of its columns: how many of its sites stand there, as a fraction.</summary>
    private double[][] Use { get; }

    /// <summary>The columns that a group uses at the last prices, most used first.</summary>
    public List<(SiteColumn Column, double Use)> UsedBy(int group) =>
    [
        .. members[group]
            .Select((j, k) => (Column: columns[j], Use: Use[group][k]))
            .Where(used => used.Use > Tolerances.UnusedColumn)
            .OrderByDescending(used => used.Use),
    ];

    /// <summary>Moves the prices to about the best, and says what each kind of smoothing costs there.</summary>
    public (double Softness, double Rounding) Maximize(double[] prices, Smoothing smoothing, int steps)
    {
        (center, temperature) = ([.. prices], smoothing.Temperature);
        SetWidths(smoothing.Width);
        double InverseCurvature(PointState point) => point.Width > 0 ? 1 / ((1 / point.Width) + (1 / temperature)) : 0;
        double[] scale = Array.ConvertAll(state, InverseCurvature);
        Lbfgs.Maximize(Evaluate, prices, scale, steps, enough: temperature / GainsPerTemperature, stop);

        double rounding = RoundingLoss(prices);
        for (int i = 0; i < prices.Length; i++)
        {
            prices[i] = Math.Clamp(prices[i], 0, model.Ceiling[i]);
        }

        return (SoftnessLoss(), rounding);
    }

    /// <summary>By how much the rounded hinges lower the value at the prices that were last evaluated.</summary>
    private double RoundingLoss(double[] prices)
    {
        double loss = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            if (totalUse[j] > Tolerances.UnusedColumn)
            {
                loss += totalUse[j] * (savings[j] - model.NetSaving(columns[j], prices));
            }
        }

        for (int i = 0; i < prices.Length; i++)
        {
            double over = prices[i] - model.Ceiling[i];
            loss += state[i].Width > 0 ? state[i].Hinge(over) - Math.Max(0, over) : 0;
        }

        return loss;
    }

    /// <summary>How much less the groups' soft choices of columns save than their best choices would.</summary>
    private double SoftnessLoss()
    {
        double loss = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            double[] own = Array.ConvertAll(members[g], j => savings[j]);
            if (own.Length > 0)
            {
                double expected = own.Select((saving, k) => saving * Use[g][k]).Sum();
                double best = distinct ? groups[g].Gain(own) : groups[g].Gain(own.Max());
                loss += Math.Max(0, best - expected);
            }
        }

        return loss;
    }

    private void SetWidths(double share)
    {
        for (int i = 0; i < state.Length; i++)
        {
            double width = model.Ceiling[i] > 0 ? share * model.Unit[i] : 0;
            state[i] = new() { Width = width, Bend = width > 0 ? 1 / (4 * width) : 0 };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(double[] prices, double[] gradient)
    {
        double value = 0;
        for (int i = 0; i < prices.Length; i++)
        {
            ref PointState point = ref state[i];
            (point.Price, gradient[i]) = (prices[i], 0);
            if (point.Width > 0)
            {
                double over = prices[i] - model.Ceiling[i];
                double moved = prices[i] - center[i];
                double pull = moved / (Trust * (model.Unit[i] + center[i]));
                value += prices[i] - point.Hinge(over) - (pull * moved / 2);
                gradient[i] = 1 - point.Slope(over) - pull;
            }
        }

        for (int j = 0; j < columns.Length; j++)
        {
            savings[j] = Saving(j) - columns[j].OpeningCost;
            bool isFixed = j >= columns.Length - model.Fixed.Length;
            totalUse[j] = isFixed ? 1 : 0;
            value -= totalUse[j] * savings[j];
        }

        for (int g = 0; g < groups.Length; g++)
        {
            if (members[g].Length == 0)
            {
                continue;
            }

            value -= distinct ? ChooseDistinct(g) : Choose(g);
            for (int k = 0; k < members[g].Length; k++)
            {
                totalUse[members[g][k]] += Use[g][k];
            }

            Work += MemberWork * members[g].Length;
        }

        for (int j = 0; j < columns.Length; j++)
        {
            if (totalUse[j] > Tolerances.UnusedColumn)
            {
                SubtractShares(j, gradient);
            }
        }

        Work += CallWork + (PriceWork * prices.Length);
        return value;
    }

    /// <summary>A column's smoothed saving. Load is charged for at the price that makes the saving least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Saving(int j)
    {
        (int[] points, double[] costs) = (columns[j].Points, columns[j].Costs);
        Work += ColumnWork + (PointWork * points.Length);
        if (model.Load is { } loads && double.IsFinite(columns[j].Capacity))
        {
            return LimitedSaving(j, loads);
        }

        double saving = 0;
        for (int k = 0; k < points.Length; k++)
        {
            ref readonly PointState point = ref state[points[k]];
            saving += point.Hinge(point.Price - costs[k]);
        }

        return saving;
    }

    /// <summary>Finds the price of load by Newton's method, kept within a shrinking bracket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LimitedSaving(int j, double[] loads)
    {
        // Even by bisection alone, so many steps shrink the bracket by twelve digits.
        const int MostSteps = 40;
        (int[] points, double[] costs, double capacity) = (columns[j].Points, columns[j].Costs, columns[j].Capacity);
        double low = -1, high = double.PositiveInfinity;
        for (int step = 0; ; step++)
        {
            double price = loadPrice[j];
            double saving = price * capacity, excess = -capacity, bend = 0;

            // At this price no point gains any more, so it closes the first bracket.
            double highest = 0;
            for (int k = 0; k < points.Length; k++)
            {
                ref readonly PointState point = ref state[points[k]];
                double load = loads[points[k]];
                double gain = load > capacity ? double.MinValue : point.Price - costs[k] - (price * load);
                saving += point.Hinge(gain);
                excess += load * point.Slope(gain);
                bend += Math.Abs(gain) < point.Width ? 2 * point.Bend * load * load : 0;
                if (step == 0 && load > 0)
                {
                    highest = double.MaxNative(highest, price + ((gain + point.Width) / load));
                }
            }

            Work += LoadedPointWork * points.Length;
            bool isFull = Math.Abs(excess) <= Tolerances.SmoothedLoadError * capacity;
            bool hasRoomForAll = excess < 0 && price == 0;
            if (isFull || hasRoomForAll || step == MostSteps)
            {
                return saving;
            }

            (low, high) = excess > 0 ? (price, step == 0 ? highest : high) : (low, price);
            double next = Math.Max(0, price + (excess / bend));
            loadPrice[j] = next > low && next < high ? next : (Math.Max(low, 0) + high) / 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractShares(int j, double[] gradient)
    {
        (int[] points, double[] costs) = (columns[j].Points, columns[j].Costs);
        (double use, double price) = (totalUse[j], loadPrice[j]);
        Work += PointWork * points.Length;
        if (model.Load is not { } loads)
        {
            for (int k = 0; k < points.Length; k++)
            {
                ref readonly PointState point = ref state[points[k]];
                gradient[points[k]] -= use * point.Slope(point.Price - costs[k]);
            }

            return;
        }

        for (int k = 0; k < points.Length; k++)
        {
            ref readonly PointState point = ref state[points[k]];
            double load = loads[points[k]];
            double gain = point.Price - costs[k] - (price * load);
            gradient[points[k]] -= load > columns[j].Capacity ? 0 : use * point.Slope(gain);
        }
    }

    /// <summary>The gain of a group whose sites may all take the best column: a soft maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Choose(int g)
    {
        (int[] own, double[] use, SiteGroup group) = (members[g], Use[g], groups[g]);
        double best = double.NegativeInfinity, total = 0;
        foreach (int j in own)
        {
            best = savings[j] > best ? savings[j] : best;
        }

        for (int k = 0; k < own.Length; k++)
        {
            use[k] = Exp((savings[own[k]] - best) / temperature);
            total += use[k];
        }

        double soft = best + (temperature * Math.Log(total));
        var (positivePart, share) = SoftPlus(soft);
        double count = group.Fewest + ((group.Most - group.Fewest) * share);
        for (int k = 0; k < own.Length; k++)
        {
            use[k] *= count / total;
        }

        return (group.Fewest * soft) + ((group.Most - group.Fewest) * positivePart);
    }

    /// <summary>The gain of a group that takes each column at most once.</summary>
    /// <remarks>It takes those over a threshold, which Newton's method sets so as to give the count.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ChooseDistinct(int g)
    {
        // Even by bisection alone, so many steps shrink the bracket to rounding.
        const int MostSteps = 60;
        (int[] own, double[] use, SiteGroup group) = (members[g], Use[g], groups[g]);
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (int j in own)
        {
            low = Math.Min(low, savings[j] - (Negligible * temperature));
            high = Math.Max(high, savings[j] + (Negligible * temperature));
        }

        (low, high) = (Math.Min(low, 0), Math.Max(high, 0));
        for (int step = 0; ; step++)
        {
            // A group whose count is free first tries all the columns that save anything.
            double level = group.Fewest < group.Most && step == 0 ? 0 : threshold[g];
            double gain = 0, count = 0, slope = 0;
            for (int k = 0; k < own.Length; k++)
            {
                (double part, use[k]) = SoftPlus(savings[own[k]] - level);
                gain += part;
                count += use[k];
                slope += use[k] * (1 - use[k]) / temperature;
            }

            Work += ThresholdWork * own.Length;
            double wanted = level switch
            {
                0 => Math.Clamp(count, group.Fewest, group.Most),
                > 0 => group.Most,
                _ => group.Fewest,
            };
            if (Math.Abs(count - wanted) <= Tolerances.SmoothedCountError || step == MostSteps)
            {
                return gain + (wanted * level);
            }

            (low, high) = count > wanted ? (level, high) : (low, level);
            double next = level + ((count - wanted) / slope);
            threshold[g] = next > low && next < high ? next : (low + high) / 2;
        }
    }

    private static double Exp(double x) => x < -Negligible ? 0 : Math.Exp(x);

    /// <summary>A smooth max(0, x), and its slope.</summary>
    private (double Value, double Slope) SoftPlus(double x)
    {
        double small = Exp(-Math.Abs(x) / temperature);
        double correction = small == 0 ? 0 : temperature * Math.Log(1 + small);
        double slope = (x > 0 ? 1 : small) / (1 + small);
        return (Math.Max(0, x) + correction, slope);
    }

    /// <summary>A point's price, and the parabola that rounds its max(0, ·) within a width of 0.</summary>
    private struct PointState
    {
        public double Price, Width, Bend;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Hinge(double gain)
        {
            double along = Along(gain);
            return (along * along * Bend) + double.MaxNative(0, gain - Width);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Slope(double gain) => 2 * Along(gain) * Bend;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly double Along(double gain) => double.MinNative(double.MaxNative(0, gain + Width), 2 * Width);
    }
}

/// <summary>How smooth the dual is made.</summary>
/// <param name="Temperature">Columns whose savings differ by about this much share the sites.</param>
/// <param name="Width">Each point's hinge is rounded over this share of its unit.</param>
internal readonly record struct Smoothing(double Temperature, double Width);
