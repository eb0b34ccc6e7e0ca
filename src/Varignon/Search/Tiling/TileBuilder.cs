using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Plane = Varignon.Numerics.Plane;

namespace Varignon.Search.Tiling;

/// <summary>Bounds, cuts and samples tiles. One for each thread.</summary>
/// <param name="cost">The points, with their horizons as caps.</param>
/// <param name="coverage">Whether only being within the horizon matters, and not the distance.</param>
/// <param name="margin">More than the rounding of a distance.</param>
internal sealed class TileBuilder(Cost cost, bool coverage, double margin)
{
    private readonly double[] horizon = cost.Cap!;
    private readonly RootDominanceFilter filter = new();
    private readonly BatchRootFilter batchFilter = new();
    private readonly NearPoints near = new(cost, keepsBounds: !coverage, margin);
    private readonly List<int> reached = [], roots = [];
    private readonly List<double> distances = [];

    /// <summary>For coverage: by how much each point's distance exceeds its horizon, to first order.</summary>
    private readonly List<Plane> excesses = [];
    private InitialRootFilter? initialFilter;
    private InitialBatches? initialBatches;

    /// <summary>Whether eight points share their roots. Cuts along bends or ranges need each one's own.</summary>
    public bool UsesBatches { get; } = !coverage && !Array.Exists(cost.Gauges, gauge => gauge.IsPolyhedral);

    /// <summary>Some triangles as one tile. Only the candidates can be within their horizons of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        Origins origins = region.Instance.Origins;
        double[] shares = Array.ConvertAll(cost.Gauges, region.Instance.Graph.LeastShare);
        near.Begin(corners.Length);
        foreach (int point in candidates)
        {
            Vec at = origins.At(point);
            Gauge gauge = cost.Gauges[cost.GaugeOf[point]];
            gauge.Length(middle - at, out Vec slope);
            double share = shares[cost.GaugeOf[point]];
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
                _ = near.Offer(point, under, region.Approach(point));
            }
        }

        return new()
        {
            Region = region,
            Triangles = triangles,
            Extent = extent,
            Corners = corners,
            Points = near.Points(),
            Lower = near.Lower(),
        };
    }

    /// <summary>Adds the tiles of a triangle's allowed parts.</summary>
    public void Open(Tile triangle, TriangleVisibility visibility, DistanceTable table, List<Tile> tiles)
    {
        TilingRegion region = triangle.Region;
        Instance instance = region.Instance;
        ReadOnlySpan<int> lists;
        if (UsesBatches)
        {
            initialBatches ??= new(horizon.Length);
            lists = CollectionsMarshal.AsSpan(initialBatches.Of(triangle.Points, visibility, table));
        }
        else
        {
            Patch whole = instance.FeasibleRegion.Unconstrained(visibility.Triangle, triangle.Corners);
            initialFilter ??= new(filter, horizon.Length);
            lists = initialFilter.Open(whole, visibility, table);
        }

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

        Patch site = new([at], tile.Patch.Constraints, tile.Region.Instance.Frame);
        reached.Clear();
        distances.Clear();
        void Offer(int point, double travel)
        {
            double distance = travel + tile.Region.Approach(point);
            if (distance <= reach[point])
            {
                reached.Add(point);
                distances.Add(distance);
            }
        }

        int[] lists = tile.Roots;
        if (UsesBatches)
        {
            batchFilter.Begin(site, tile.Visibility, tile.Table, tile.Region.Instance.Origins);
            for (RootBatch batch = new(lists); batch.Exists; batch = batch.Next)
            {
                batchFilter.Filter(batch);
                for (uint lanes = batch.Live; lanes != 0; lanes &= lanes - 1)
                {
                    int lane = BitOperations.TrailingZeroCount(lanes);
                    Offer(tile.Table.Tiles.Origin[batch.Column + lane], batchFilter.AtAnchor(lane));
                }
            }
        }
        else
        {
            for (int start = 0, gauge = -1; start < lists.Length; start += 2 + lists[start + 1])
            {
                int point = Filter(site, tile.Visibility, tile.Table, lists.AsSpan(start), ref gauge);
                Offer(point, filter.AtAnchor);
            }
        }

        return new(at, tile.Visibility.Triangle, [.. reached], [.. distances]);
    }

    private RootedTile Bound(
        TilingRegion region,
        Patch patch,
        TriangleVisibility visibility,
        DistanceTable table,
        ReadOnlySpan<int> lists,
        int generation)
    {
        near.Begin(patch.Corners.Length);
        roots.Clear();
        excesses.Clear();
        filter.Cuts.Begin(patch);
        if (UsesBatches)
        {
            batchFilter.Begin(patch, visibility, table, region.Instance.Origins);
            BoundBatches(region, table.Tiles.Origin, patch.Corners.Length, lists);
        }
        else
        {
            for (int start = 0, gauge = -1; start < lists.Length; start += 2 + lists[start + 1])
            {
                int point = Filter(patch, visibility, table, lists[start..], ref gauge);
                if (near.Offer(point, filter.Lower, region.Approach(point)))
                {
                    filter.Save(lists[start], roots);
                    OfferCuts(patch, horizon[point] - region.Approach(point));
                }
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
            Points = near.Points(),
            Roots = [.. roots],
            Lower = near.Lower(),
            Generation = generation,
            Cut = filter.Cuts.Choose(finite: false, generation),
            Deepest = Deepest(patch),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BoundBatches(TilingRegion region, int[] pointOfColumn, int corners, ReadOnlySpan<int> lists)
    {
        Span<double> under = stackalloc double[corners];
        for (RootBatch batch = new(lists); batch.Exists; batch = batch.Next)
        {
            batchFilter.Filter(batch);
            uint live = 0;
            for (uint lanes = batch.Live; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes), point = pointOfColumn[batch.Column + lane];
                for (int k = 0; k < under.Length; k++)
                {
                    under[k] = batchFilter.Lower(lane, k);
                }

                live |= near.Offer(point, under, region.Approach(point)) ? 1u << lane : 0;
            }

            if (live != 0)
            {
                batchFilter.Save(live, roots);
            }
        }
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
                    // The cut runs a margin beyond where points are near, so that the point drops out of the far part.
                    Plane beyond = excess with { Value = excess.Value - (2 * margin) };
                    _ = filter.Cuts.Offer(beyond.Normalized());
                }
            }
        }
    }
}
