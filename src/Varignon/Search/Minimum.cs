using Varignon.Cells;

namespace Varignon.Search;

/// <summary>The goal of one best site.</summary>
/// <param name="tolerance">The relative gap to prove.</param>
/// <param name="noise">What rounding does to a value.</param>
internal class Minimum(double tolerance, double noise) : Goal
{
    public Sample? Best { get; private set; }

    public override bool HasAnswer => Best is not null;

    public override bool SeeksMinimum => true;

    protected double Value => Best?.Values[0] ?? double.PositiveInfinity;

    /// <summary>Values closer than this to the best one are the same.</summary>
    protected double Noise => noise + (16 * Space.Frame.Rounding * Math.Abs(Best?.Values[0] ?? 0));

    /// <summary>The bound to report, and the relative gap. A difference that is all rounding, as it must be near a value of 0, is no gap.</summary>
    public static (double? Bound, double? Gap) Prove(double value, double bound, double tolerance, double noise)
    {
        double difference = Math.Max(0, value - bound), gap = difference == 0 ? 0 : difference / Math.Max(Math.Abs(value), Math.Abs(bound));
        return !double.IsFinite(difference) ? (null, null) : gap > tolerance && difference <= 4 * noise ? (value, 0) : (Math.Min(value, bound), gap);
    }

    public override void Offer(Sample sample) => Best = sample.Values[0] < Value ? sample : Best;

    // Half the tolerance is left for the site's final pricing.
    public override bool Rejects(ReadOnlySpan<double> bounds) => Best is not null && bounds[0] >= Value - Math.Max(noise, tolerance / 2 * Math.Abs(Value));

    public override bool Settles(Cell cell) => false;

    public override SolveProgress Progress(double bound) => Progress(Best?.Values[0], bound, tolerance, noise);

    public static SolveProgress Progress(double? value, double bound, double tolerance, double noise) => value is { } known && Prove(known, bound, tolerance, noise) is var (proved, gap)
        ? new(value, proved, gap)
        : new(null, double.IsFinite(bound) ? bound : null, null);
}
