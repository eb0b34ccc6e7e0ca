using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>Decides the status, the bound and the gap that a value and a search's bound deserve.</summary>
/// <param name="Tolerance">The relative gap to prove.</param>
/// <param name="Noise">What rounding may have added to the search's bound. It is taken off.</param>
/// <param name="Resolution">
/// Near a value of 0 no relative gap can be proved. A difference this small is within the tolerance.
/// </param>
/// <param name="Floor">A bound that needs no search.</param>
internal sealed record Certificate(
    double Tolerance, double Noise = 0, double Resolution = 0, double Floor = double.NegativeInfinity)
{
    /// <summary>
    /// A value of at most so many resolutions has no more than three sure digits, and counts as near 0.
    /// </summary>
    private const double NearZero = 1000;

    /// <summary>A search stops one noise short, and one more is taken off its bound. This is twice that.</summary>
    private const double ResolutionInNoises = 4;

    /// <summary>A generous count of the snaps by which a reported site may have moved from a sampled one.</summary>
    private const double SnapsPerSite = 8;

    /// <summary>How far a value may lie under the proved bound, because its site was snapped to a boundary.</summary>
    public double Snapping { get; init; }

    /// <summary>
    /// The certificate for an instance's first cost, at sites no farther from the origin than <paramref name="reach"/>.
    /// </summary>
    public static Certificate For(Instance instance, double tolerance, double reach)
    {
        (Cost cost, Frame frame) = (instance.Costs[0], instance.Frame);
        double magnitude = 0, addends = 0;
        foreach (int origin in cost.Terms)
        {
            Position at = frame.ToUser(instance.Origins.At(origin));
            magnitude = Math.Max(magnitude, new Vec(at.X, at.Y).Size);
            addends = cost.Combine(addends, Math.Abs(cost.Addend[origin]));
        }

        double travelRounding = Tolerances.EvaluationRounding * reach * cost.Lipschitz;
        double noise = instance.Noise(0) + (travelRounding + (Tolerances.Rounding * addends));
        double coarsest = Tolerances.CoarsestResolution * ((Math.Max(magnitude, reach) * cost.Lipschitz) + addends);
        double floor = cost.Repels ? double.NegativeInfinity : cost.Value(new double[instance.Origins.Count]);
        double resolution = Math.Min(ResolutionInNoises * noise, coarsest);
        return new(tolerance, noise, resolution, floor) { Snapping = SnapsPerSite * frame.Snap * cost.Lipschitz };
    }

    /// <summary>The bound to report, and the relative gap. Both are null if nothing is proved.</summary>
    public (double? Bound, double? Gap) Prove(double value, double bound)
    {
        double proved = Math.Min(value, Math.Max(Floor, bound - Noise)), difference = value - proved;
        if (!double.IsFinite(difference) || IsRefuted(value, bound))
        {
            return (null, null);
        }

        return (proved, difference == 0 ? 0 : difference / Size(Math.Max(Math.Abs(value), Math.Abs(proved))));
    }

    /// <summary>By how much a search's bound may lie under a value and still prove it.</summary>
    public double Allowance(double value)
    {
        double gap = Tolerance * Size(Math.Abs(value)) / (value < 0 ? 1 : 1 + Tolerance);
        return Math.Max(0, gap - Noise);
    }

    /// <summary>A bound that proves a value, with a margin for evaluating the sites again.</summary>
    public double Cutoff(double value) => value - (0.95 * Allowance(value));

    public bool Proves(double value, double bound) => Prove(value, bound).Gap <= Tolerance;

    /// <summary>The verdict on a value that was evaluated on its own.</summary>
    /// <param name="value">The value.</param>
    /// <param name="bound">The search's bound.</param>
    /// <param name="warnings">Those so far.</param>
    /// <param name="reason">Why the search ended, should a gap remain.</param>
    /// <param name="subject">What a warning calls the answer.</param>
    public Solution Issue(
        double value,
        double bound,
        IReadOnlyList<Notice> warnings,
        StopReason reason = StopReason.Precision,
        string subject = "this site")
    {
        var (proved, gap) = Prove(value, bound);
        Solution solution = new()
        {
            Status = Status.Optimal,
            Value = value,
            Bound = proved,
            Gap = gap,
            Notices = warnings,
        };
        if (gap <= Tolerance)
        {
            return solution;
        }

        bool refuted = IsRefuted(value, bound);
        string why = refuted
            ? FormattableString.Invariant($"The site costs {value}, which is under the search's bound {bound}, ")
                + "so nothing is proved. Please report this with the input."
            : $"{Describe(reason)} before it had proved {subject} the best.";
        return solution with
        {
            Status = Status.Feasible,
            Stopped = refuted ? StopReason.Precision : reason,
            Notices = [.. warnings, new(refuted ? NoticeCodes.BoundRefuted : NoticeCodes.NotProved, why)],
        };
    }

    /// <summary>The verdict on a Pareto front, which has no single value or bound.</summary>
    /// <param name="gap">The least share by which no site beats the front in all criteria; null if unknown.</param>
    /// <param name="warnings">Those so far.</param>
    /// <param name="reason">Why the search ended, should a gap remain.</param>
    public Solution IssueForFront(double? gap, IReadOnlyList<Notice> warnings, StopReason reason)
    {
        if (gap <= Tolerance)
        {
            return new() { Status = Status.Optimal, Gap = gap, Notices = warnings };
        }

        string why = $"{Describe(reason)} before it had proved these trade-offs the best.";
        Notice notice = new(NoticeCodes.NotProved, why);
        return new() { Status = Status.Feasible, Gap = gap, Stopped = reason, Notices = [.. warnings, notice] };
    }

    /// <summary>The start of a sentence on why a search ended.</summary>
    public static string Describe(StopReason reason) => reason switch
    {
        StopReason.Effort => "The search reached the limit of its work or memory",
        StopReason.Precision => "The search reached the limit of its precision",
        _ => "The search was stopped",
    };

    /// <summary>What to show of a running search.</summary>
    public SolveProgress Progress(double? value, double bound)
    {
        if (value is not { } known)
        {
            return new(null, double.IsFinite(bound) ? bound : null, null);
        }

        var (proved, gap) = Prove(known, Math.Min(known, bound));
        return new(value, proved, gap);
    }

    /// <summary>What a gap is relative to: the value's own size, unless that is all but rounding.</summary>
    private double Size(double value) =>
        value > NearZero * Resolution ? value : Math.Max(value, Resolution / Tolerance);

    /// <summary>Whether the value lies under the bound by more than rounding, which only a fault can cause.</summary>
    private bool IsRefuted(double value, double bound) =>
        value < bound - (2 * Noise) - Snapping - (Tolerances.EvaluationRounding * Math.Abs(value));
}
