using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of every best site, under polyhedral metrics.</summary>
/// <remarks>Cells that tie with the best are cut until the cost is linear on them.</remarks>
internal sealed class AllOptima(Instance instance, double tolerance) : BestSiteGoal(tolerance, instance.Noise(0))
{
    /// <summary>Where a set meets a circle, its edge has this many straight sides to the full turn.</summary>
    public const int CircleSides = 256;

    private readonly List<(Facet Facet, DiscConstraint[] Constraints)> facets = [];

    /// <summary>Whether optimal sites reach the frame.</summary>
    public bool IsEndless =>
        EndlessSets.TouchesFrame([.. Tied.Select(tied => tied.Facet.LowestFace())], instance.Frame);

    private IEnumerable<(Facet Facet, DiscConstraint[] Constraints)> Tied =>
        facets.Where(entry => entry.Facet.Least <= Value + Noise + entry.Facet.Noise);

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] > Value + (instance.Frame.Reach * Noise);

    public override bool Rejects(Cell cell) =>
        cell.Bounds[0] > Value + instance.Noise(0, cell.Patch, cell.Bounds[0]);

    public override bool Settles(Cell cell)
    {
        Facet facet = Facet.Of(cell, 0, instance);
        bool AttainsLeast(Sample sample) => sample.Values[0] <= facet.Least + facet.Noise;

        // A disc may rule out the lowest face, unless an allowed sample is as low.
        if (!cell.IsLinear || (cell.Patch.Constraints.Length > 0 && !cell.Samples.Exists(AttainsLeast)))
        {
            return false;
        }

        facets.Add((facet, cell.Patch.Constraints));
        return true;
    }

    /// <summary>The optimal set once the search is complete, and a site in it that is near its middle.</summary>
    public (NtsGeometry Set, Vec Site) Gather(List<Notice> warnings)
    {
        Frame frame = instance.Frame;
        List<Vec[]> pieces = [];
        bool meetsCircle = false;
        foreach (var (facet, constraints) in Tied)
        {
            Vec[] face = facet.LowestFace();
            meetsCircle |= constraints.Length > 0;
            pieces.AddRange(constraints.Length == 0 ? [face] : Allowed(face, constraints));
        }

        if (meetsCircle && pieces.Exists(piece => piece.Length > 2))
        {
            warnings.Add(new(
                NoticeCodes.SetApproximated,
                "Where the optimal set meets a circle, "
                + $"its edge is drawn with {CircleSides} straight sides to the full turn."));
        }

        pieces.Add([Best!.At]);
        bool endless = IsEndless;
        if (endless)
        {
            warnings.Add(EndlessSets.Warning("optimal set"));
            pieces = EndlessSets.CutToWindow(pieces, frame);
        }

        Vec middle = endless ? frame.Data.Center : ConvexPieceUnion.ExtentOf(pieces).Center;
        Vec site = meetsCircle
            ? Best.At
            : pieces.Select(piece => Convex.Nearest(piece, middle)).MinBy(middle.DistanceTo);
        return (ConvexPieceUnion.Join(pieces, frame), site);
    }

    /// <summary>Whether an extent is no longer than a side of each circle as it is drawn.</summary>
    public static bool ResolvesCircles(Box extent, DiscConstraint[] constraints) => Array.TrueForAll(
        constraints, constraint => extent.Diagonal.Length <= Math.Tau * constraint.Disc.Radius / CircleSides);

    /// <summary>What discs leave of a face: exactly for a segment, and in slices for an area.</summary>
    private List<Vec[]> Allowed(Vec[] face, DiscConstraint[] constraints) =>
        face.Length > 2 ? AllowedOfArea(face, constraints) : AllowedOfSegment(face, constraints);

    private List<Vec[]> AllowedOfArea(Vec[] face, DiscConstraint[] constraints)
    {
        double slack = instance.Frame.Snap;
        (face, constraints) = DiscConstraint.Trim(face, constraints, slack);
        Box box = Box.Of(face);
        if (face.Length == 0 || ResolvesCircles(box, constraints))
        {
            return DiscConstraint.Inscribe(face, constraints, slack) is { Length: > 0 } slice ? [slice] : [];
        }

        Plane cut = new(box.Center, 0, box.Diagonal.X > box.Diagonal.Y ? new(1, 0) : new(0, 1));
        Vec[] upper = Convex.Clip(face, cut, 0), lower = Convex.Clip(face, -cut, 0);
        return [.. Allowed(upper, constraints), .. Allowed(lower, constraints)];
    }

    private List<Vec[]> AllowedOfSegment(Vec[] face, DiscConstraint[] constraints)
    {
        double slack = instance.Frame.Snap;
        List<Vec> breakpoints = [.. face];
        Array.ForEach(constraints, constraint => constraint.Disc.Meet(face[0], face[^1], slack / 2, breakpoints));
        Vec[] ordered = [.. breakpoints.OrderBy(face[0].DistanceTo)];
        IEnumerable<Vec[]> segments = ordered.Zip(ordered.Skip(1), (a, b) => (Vec[])[a, b]);
        IEnumerable<Vec[]> points = ordered.Select(p => (Vec[])[p]);
        bool IsAllowed(Vec[] part) => DiscConstraint.AllAllow(constraints, Convex.Middle(part), slack);
        return [.. segments.Concat(points).Where(IsAllowed)];
    }
}
