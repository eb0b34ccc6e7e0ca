using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using static System.FormattableString;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of every local optimum: all allowed sites are cut into facets, and each facet's floor is held against its neighbours.</summary>
/// <remarks>A flat set that slopes away downwards anywhere along its edge is a shelf, and no optimum.</remarks>
internal sealed class LocalOptima(Instance instance) : Goal
{
    public const int MostFacets = 250_000;
    private const long MostPairs = 5_000_000;
    private readonly List<Facet> facets = [];

    public override bool HasAnswer => true;

    public override bool Prunes => false;

    public override bool NeedsSamples => false;

    public static InputException TooMany() => new(Invariant(
        $"Listing every local optimum would take more than {MostFacets:N0} linear pieces. Narrow the area with within, merge demand points, or ask for contours instead."));

    /// <summary>Best first; null if the search was stopped.</summary>
    public static List<LocalOptimum>? Find(Instance instance, Budget budget, List<string> warnings)
    {
        if ((long)instance.Costs[0].Terms.Length * Enumerable.Range(0, instance.Space.Mesh.Count).Count(instance.FeasibleRegion.IsOpen) > MostPairs)
        {
            throw TooMany();
        }

        LocalOptima goal = new(instance);
        CellSearch search = new CellSearch(instance, goal, budget with { Progress = null }).Run();
        if (!search.IsComplete)
        {
            warnings.Add(search.IsExhausted ? throw TooMany() : "The search was stopped before it had listed the local optima.");
            return null;
        }

        return Describe(goal.Basins(), instance.Frame, warnings);
    }

    /// <summary>Turns connected sets of pieces into results.</summary>
    public static List<LocalOptimum> Describe(List<(List<Vec[]> Pieces, double Value)> basins, Frame frame, List<string> warnings)
    {
        if (basins.Exists(basin => ConvexPieceUnion.TouchesFrame(basin.Pieces, frame)))
        {
            warnings.Add(AllOptima.EndlessWarning("set of a local optimum"));
        }

        return [.. basins.OrderBy(b => b.Value).Select(b => new LocalOptimum(ConvexPieceUnion.Join(ConvexPieceUnion.TouchesFrame(b.Pieces, frame) ? ConvexPieceUnion.CutToWindow(b.Pieces, frame) : b.Pieces, frame), b.Value))];
    }

    public override bool Rejects(ReadOnlySpan<double> bounds) => false;

    /// <summary>Depth first, which keeps few cells waiting and reaches the limit soon if it will.</summary>
    public override double Priority(double[] bounds) => 0;

    public override bool Settles(Cell cell)
    {
        if (cell.IsLinear)
        {
            facets.Add(facets.Count < MostFacets ? Facet.Of(cell, 0, instance) : throw TooMany());
        }

        return cell.IsLinear;
    }

    private List<(List<Vec[]>, double)> Basins()
    {
        double snap = ConvexPieceUnion.SnapFor(instance.Frame.Bounds, instance.Frame);
        Vec[][] floors = [.. facets.Select(facet => facet.Floor())];
        double[] least = [.. facets.Select(facet => facet.Least)];
        BoxTree tree = new([.. facets.Select(facet => Box.Of(facet.Corners).Grown(snap))]);
        var seen = new bool[facets.Count];
        List<(List<Vec[]>, double)> basins = [];
        List<int> near = [];
        for (int seed = 0; seed < facets.Count; seed++)
        {
            List<int> members = seen[seed] ? [] : [seed];
            bool drains = seen[seed];
            seen[seed] = true;
            for (int m = 0; m < members.Count; m++)
            {
                int own = members[m];
                foreach (int other in tree.Find(Box.Of(floors[own]), near))
                {
                    double noise = facets[own].Noise + facets[other].Noise;
                    bool lower = least[other] < least[own] - noise;

                    // Across a wall the cost jumps, so a neighbour counts only if it is as low where the two touch.
                    if ((lower ? !drains : !seen[other] && least[other] <= least[own] + noise)
                        && Touches(floors[own], lower ? facets[other].Corners : floors[other], snap).Exists(p => facets[other].Cost.At(p) <= least[own] + noise + (snap * facets[other].Cost.Slope.Length)))
                    {
                        drains |= lower;
                        seen[other] |= !lower;
                        members.AddRange(lower ? [] : [other]);
                    }
                }
            }

            if (!drains)
            {
                basins.Add((members.ConvertAll(member => floors[member]), members.Min(member => least[member])));
            }
        }

        return basins;
    }

    /// <summary>The corners of two pieces that lie on the other. Pieces do not overlap, so these are the ends of what they share.</summary>
    private static List<Vec> Touches(Vec[] a, Vec[] b, double snap) =>
        [.. Array.FindAll(a, p => Convex.Nearest(b, p).DistanceTo(p) <= snap), .. Array.FindAll(b, p => Convex.Nearest(a, p).DistanceTo(p) <= snap)];
}
