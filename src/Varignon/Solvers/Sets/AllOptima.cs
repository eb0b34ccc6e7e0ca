using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of every best site, under polyhedral metrics. Cells that tie with the best are cut until the cost is linear on them.</summary>
internal sealed class AllOptima(Instance instance, double tolerance) : BestSiteGoal(tolerance, instance.Noise(0))
{
    private const int CircleSides = 256;
    private readonly List<(Facet Facet, DiscConstraint[] Fences)> facets = [];

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] > Value + (instance.Frame.Reach * Noise);

    public override bool Rejects(Cell cell) => cell.Bounds[0] > Value + instance.Noise(0, cell.Patch, cell.Bounds[0]);

    public override bool Settles(Cell cell)
    {
        Facet facet = Facet.Of(cell, 0, instance);
        if (!cell.IsLinear || (cell.Patch.Constraints.Length > 0 && !cell.Samples.Exists(sample => sample.Values[0] <= facet.Least + facet.Noise)))
        {
            return false;
        }

        facets.Add((facet, cell.Patch.Constraints));
        return true;
    }

    /// <summary>The optimal set once the search is complete, and a site in it that is near its middle.</summary>
    public (NtsGeometry Set, Vec Site) Gather(List<string> warnings)
    {
        Frame frame = instance.Frame;
        List<Vec[]> pieces = [];
        bool round = false;
        foreach (var (facet, constraints) in facets.FindAll(f => f.Facet.Least <= Value + Noise + f.Facet.Noise))
        {
            Vec[] floor = facet.Floor();
            round |= constraints.Length > 0;
            pieces.AddRange(constraints.Length == 0 ? [floor] : Allowed(floor, constraints));
        }

        if (round && pieces.Exists(piece => piece.Length > 2))
        {
            warnings.Add($"Where the optimal set meets a circle, its edge is drawn with {CircleSides} straight sides to the full turn.");
        }

        pieces.Add([Best!.At]);
        bool endless = IsEndless;
        if (endless)
        {
            warnings.Add(EndlessWarning("optimal set"));
            pieces = ConvexPieceUnion.CutToWindow(pieces, frame);
        }

        Vec middle = endless ? frame.Data.Center : pieces.Aggregate(Box.Empty, (box, piece) => box.With(Box.Of(piece))).Center;
        return (ConvexPieceUnion.Join(pieces, frame), round ? Best.At : pieces.Select(piece => Convex.Nearest(piece, middle)).MinBy(middle.DistanceTo));
    }

    /// <summary>Whether optimal sites reach the frame.</summary>
    public bool IsEndless => ConvexPieceUnion.TouchesFrame([.. facets.Where(f => f.Facet.Least <= Value + Noise + f.Facet.Noise).Select(f => f.Facet.Floor())], instance.Frame);

    public static string EndlessWarning(string what) => $"The {what} is endless. It is cut at the data's extent, grown on each side by its longer side.";

    /// <summary>What fences leave of a floor: exactly for a segment, and in slices for an area.</summary>
    private List<Vec[]> Allowed(Vec[] floor, DiscConstraint[] constraints)
    {
        double slack = instance.Frame.Snap;
        if (floor.Length > 2)
        {
            (floor, constraints) = DiscConstraint.Trim(floor, constraints, slack);
            Box box = Box.Of(floor);
            if (floor.Length == 0 || Array.TrueForAll(constraints, f => box.Diagonal.Length <= Math.Tau * f.Disc.Radius / CircleSides))
            {
                return DiscConstraint.Inscribe(floor, constraints, slack) is { Length: > 0 } slice ? [slice] : [];
            }

            Plane cut = new(box.Center, 0, box.Diagonal.X > box.Diagonal.Y ? new(1, 0) : new(0, 1));
            return [.. Allowed(Convex.Clip(floor, cut, 0), constraints), .. Allowed(Convex.Clip(floor, -cut, 0), constraints)];
        }

        List<Vec> stops = [.. floor];
        Array.ForEach(constraints, constraint => constraint.Disc.Meet(floor[0], floor[^1], slack / 2, stops));
        Vec[] ordered = [.. stops.OrderBy(floor[0].DistanceTo)];
        return [.. ordered.Zip(ordered.Skip(1), (a, b) => (Vec[])[a, b]).Concat(ordered.Select(p => (Vec[])[p])).Where(part => DiscConstraint.AllAllow(constraints, Convex.Middle(part), slack))];
    }
}
