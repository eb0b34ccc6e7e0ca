using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search.Tiling;

/// <summary>A convex set of sites, with a lower bound on the distance from each point that may be in range.</summary>
/// <remarks>
/// Each bound is concave, so its values at the corners hold for the whole tile. None depends on what is searched for.
/// </remarks>
internal abstract class Tile
{
    /// <summary>About the memory of the fields and of the arrays' headers.</summary>
    private const int HeaderWords = 24;

    public required TilingRegion Region { get; init; }

    public required Box Extent { get; init; }

    public required Vec[] Corners { get; init; }

    /// <summary>The points that some site of the tile may bring within their horizons.</summary>
    public required int[] Points { get; init; }

    /// <summary>Corner by corner: at most each point's weighted distance. Empty in a tiling for coverage.</summary>
    public required double[] Lower { get; init; }

    /// <summary>What the last <see cref="SiteTiling.Refine"/> made of it.</summary>
    public double Score { get; set; }

    /// <summary>The memory that it holds, in words of eight bytes.</summary>
    public virtual long Size => HeaderWords + Lower.Length + (Points.Length / 2);

    public ReadOnlySpan<double> LowerAt(int corner) => Lower.AsSpan(corner * Points.Length, Points.Length);
}

/// <summary>Neighbouring triangles in a box, bounded by straight lines alone.</summary>
internal sealed class TriangleGroup : Tile
{
    public required ArraySegment<int> Triangles { get; init; }
}

/// <summary>Part of one triangle, bounded by each point's roots.</summary>
internal sealed class RootedTile : Tile
{
    /// <summary>About the memory of the further fields and of the patch.</summary>
    private const int PatchWords = 32;

    public required Patch Patch { get; init; }

    public required TriangleVisibility Visibility { get; init; }

    public required DistanceTable Table { get; init; }

    /// <summary>For each point: its column, the number of its roots, and those roots. Or batches of roots.</summary>
    public required int[] Roots { get; init; }

    public required int Generation { get; init; }

    public required Plane Cut { get; init; }

    /// <summary>In a tiling for coverage: the site that leaves all its points the most room to spare.</summary>
    public required Vec Deepest { get; init; }

    /// <summary>What the work of bounding it grows with. In batches, there may be fewer roots than points.</summary>
    public int Entries => Math.Max(Roots.Length, Points.Length);

    public override long Size => base.Size + PatchWords + (Roots.Length / 2);

    public bool CanBeCut => Extent.Diagonal.Size > Tolerances.SmallestNodeInRoundings * Patch.Rounding;
}

/// <summary>An allowed site, with the true distances from the points that it brings within their horizons.</summary>
internal sealed record TileSample(Vec At, int Triangle, int[] Points, double[] Distances);
