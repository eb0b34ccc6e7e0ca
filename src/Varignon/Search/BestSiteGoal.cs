using Varignon.Bounds;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>The goal of one best site.</summary>
/// <param name="tolerance">The relative gap to prove.</param>
/// <param name="noise">What rounding does to a value.</param>
internal class BestSiteGoal(double tolerance, double noise) : Goal
{
    public Sample? Best { get; private set; }

    public override bool HasAnswer => Best is not null;

    public override bool SeeksMinimum => true;

    protected double Value => Best?.Values[0] ?? double.PositiveInfinity;

    /// <summary>Values closer than this to the best one are the same.</summary>
    protected double Noise => noise + (Tolerances.EvaluationRounding * Math.Abs(Best?.Values[0] ?? 0));

    public override void Offer(Sample sample) => Best = sample.Values[0] < Value ? sample : Best;

    // Half the tolerance is left for the site's final evaluation.
    public override bool Rejects(ReadOnlySpan<double> bounds) =>
        Best is not null && bounds[0] >= Value - Math.Max(noise, tolerance / 2 * Math.Abs(Value));

    public override bool Settles(Cell cell) => false;

    public override SolveProgress Progress(double bound) =>
        new Certificate(tolerance, noise).Progress(Best?.Values[0], bound);
}
