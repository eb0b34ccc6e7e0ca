using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using static System.FormattableString;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of every local optimum. All allowed sites are cut into facets.</summary>
/// <remarks>The optima are then found among their lowest faces, by <see cref="FacetMinima"/>.</remarks>
internal sealed class LocalOptima(Instance instance) : Goal
{
    public const int MostFacets = 250_000;

    /// <summary>Without pruning, every pair of a demand point and an open triangle takes work and memory.</summary>
    private const long MostPairs = 5_000_000;

    private readonly List<Facet> facets = [];

    public override bool HasAnswer => true;

    public override bool Prunes => false;

    public override bool NeedsSamples => false;

    public static InputException TooMany() => new(
        Invariant($"Listing every local optimum would take more than {MostFacets:N0} linear pieces. ")
        + "Narrow the area with within, merge demand points, or ask for contours instead.");

    /// <summary>Best first; null if the search was stopped.</summary>
    public static List<LocalOptimum>? Find(Instance instance, Budget budget, List<Notice> warnings)
    {
        int openTriangles = Enumerable.Range(0, instance.Space.Mesh.Count).Count(instance.FeasibleRegion.IsOpen);
        if ((long)instance.Costs[0].Terms.Length * openTriangles > MostPairs)
        {
            throw TooMany();
        }

        LocalOptima goal = new(instance);
        CellSearch search = new CellSearch(instance, goal, budget with { Progress = null }).Run();
        if (!search.IsComplete)
        {
            if (search.IsExhausted)
            {
                throw TooMany();
            }

            warnings.Add(new(
                NoticeCodes.SetIncomplete,
                "The search was stopped before it had listed the local optima."));
            return null;
        }

        return Describe(new FacetMinima(goal.facets, instance.Frame).Find(), instance.Frame, warnings);
    }

    /// <summary>Turns connected sets of pieces into results.</summary>
    public static List<LocalOptimum> Describe(
        List<(List<Vec[]> Pieces, double Value)> minima, Frame frame, List<Notice> warnings)
    {
        if (minima.Exists(minimum => EndlessSets.TouchesFrame(minimum.Pieces, frame)))
        {
            warnings.Add(EndlessSets.Warning("set of a local optimum"));
        }

        NtsGeometry Join(List<Vec[]> pieces) => ConvexPieceUnion.Join(
            EndlessSets.TouchesFrame(pieces, frame) ? EndlessSets.CutToWindow(pieces, frame) : pieces, frame);
        return [.. minima.OrderBy(set => set.Value).Select(set => new LocalOptimum(Join(set.Pieces), set.Value))];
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
}
