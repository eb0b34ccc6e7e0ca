using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Areas;

/// <summary>Cuts triangles into convex pieces that each have one nearest site. One for each thread.</summary>
/// <remarks>
/// A site drops out of a patch when its distance is surely over another's, or over the range. The patch is cut until
/// one site has all of it, or the remaining distances are nearly planes, whose lower envelope then shares it out.
/// </remarks>
internal sealed class NearestSiteClipper(Instance instance, double range)
{
    /// <summary>Along a round barrier, an area has at least this many sides to the full turn.</summary>
    private const int CircleSides = 64;

    private readonly RootDominanceFilter filter = new();
    private readonly Gauge gauge = instance.Costs[0].Gauges[0];
    private readonly double smallest = Tolerances.SmallestAreaPatch * instance.Frame.Radius;
    private readonly List<int> saved = [];
    private List<(int Site, Vec[] Piece)> pieces = [];
    private InitialRootFilter? initialFilter;
    private TriangleVisibility visibility = null!;
    private DistanceTable table = null!;

    /// <summary>The pieces of some triangles that lie within the sides of a window.</summary>
    public List<(int Site, Vec[] Piece)> Clip(
        ReadOnlySpan<TriangleVisibility> triangles, DistanceTable distances, Plane[] window)
    {
        (pieces, table) = ([], distances);
        initialFilter ??= new(filter, instance.Origins.Count);
        foreach (TriangleVisibility next in triangles)
        {
            visibility = next;
            Vec[] corners = instance.Space.Mesh.Triangle(next.Triangle);
            Patch whole = instance.FeasibleRegion.Unconstrained(next.Triangle, corners);
            if (FreePart(Convex.Clip(corners, window, whole.Rounding), whole) is { } patch)
            {
                Share(patch, initialFilter.Open(whole, next, table), generation: 0);
            }
        }

        return pieces;
    }

    private void Share(Patch patch, ReadOnlySpan<int> lists, int generation)
    {
        List<SiteDistance> rivals = Rivals(patch, lists);
        if (rivals.Count == 0)
        {
            return;
        }

        if (rivals is [var only] && only.Upper.Max() <= range + filter.Tie)
        {
            Add(only.Site, patch.Corners, patch);
            return;
        }

        // Two distances are compared, so each may have half the error.
        bool IsFlat(SiteDistance rival) => rival.IsFlat(patch.Corners, Tolerances.ServiceArea / 2, filter.Tie);
        List<SiteDistance> curved = IsTooSmallToCut(patch) ? [] : rivals.FindAll(rival => !IsFlat(rival));
        if (curved.Count == 0)
        {
            ShareByPlanes(patch, rivals);
            return;
        }

        Plane cut = ChooseCut(patch, curved, generation);
        int[] remaining = [.. rivals.SelectMany(rival => rival.Roots)];
        foreach (Patch half in Halves(patch, cut))
        {
            Share(half, remaining, generation + 1);
        }
    }

    /// <summary>The sites that may be the nearest, and within range, somewhere on a patch.</summary>
    private List<SiteDistance> Rivals(Patch patch, ReadOnlySpan<int> lists)
    {
        List<SiteDistance> rivals = [];
        filter.Begin(patch, visibility, table, gauge);
        double tie = filter.Tie;
        for (int start = 0; start < lists.Length; start += 2 + lists[start + 1])
        {
            int column = lists[start];
            if (!filter.Filter(column, lists.Slice(start + 2, lists[start + 1])) || IsOutOfRange(filter.Lower))
            {
                continue;
            }

            saved.Clear();
            filter.Save(column, saved);
            var next = SiteDistance.Of(table.Tiles.Origin[column], [.. saved], filter, patch);
            if (!rivals.Exists(rival => rival.Dominates(next, tie)))
            {
                rivals.RemoveAll(rival => next.Dominates(rival, tie));
                rivals.Add(next);
            }
        }

        return rivals;
    }

    private bool IsOutOfRange(ReadOnlySpan<double> lower)
    {
        foreach (double distance in lower)
        {
            if (distance < range)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A line on which some distance bends or changes its root, or else a halving.</summary>
    private Plane ChooseCut(Patch patch, List<SiteDistance> curved, int generation)
    {
        filter.Cuts.Begin(patch);
        foreach (SiteDistance rival in curved)
        {
            _ = filter.Filter(rival.Roots[0], rival.Roots.AsSpan(2));
            if (gauge.IsPolyhedral)
            {
                // The test offers the lines along which the distance bends as cuts.
                _ = filter.IsLinear();
            }
            else if (!filter.IsCovered)
            {
                filter.OfferShadows();
            }
        }

        return filter.Cuts.Choose(gauge.IsPolyhedral, generation);
    }

    private void ShareByPlanes(Patch patch, List<SiteDistance> rivals)
    {
        foreach (SiteDistance own in rivals)
        {
            Plane limit = new(patch.Anchor, range, default);
            Vec[] piece = Convex.Clip(patch.Corners, limit - own.Tangent, filter.Tie);
            foreach (SiteDistance other in rivals.Where(other => other.Site != own.Site))
            {
                Plane lead = other.Tangent - own.Tangent;
                bool losesTie = other.Site < own.Site && lead.Over(patch.Corners).Most <= filter.Tie;
                piece = losesTie ? [] : Convex.Clip(piece, lead, filter.Tie);
            }

            Add(own.Site, piece, patch);
        }
    }

    /// <summary>Gives a site a part of a patch, less the round barriers that bulge into it.</summary>
    private void Add(int site, Vec[] part, Patch patch)
    {
        if (FreePart(part, patch) is not { } free)
        {
            return;
        }

        bool IsResolved(DiscConstraint circle) =>
            free.Extent.Diagonal.Length <= Math.Tau * circle.Disc.Radius / CircleSides;
        if (Array.TrueForAll(free.Constraints, IsResolved) || IsTooSmallToCut(free))
        {
            pieces.Add((site, free.Corners));
            return;
        }

        foreach (Patch half in Halves(free, CutChooser.Halving(free)))
        {
            Add(site, half.Corners, half);
        }
    }

    private bool IsTooSmallToCut(Patch patch) =>
        patch.Extent.Diagonal.Size <= Math.Max(smallest, Tolerances.SmallestNodeInRoundings * patch.Rounding);

    private IEnumerable<Patch> Halves(Patch patch, Plane cut) => new[] { cut, -cut }
        .Select(side => FreePart(Convex.Clip(patch.Corners, side, patch.Rounding), patch))
        .OfType<Patch>();

    /// <summary>What round barriers leave of a part of a patch; null if that has no area.</summary>
    private Patch? FreePart(Vec[] part, Patch patch)
    {
        if (part.Length < 3)
        {
            return null;
        }

        var (shape, constraints) = DiscConstraint.Trim(part, patch.Constraints, patch.Slack);
        return shape.Length >= 3 ? new(shape, constraints, instance.Frame) : null;
    }
}
