using NetTopologySuite.Geometries;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Links;

/// <summary>Adds a few links to a small problem. They often end on corners, walls, circles and demand points.</summary>
/// <remarks>All demand reaches the first point, often only by a link, and perhaps with no way back.</remarks>
internal sealed class LinkDraw(Random random, Recipe recipe)
{
    private readonly List<Vec> known = [];

    public static LineString Line(params IEnumerable<Vec> path) => new([.. path.Select(at => at.Coordinate())]);

    /// <summary>The problem with those of the places as demand that reach the first one with a single side.</summary>
    public static Problem WithDemandAt(Problem problem, Vec[] places, int most)
    {
        BruteForce twin = new(problem with { Demand = [.. places.Select(at => new Demand(at.X, at.Y))] });
        Vec first = places.First(at => twin.Sides(at) == 1);
        var reaching = places.Zip(twin.Distances(first)).Where(p => p.Second is > 0 and < double.PositiveInfinity);
        return problem with { Demand = [.. reaching.Select(p => p.First).Prepend(first).Take(most).Select(Like)] };

        Demand Like(Vec at, int index)
        {
            var model = problem.Demand[index % problem.Demand.Count];
            return new(at.X, at.Y, model.Weight, model.Addend, metric: model.Metric);
        }
    }

    public Problem AddTo(Problem drawn)
    {
        Problem problem = drawn with { Barriers = [.. drawn.Barriers, .. Divider(drawn.Demand[0].At)] };
        BruteForce ground = new(problem);
        known.AddRange(problem.Barriers.Concat(problem.Enclosure).SelectMany(PointsOn));
        known.AddRange(problem.Demand.Select(point => (Vec)point.At));
        int roads = random.Next(4);
        problem = problem with
        {
            Roads = Some(roads, Road),
            Crossings = Some(random.Next(roads == 0 ? 1 : 0, 4), () => Gate(problem) ?? Crossing(ground)),
            RoadSpacing = Chance(0.1) ? 2.3 : null,
            GroundPace = Chance(0.2) ? Pick(0.012, 4.0) : 1,
        };
        Vec[] places = [drawn.Demand[0].At, .. Some(3 * recipe.Demand, Place)];
        problem = WithDemandAt(problem, places, random.Next(2, recipe.Demand + 1));

        // If no site is permitted where all demand arrives, the engine moves some demand to where one is.
        BruteForce twin = new(problem);
        bool hasSite = Scan.Lattice(twin.Extent, 1).Any(at => twin.Sides(at) == 1 && twin.Value(at) is not null);
        return hasSite ? problem : problem with { Forbidden = [], Within = [] };
    }

    private static T[] Some<T>(int count, Func<T> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];

    private bool Chance(double p) => random.NextDouble() < p;

    private T Pick<T>(params List<T> choices) => choices[random.Next(choices.Count)];

    private double Number(int low, int high) =>
        recipe.Real ? low + (random.NextDouble() * (high - low)) : random.Next(low, high + 1);

    private Vec Anywhere() => new(Number(-2, recipe.Size + 2), Number(-2, recipe.Size + 2));

    private Vec Place() => Chance(0.4) ? Pick(known) : Anywhere();

    private Vec Nudge(double size) => Vec.Degrees(360 * random.NextDouble()) * (size * (0.5 + random.NextDouble()));

    private double Pace() => Pick(0.01, 0.1, 0.25, 0.25, 0.5, 0.5, 0.9, 1, 1, 1.5, 40);

    private double Toll() => Pick(0, 0, 0, 0, 0.5, 1, 3, 1e3, 1e6);

    /// <summary>Sometimes a river or a closed fence, which keeps off the given place.</summary>
    private Shape[] Divider(Vec spared)
    {
        Vec start = Anywhere(), along = Vec.Degrees(recipe.Real ? Number(0, 360) : 90 * random.Next(4));
        Vec[] square = [default, along, along + along.Left, along.Left, default];
        var fence = Line(square.Select(corner => start + (corner * 4)));
        return random.Next(4) switch
        {
            0 when Math.Abs(along.Cross(spared - start)) > 0.1 => [new EndlessWall(start, start + along, [])],
            1 when fence.Distance(new Point(spared.X, spared.Y)) > 0.1 => [new Outline(fence)],
            _ => [],
        };
    }

    /// <summary>Real coordinates give only vertices, because rounding would take other points off the shape.</summary>
    private IEnumerable<Vec> PointsOn(Shape shape) => shape switch
    {
        Outline { Geometry.Coordinates: var path } when recipe.Real => path.Select(c => (Vec)c),
        Outline { Geometry.Coordinates: var path } =>
            path.Zip(path.Skip(1)).SelectMany(edge => new Vec[] { edge.First, ((Vec)edge.First + edge.Second) / 2 }),
        EndlessWall wall => wall.Passages.Concat(recipe.Real ? [] : [wall.First, wall.Second]).Select(p => (Vec)p),
        Circle disc when !recipe.Real =>
            Enumerable.Range(0, 4).Select(k => disc.Center + (Vec.Degrees(90 * k) * disc.Radius)),
        _ => [],
    };

    private Vec[] Path(int count)
    {
        Vec[] path = Some(count, Place);
        return path[0].To(path[^1]) == 0 && count == 2 ? Path(count) : path;
    }

    private Link Road()
    {
        Vec[] path = Path(random.Next(2, 6));
        known.AddRange([.. path, .. path]);
        return new(Line(path), Pace(), oneWay: Chance(0.3));
    }

    /// <summary>An end in a barrier is taken off the grid, so that it has one nearest free place.</summary>
    private Link Crossing(BruteForce ground)
    {
        Vec[] path = Path(Pick(2, 2, 3));
        Vec End(Vec at) => ground.Sides(at) > 0 ? at : at + Nudge(0.2);
        (path[0], path[^1]) = (End(path[0]), End(path[^1]));
        known.AddRange(path);
        return new(Line(path), Pace(), Toll(), oneWay: Chance(0.3));
    }

    private Link? Gate(Problem problem)
    {
        List<(Vec, Vec)> edges = [.. problem.Barriers.SelectMany<Shape, (Vec, Vec)>(shape => shape switch
        {
            Outline { Geometry: LineString { Coordinates: var path } } =>
                path.Zip(path.Skip(1), (a, b) => ((Vec)a, (Vec)b)),
            EndlessWall wall => [(wall.First, wall.Second)],
            _ => [],
        })];
        if (edges.Count == 0 || Chance(0.6))
        {
            return null;
        }

        var (from, to) = Pick(edges);
        Vec at = from + ((to - from) * Pick(0, 0.25, 0.5)) + Nudge(Pick(0, 0, 0.03));
        return new(new Point(at.X, at.Y), toll: Toll());
    }
}
