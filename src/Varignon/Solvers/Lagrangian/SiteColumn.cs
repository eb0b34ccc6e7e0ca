using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>A possible site, with what it costs to serve each point from there.</summary>
/// <remarks>Points that cost their ceiling or more are left out.</remarks>
internal sealed class SiteColumn(Vec at, int[] points, double[] costs)
{
    public Vec At => at;

    public int[] Points => points;

    public double[] Costs => costs;

    /// <summary>The triangle that holds it, on the side that it serves from.</summary>
    public int Triangle { get; init; }

    /// <summary>Its place in a list of candidates; −1 for a site in the open plane.</summary>
    public int Candidate { get; init; } = -1;

    /// <summary>Whether it stands for a whole tile, and may list more points than any one site covers.</summary>
    public bool IsRelaxed { get; init; }

    /// <summary>If it holds only some of its site's points: a bit for each of them.</summary>
    public int Subset { get; init; }

    /// <summary>What tells it from other sites.</summary>
    public (Vec At, int Triangle, int Candidate, int Subset) Key => (at, Triangle, Candidate, Subset);

    public double OpeningCost { get; init; }

    public double Capacity { get; init; } = double.PositiveInfinity;
}
