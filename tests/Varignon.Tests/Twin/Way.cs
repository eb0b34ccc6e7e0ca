using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>An edge of a road, or a whole crossing: it is entered and left only at its ends.</summary>
/// <param name="IsRoad">Which list its link is in.</param>
/// <param name="Index">Its link's place there.</param>
/// <param name="Path">Its points as drawn. A gate has one.</param>
/// <param name="Link">Its pace, toll and direction.</param>
internal sealed record Way(bool IsRoad, int Index, Vec[] Path, Link Link)
{
    public double Length => Path.Zip(Path.Skip(1), (a, b) => a.To(b)).Sum();

    /// <summary>Gates are put on their walls, and crossings that end in a barrier go on to the free space.</summary>
    public static Way[] Of(Problem problem, Figure[] barriers, double tolerance)
    {
        if (problem.RoadSnap != 0)
        {
            throw new NotSupportedException("The twin joins no loose ends of roads.");
        }

        var roads =
            from road in problem.Roads.Index()
            from path in Paths(road.Item)
            from edge in path.Zip(path.Skip(1))
            from part in Parts(edge.First, edge.Second, problem.RoadSpacing)
            select new Way(true, road.Index, part, road.Item);
        var crossings =
            from crossing in problem.Crossings.Index()
            from path in Paths(crossing.Item)
            select new Way(false, crossing.Index, Mended(path), crossing.Item);
        return [.. roads.Where(way => way.Length > 0), .. crossings];

        Vec[] Mended(Vec[] path) => path is [var gate]
            ? [Feet(gate, barriers.Where(barrier => barrier.IsWall)).MinBy(gate.To)]
            : [.. Beyond(path[0]), .. path, .. Beyond(path[^1])];

        bool IsFree(Vec at) => new SidedPoint(at, barriers, tolerance).Sides > 0;

        IEnumerable<Vec> Beyond(Vec end) => IsFree(end)
            ? []
            : Feet(end, barriers).Concat(Meetings(barriers, tolerance)).OrderBy(end.To).Where(IsFree).Take(1);
    }

    /// <summary>What it adds to a trip, where a unit of length over open ground costs so much.</summary>
    public double Cost(double groundPace) => (groundPace * Link.Pace * Length) + Link.Toll;

    private static IEnumerable<Vec[]> Paths(Link link) => Enumerable.Range(0, link.Geometry.NumGeometries)
        .Select(k => Array.ConvertAll(link.Geometry.GetGeometryN(k).Coordinates, (Coordinate c) => (Vec)c));

    private static IEnumerable<Vec[]> Parts(Vec from, Vec to, double? spacing)
    {
        int count = spacing is { } longest ? (int)Math.Ceiling(from.To(to) / longest) : 1;
        Vec At(int k) => k == count ? to : from + ((to - from) * k / count);
        return Enumerable.Range(0, count).Select(k => new[] { At(k), At(k + 1) });
    }

    /// <summary>The nearest point of each edge and each circle.</summary>
    private static IEnumerable<Vec> Feet(Vec place, IEnumerable<Figure> figures) => figures.SelectMany(figure =>
        figure.Disc is { } disc
            ? [disc.Center + ((place - disc.Center) * (disc.Radius / place.To(disc.Center)))]
            : figure.Segments.Select(s => s.At(Math.Clamp(s.Along(place), s.Start, s.End))));

    /// <summary>The vertices, and the points at which two boundaries meet.</summary>
    private static IEnumerable<Vec> Meetings(Figure[] barriers, double tolerance)
    {
        Segment[] segments = [.. barriers.SelectMany(barrier => barrier.Segments)];
        var ofEdges =
            from a in segments
            from b in segments
            where Math.Abs(a.Unit.Cross(b.Unit)) > 1e-9
            let at = b.At(-a.Offset(b.Origin) / a.Unit.Cross(b.Unit))
            where a.To(at) <= tolerance && b.To(at) <= tolerance
            select at;
        return new VisibilityOracle(barriers, null, [], tolerance).Corners.Select(c => c.At).Concat(ofEdges);
    }
}
