using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Varignon.IO.Layers;

/// <summary>Which of the rings that lie in another are holes.</summary>
internal enum FillRule
{
    /// <summary>Shells run clockwise and holes the other way.</summary>
    /// <remarks>In a shell that runs wrongly, any ring is a hole.</remarks>
    Orientation,

    /// <summary>Shells and holes alternate from the outside in.</summary>
    EvenOdd,

    /// <summary>The same, without the islands in the holes.</summary>
    OuterBand,

    /// <summary>There are no holes.</summary>
    Solid,
}

/// <summary>Sorts loose rings, in any order, into shells with their holes.</summary>
/// <remarks>Invalid rings are left for the engine to repair.</remarks>
internal static class RingAssembler
{
    /// <param name="outlines">The rings.</param>
    /// <param name="rule">Which are holes.</param>
    /// <param name="hasDoubtfulRing">
    /// Whether a ring lies in a shell like a hole, but runs like a shell, and is one.
    /// </param>
    public static Polygon[] Assemble(IReadOnlyList<LinearRing> outlines, FillRule rule, out bool hasDoubtfulRing)
    {
        hasDoubtfulRing = false;
        if (outlines is [var only])
        {
            return [new Polygon(only)];
        }

        List<Ring> rings = [.. outlines.Select(outline => new Ring(outline))];
        List<Ring> largestFirst = [.. rings.OrderByDescending(ring => ring.Size)];
        var index = new STRtree<int>();
        for (int rank = 0; rank < largestFirst.Count; rank++)
        {
            index.Insert(largestFirst[rank].Outline.EnvelopeInternal, rank);
        }

        for (int rank = 1; rank < largestFirst.Count; rank++)
        {
            // Rings may touch at any of their corners, so only an inner point tells which holds which.
            var ring = largestFirst[rank];
            var inner = new Polygon(ring.Outline).InteriorPoint.Coordinate;
            var larger = index.Query(new Envelope(inner)).Where(other => other < rank).OrderDescending();
            ring.Parent = larger.Select(other => largestFirst[other]).FirstOrDefault(other => other.Contains(inner));
            ring.IsHole = ring.Parent is { IsHole: false } shell && IsHoleIn(shell, ring, rule);
            hasDoubtfulRing |= rule == FillRule.Orientation && ring is { IsHole: false, Parent.IsHole: false };
        }

        var holes = rings.Where(ring => ring.IsHole).ToLookup(ring => ring.Parent, ring => ring.Outline);
        bool keepIslands = rule is FillRule.Orientation or FillRule.EvenOdd;
        var shells = rings.Where(ring => ring.Parent is null || (keepIslands && !ring.IsHole));
        return [.. shells.Select(shell => new Polygon(shell.Outline, [.. holes[shell]]))];
    }

    private static bool IsHoleIn(Ring shell, Ring ring, FillRule rule) => rule switch
    {
        FillRule.Orientation => !ring.IsClockwise || !shell.IsClockwise,
        FillRule.Solid => false,
        _ => true,
    };

    private sealed class Ring(LinearRing outline)
    {
        private readonly double clockwiseArea = Area.OfRingSigned(outline.CoordinateSequence);
        private IndexedPointInAreaLocator? locator;

        public LinearRing Outline => outline;

        public double Size => Math.Abs(clockwiseArea);

        public bool IsClockwise => clockwiseArea >= 0;

        /// <summary>The smallest ring around this one.</summary>
        public Ring? Parent { get; set; }

        public bool IsHole { get; set; }

        public bool Contains(Coordinate point) => (locator ??= new(outline)).Locate(point) == Location.Interior;
    }
}
