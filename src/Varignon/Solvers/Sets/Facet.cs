using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Sets;

/// <summary>A convex piece on which a cost is linear.</summary>
/// <param name="Corners">The piece.</param>
/// <param name="Cost">The cost on it.</param>
/// <param name="Noise">What rounding does to the cost there.</param>
internal sealed record Facet(Vec[] Corners, Plane Cost, double Noise)
{
    public double Least => Cost.Over(Corners).Least;

    /// <summary>A linear cell's facet. Rounding grows with the distance from the data, and so does the noise.</summary>
    public static Facet Of(Cell cell, int criterion, Instance instance)
    {
        Plane cost = cell.Estimates[criterion].Tangent;
        return new(cell.Patch.Corners, cost, instance.Noise(criterion, cell.Patch, cost.Value));
    }

    /// <summary>The corner, edge or whole on which the cost is least.</summary>
    public Vec[] LowestFace()
    {
        double level = Least + Noise;
        return Array.FindAll(Corners, p => Cost.At(p) <= level);
    }
}
