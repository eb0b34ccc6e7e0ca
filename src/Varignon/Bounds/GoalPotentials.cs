using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>A* potentials and cut-offs towards the places to which distances are wanted, under one gauge.</summary>
/// <remarks>No shortest way there passes a node from which it would arrive too late.</remarks>
/// <param name="Onward">For each node: at most its distance to the nearest of the places.</param>
/// <param name="Allowed">For each origin: more than its distance to the farthest.</param>
internal sealed record GoalPotentials(double[] Onward, double[] Allowed)
{
    /// <summary>Convex parts of triangles as a target. Each visibility is of the part with the same number.</summary>
    public static GoalPotentials Of(
        TangentGraph graph, Gauge gauge, TriangleVisibility[] visibilities, Vec[][] parts, double[] allowed)
    {
        var onward = new double[graph.At.Length];
        Array.Fill(onward, double.PositiveInfinity);
        for (int k = 0; k < visibilities.Length; k++)
        {
            Vec middle = Convex.Middle(parts[k]);
            foreach (ref readonly VisibilityCone cone in visibilities[k].Cones.AsSpan(0, visibilities[k].FromNodes))
            {
                Vec at = graph.At[cone.Source];
                gauge.Length(middle - at, out Vec slope);
                double toPart = Math.Max(0, new Plane(at, 0, slope).Over(parts[k]).Least);
                onward[cone.Source] = Math.Min(onward[cone.Source], toPart);
            }
        }

        new ShortestPathSearch(graph).Propagate(onward, gauge);
        return new(onward, allowed);
    }

    /// <summary>The allowances of eight origins. Padding has none.</summary>
    public Lanes AllowedOf(int[] tile) =>
        Lanes.Of(Array.ConvertAll(tile, origin => origin < 0 ? 0 : Allowed[origin]))[0];
}
