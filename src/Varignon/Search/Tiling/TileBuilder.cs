using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search.Tiling;

/// <summary>Bounds, cuts and samples tiles. One for each thread.</summary>
/// <param name="cost">The points, with their horizons as caps.</param>
/// <param name="coverage">Whether only being within the horizon matters, and not the distance.</param>
/// <param name="margin">More than the rounding of a distance.</param>
internal sealed class TileBuilder(Cost cost, bool coverage, double margin)
{
    private readonly double[] horizon = cost.Cap!;
    private readonly RootDominanceFilter filter = new();
    private readonly List<int> points = [], roots = [];
    private readonly List<double> lower = [];

    /// <summary>For coverage: by how much each point's distance exceeds its horizon, to first order.</summary>
    private readonly List<Plane> excesses = [];
    private InitialRootFilter? initialFilter;

    /// <summary>Some triangles as one tile. Only the candidates can be within their horizons of it.</summary>
    public TriangleGroup Group(TilingRegion region, ArraySegment<int> triangles, int[] candidates)
    {
        Triangulation mesh = region.Instance.Space.Mesh;
        Box extent = Box.Empty;
        foreach (int triangle in triangles)
        {
            extent = extent.With(mesh.Extent(triangle));
        }

        Vec[] corners = triangles.Count == 1 ? mesh.Triangle(triangles[0]) : extent.Corners;
        Vec middle = Convex.Middle(corners);
        Span<double> under = stackalloc double[corners.Length];
        Begin();
        foreach (int point in candidates)
        {
            Vec at = region.Instance.Origins.At(point);
            Gauge gauge = cost.Gauges[cost.GaugeOf[point]];
            gauge.Length(middle - at, out Vec slope);
            double share = region.Instance.Graph.LeastShare(gauge);
            double nearest = share * gauge.Least * at.DistanceTo(extent.Clamp(at));
            double least = double.PositiveInfinity;
            for (int k = 0; k < corners.Length; k++)
            {
                under[k] = share * slope.Dot(corners[k] - at);
                least = under[k] < least ? under[k] : least;
            }

            // Close to the point a tangent plane dips under zero, and the distance to the box says more.
            if (least < 0)
            {
                under.Fill(nearest);
            }

            if (nearest + region.Approach(point) <= horizon[point] + margin)
            {
                AddIfNear(point, under, region.Approach(point));
            }
        }

        return new()
        {
            Region = region,
            Triangles = triangles,
            Extent = extent,
            Corners = corners,
            Points = [.. points],
            Lower = ByCorner(corners.Length),
        };
    }

    /// <summary>Adds the tiles of a triangle's allowed parts.</summary>
    public void Open(TilingRegion region, TriangleVisibility visibility, DistanceTable table, List<Tile> tiles)
    {
        Instance instance = region.Instance;
        Vec[] corners = instance.Space.Mesh.Triangle(visibility.Triangle);
        Patch whole = instance.FeasibleRegion.Unconstrained(visibility.Triangle, corners);
        initialFilter ??= new(filter, horizon.Length);
        ReadOnlySpan<int> lists = initialFilter.Open(whole, visibility, table);
        foreach (Patch patch in instance.FeasibleRegion.Patches(visibility.Triangle))
        {
            tiles.Add(Bound(region, patch, visibility, table, lists, generation: 0));
        }
    }

    /// <summary>Adds a tile's two parts.</summary>
    public void Split(RootedTile tile, List<Tile> tiles)
    {
        Patch patch = tile.Patch;
        foreach (Plane side in (Plane[])[tile.Cut, -tile.Cut])
        {
            Vec[] half = Convex.Clip(patch.Corners, side, patch.Rounding);
            if (half.Length == 0)
            {
                continue;
            }

            if (DiscConstraint.Trim(half, patch.Constraints, patch.Slack) is ({ Length: > 0 } allowed, var constraints))
            {
                Patch part = new(allowed, constraints, tile.Region.Instance.Frame);
                tiles.Add(Bound(tile.Region, part, tile.Visibility, tile.Table, tile.Roots, tile.Generation + 1));
            }
        }
    }

    /// <summary>The distances to a site of the tile, or to an allowed one nearby; null if none is at hand.</summary>
    /// <param name="tile">The tile.</param>
    /// <param name="at">The site.</param>
    /// <param name="reach">
    /// For each point: the longest distance to list. It may exceed the horizon by less than the table's cap does.
    /// </param>
    public TileSample? Sample(RootedTile tile, Vec at, double[] reach)
    {
        if (!tile.Patch.Allows(at))
        {
            return DiscConstraint.Nearby(tile.Patch, at) is [var nearby, ..] ? Sample(tile, nearby, reach) : null;
        }

        Begin();
        Patch site = new([at], tile.Patch.Constraints, tile.Region.Instance.Frame);
        int[] lists = tile.Roots;
        for (int start = 0, gauge = -1; start < lists.Length; start += 2 + lists[start + 1])
        {
            int point = Filter(site, tile.Visibility, tile.Table, lists.AsSpan(start), ref gauge);
            double distance = filter.AtAnchor + tile.Region.Approach(point);
            if (distance <= reach[point])
            {
                points.Add(point);
                lower.Add(distance);
            }
        }

        return new(at, tile.Visibility.Triangle, [.. points], [.. lower]);
    }

