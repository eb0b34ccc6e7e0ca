using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>A possible site, with what it costs to serve each point from there. Points that cost their ceiling or more are left out.</summary>
internal sealed class SiteColumn(Vec at, int[] points, double[] costs)
{
    public Vec At => at;

    public int[] Points => points;

    public double[] Costs => costs;

    /// <summary>The triangle that holds it, on the side that it serves from.</summary>
    public int Triangle { get; init; }

    /// <summary>Its place in a list of candidates; −1 for a site in the open plane.</summary>
    public int Candidate { get; init; } = -1;

    public double OpeningCost { get; init; }

    public double Capacity { get; init; } = double.PositiveInfinity;
}
