using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Several;

/// <summary>The demand that sites in one region can serve.</summary>
/// <remarks>That is its own, and the cut-off points, each at the region's nearest place.</remarks>
/// <param name="Origins">Where each point's travel in the region starts.</param>
/// <param name="Crossing">For each point: the straight distance to there; null if no point crosses.</param>
internal sealed record RegionDemand(Origins Origins, double[]? Crossing)
{
    /// <param name="graph">The barriers.</param>
    /// <param name="ownPlaces">Each point's own places.</param>
    /// <param name="crosses">Whether a point may be served from another region.</param>
    /// <param name="region">The region.</param>
    /// <param name="cost">The points' gauges.</param>
    /// <param name="workers">Threads.</param>
    public static RegionDemand In(
        TangentGraph graph,
        CsrArray<LocatedPoint> ownPlaces,
        bool[] crosses,
        int region,
        Cost cost,
        Workers workers)
    {
        FreeSpace space = graph.Space;
        CsrArray<LocatedPoint>.Batch places = new();
        List<LocatedPoint> sides = [];
        (BoundaryIndex? boundary, double[]? crossing) = (null, null);
        bool IsInside(LocatedPoint place) => space.Leads(space.Region[place.Triangle], region);
        for (int point = 0; point < crosses.Length; point++, places.EndRow())
        {
            sides.Clear();
            sides.AddRange(ownPlaces[point]);
            if (crosses[point] && !sides.Exists(IsInside))
            {
                boundary ??= new(space, other => other == region);
                Vec from = sides[0].At;
                if (boundary.Nearest(from) is var (nearest, _))
                {
                    crossing ??= new double[crosses.Length];
                    crossing[point] = cost.Gauges[cost.GaugeOf[point]].Length(nearest - from);
                    space.Locator.Locate(nearest, Tolerances.CrossingEndInSnaps * space.Frame.Snap, sides);
                }
            }

            sides.RemoveAll(side => !IsInside(side));
            places.Items.AddRange(sides);
        }

        return new(new(graph, CsrArray<LocatedPoint>.Join([places]), workers), crossing);
    }

    /// <summary>A cost in terms of the travel in the region: crossings become addends, and shorten caps.</summary>
    public Cost Inside(Cost cost)
    {
        if (Crossing is null)
        {
            return cost;
        }

        double[] addend = [.. cost.Addend];
        double[]? cap = cost.Cap is null ? null : [.. cost.Cap];
        foreach (int point in cost.Terms)
        {
            double counted = Math.Min(Crossing[point], cap?[point] ?? double.PositiveInfinity);
            addend[point] += cost.Weight[point] * counted;
            cap?[point] -= counted;
        }

        return cost with { Addend = addend, Cap = cap };
    }
}