    private RootedTile Bound(
        TilingRegion region,
        Patch patch,
        TriangleVisibility visibility,
        DistanceTable table,
        ReadOnlySpan<int> lists,
        int generation)
    {
        Begin();
        filter.Cuts.Begin(patch);
        for (int start = 0, gauge = -1; start < lists.Length; start += 2 + lists[start + 1])
        {
            int point = Filter(patch, visibility, table, lists[start..], ref gauge);
            if (AddIfNear(point, filter.Lower, region.Approach(point)))
            {
                filter.Save(lists[start], roots);
                OfferCuts(patch, horizon[point] - region.Approach(point));
            }
        }

        return new()
        {
            Region = region,
            Patch = patch,
            Extent = patch.Extent,
            Corners = patch.Corners,
            Visibility = visibility,
            Table = table,
            Points = [.. points],
            Roots = [.. roots],
            Lower = ByCorner(patch.Corners.Length),
            Generation = generation,
            Cut = filter.Cuts.Choose(finite: false, generation),
            Deepest = Deepest(patch),
        };
    }

    /// <summary>The site of a patch at which the greatest excess is least.</summary>
    private Vec Deepest(Patch patch) => excesses.Count > 0
        ? UpperEnvelope.Minimize(patch.Corners, CollectionsMarshal.AsSpan(excesses), 0).At
        : patch.Anchor;

    /// <summary>Filters the roots of the first point in some lists, and returns that point.</summary>
    private int Filter(
        Patch patch,
        TriangleVisibility visibility,
        DistanceTable table,
        ReadOnlySpan<int> lists,
        ref int gauge)
    {
        int point = table.Tiles.Origin[lists[0]];
        if (cost.GaugeOf[point] != gauge)
        {
            gauge = cost.GaugeOf[point];
            filter.Begin(patch, visibility, table, cost.Gauges[gauge]);
        }

        filter.Filter(lists[0], lists.Slice(2, lists[1]));
        return point;
    }

    /// <summary>Notes where the last filtered distance bends, and for coverage where it leaves the range.</summary>
    private void OfferCuts(Patch patch, double range)
    {
        bool polyhedral = filter.Legs.Gauge.IsPolyhedral;
        if (!coverage)
        {
            if (polyhedral)
            {
                // The test offers the lines along which the distance bends as cuts.
                _ = filter.IsLinear();
            }

            return;
        }

        for (int root = 0; root < filter.Count; root++)
        {
            if (filter.PlaneOf(root) is { Slope.IsZero: false } plane)
            {
                Plane excess = plane with { Value = plane.Value - range };
                bool only = filter.Count == 1 || (filter.Count == 2 && root == 1 && filter.PlaneOf(0).Slope.IsZero);
                if (only || plane.At(patch.Anchor) <= filter.AtAnchor + filter.Tie)
                {
                    excesses.Add(excess);
                }

                if (polyhedral)
                {
                    // The cut runs a margin beyond where AddIfNear ends, so that the point drops out of the far part.
                    Plane beyond = excess with { Value = excess.Value - (2 * margin) };
                    _ = filter.Cuts.Offer(beyond.Normalized());
                }
            }
        }
    }

    private void Begin()
    {
        points.Clear();
        roots.Clear();
        lower.Clear();
        excesses.Clear();
    }

    private bool AddIfNear(int point, ReadOnlySpan<double> under, double approach)
    {
        bool near = false;
        foreach (double distance in under)
        {
            near |= distance + approach <= horizon[point] + margin;
        }

        if (near)
        {
            points.Add(point);
            for (int k = 0; k < under.Length && !coverage; k++)
            {
                lower.Add(cost.Weight[point] * (under[k] + approach));
            }
        }

        return near;
    }

    private double[] ByCorner(int corners)
    {
        ReadOnlySpan<double> byPoint = CollectionsMarshal.AsSpan(lower);
        double[] byCorner = GC.AllocateUninitializedArray<double>(byPoint.Length);
        for (int k = 0, count = byPoint.Length / corners; k < count; k++)
        {
            for (int corner = 0; corner < corners; corner++)
            {
                byCorner[(corner * count) + k] = byPoint[(k * corners) + corner];
            }
        }

        return byCorner;
    }
}
