using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>One line of a link, in the user's coordinates. A gate has a single point.</summary>
/// <param name="Path">Its vertices.</param>
/// <param name="Link">Its pace and direction.</param>
/// <param name="Toll">Its toll, as a length over open ground.</param>
/// <param name="Label">Its list, and its index there.</param>
internal sealed record LinkLine(Position[] Path, Link Link, double Toll, ShapeLabel Label)
{
    public bool IsRoad => Label.List == "roads";
}

/// <summary>A problem's links as single lines, with gates put on their walls and long road edges divided.</summary>
internal sealed class LinkShapes
{
    private const int MostRoadVertices = 2_000_000;

    /// <summary>An edge of a road is long if it is over this share of the map's size.</summary>
    private const double LongEdge = 0.25;

    /// <summary>The edges of the roads that have been divided so far.</summary>
    private double added;

    private LinkShapes()
    {
    }

    /// <param name="problem">The links.</param>
    /// <param name="barriers">The barriers, before any clearance.</param>
    /// <param name="others">The extent of all other shapes.</param>
    public LinkShapes(Problem problem, ShapeLayer barriers, Box others)
    {
        Snap = problem.RoadSnap;
        foreach (var (k, road) in problem.Roads.Index())
        {
            AddRoad(road, new(road.Name, "roads", k), problem.RoadSpacing);
        }

        foreach (var (k, crossing) in problem.Crossings.Index())
        {
            ShapeLabel label = new(crossing.Name, "crossings", k);
            double toll = crossing.Toll / problem.GroundPace;
            Lines.AddRange(PathsOf(crossing).Select(path => new LinkLine(path, crossing, toll, label)));
            foreach (Vec gate in PointsOf(crossing))
            {
                Lines.Add(new(OnWall(gate, label, problem, barriers, others), crossing, toll, label));
            }
        }

        Extent = Box.Of([.. Lines.SelectMany(line => line.Path).Select(VecOf)]);
        WarnOfLongEdges(others.With(Extent).Diagonal.Length, problem.RoadSpacing);
    }

    public static LinkShapes None { get; } = new();

    public List<LinkLine> Lines { get; } = [];

    public Box Extent { get; } = Box.Empty;

    /// <summary>The distance within which a road that ends in a barrier is joined to another.</summary>
    public double Snap { get; }

    public List<Notice> Notices { get; } = [];

    private static Vec VecOf(Position p) => new(p.X, p.Y);

    private static Position PositionOf(Vec p) => new(p.X, p.Y);

    private static IEnumerable<Position[]> PathsOf(Link link) => LineStringExtracter.GetLines(link.Geometry)
        .Where(line => !line.IsEmpty)
        .Select(line => Array.ConvertAll(line.Coordinates, at => new Position(at.X, at.Y)));

    private static IEnumerable<Vec> PointsOf(Link link) => PointExtracter.GetPoints(link.Geometry)
        .SelectMany(point => point.Coordinates)
        .Select(at => new Vec(at.X, at.Y));

    private static IEnumerable<(Vec From, Vec To)> EdgesOf(Position[] path) =>
        path.Zip(path.Skip(1), (from, to) => (VecOf(from), VecOf(to)));

    /// <summary>For each edge of a wall: its point that is nearest to a place, and its direction.</summary>
    private static IEnumerable<(Vec At, Vec Along)> FeetOnWalls(Vec place, ShapeLayer barriers)
    {
        foreach (LineString wall in barriers.Parts.Select(part => part.Geometry).OfType<LineString>())
        {
            foreach (var (from, to) in EdgesOf(Array.ConvertAll(wall.Coordinates, at => new Position(at.X, at.Y))))
            {
                yield return (place.NearestOn(from, to), to - from);
            }
        }

        foreach (var (wall, _) in barriers.Endless)
        {
            Vec from = VecOf(wall.First), along = VecOf(wall.Second) - from;
            yield return (from + (along.Dot(place - from) / along.Square * along), along);
        }
    }

    private void AddRoad(Link road, ShapeLabel label, double? spacing)
    {
        if (road.Toll > 0 || PointsOf(road).Any())
        {
            string fault = road.Toll > 0 ? "has a toll" : "is a point";
            throw new InputException($"{label} {fault}, which only a crossing may. Give it among the crossings.");
        }

        foreach (Position[] path in PathsOf(road))
        {
            Lines.Add(new(spacing is { } longest ? Divided(path, longest) : path, road, 0, label));
        }
    }

    private Position[] Divided(Position[] path, double spacing)
    {
        List<Position> vertices = [path[0]];
        foreach (var (k, (from, to)) in EdgesOf(path).Index())
        {
            double parts = Math.Ceiling(from.DistanceTo(to) / spacing);
            if ((added += parts) > MostRoadVertices)
            {
                throw new InputException(
                    Invariant($"roadSpacing is {spacing}, which gives the roads over two million vertices. Raise it."));
            }

            for (int part = 1; part < parts; part++)
            {
                vertices.Add(PositionOf(from.Towards(to, part / parts)));
            }

            vertices.Add(path[k + 1]);
        }

        return [.. vertices];
    }

    /// <summary>A gate's place on the nearest wall. A clearance makes it a short crossing.</summary>
    private Position[] OnWall(Vec gate, ShapeLabel label, Problem problem, ShapeLayer barriers, Box others)
    {
        if (problem.Crossings[label.Index].OneWay)
        {
            throw new InputException($"{label} is a gate, which has no direction. Draw it as a short line instead.");
        }

        Box map = problem.Demand.Aggregate(others, (box, point) => box.With(VecOf(point.At)));
        double size = map.Diagonal.Length;
        var (foot, along) = FeetOnWalls(gate, barriers)
            .Where(near => !near.Along.IsZero && near.At.DistanceTo(gate) <= Tolerances.FarthestGate * size)
            .OrderBy(near => near.At.DistanceTo(gate))
            .FirstOrDefault();
        if (along.IsZero)
        {
            throw new InputException(
                $"{label} is a point, and so a gate, but there is no wall near it. "
                + "Put it on a barrier that is a line, or draw the crossing as a line.");
        }

        if (foot.DistanceTo(gate) > Tolerances.PrintedSite * size && Notices.Count < NameList.MostNamed)
        {
            Notices.Add(new(
                NoticeCodes.PassageMoved,
                Invariant($"The gate {label} was moved {foot.DistanceTo(gate):G3} onto its wall.")));
        }

        Vec aside = problem.Clearance * along.Unit.Left;
        return problem.Clearance > 0 ? [PositionOf(foot - aside), PositionOf(foot + aside)] : [PositionOf(foot)];
    }

    private void WarnOfLongEdges(double size, double? spacing)
    {
        bool IsLong((Vec From, Vec To) edge) => edge.From.DistanceTo(edge.To) > LongEdge * size;
        IEnumerable<LinkLine> lines = Lines.Where(line => line.IsRoad && EdgesOf(line.Path).Any(IsLong));
        string[] roads = [.. lines.Select(line => $"{line.Label}").Distinct()];
        if (roads.Length > 0 && spacing is null)
        {
            Notices.Add(new(
                NoticeCodes.RoadEdgeLong,
                "A road is entered only at its vertices, and these have long edges: "
                + $"{NameList.Of(roads, road => road)}. Set roadSpacing to add vertices."));
        }
    }
}
