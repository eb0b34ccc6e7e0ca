using NetTopologySuite.Geometries;

namespace Varignon.Benchmarks;

/// <summary>Seeded problems, on a square with sides of about 1,000.</summary>
internal static class Generated
{
    public static Demand[] Scattered(int count)
    {
        Random random = new(1);
        Demand Draw() => new(1000 * random.NextDouble(), 1000 * random.NextDouble(), random.Next(1, 20));
        return [.. Enumerable.Range(0, count).Select(_ => Draw())];
    }

    /// <summary>Square blocks in rows and columns.</summary>
    public static Shape[] Blocks(int across, double step, double side)
    {
        Outline Block(int row, int column) => new(Rectangle(column * step, row * step, side, side));
        return [.. Enumerable.Range(0, across * across).Select(k => Block(k / across, k % across))];
    }

    public static Problem RoundCircle(int count)
    {
        var outside = Scattered(2 * count).Where(p => double.Hypot(p.At.X - 480, p.At.Y - 510) > 200);
        return new(outside.Take(count)) { Barriers = [new Circle(new(480, 510), 200)] };
    }

    public static Problem MixedSigns(int count)
    {
        var demand = Scattered(count).Select((p, k) => new Demand(p.At.X, p.At.Y, k % 3 == 0 ? -p.Weight : p.Weight));
        return new(demand) { Metric = Metric.L1 };
    }

    /// <summary>One criterion weighs the south-west and the other the north-east.</summary>
    public static Problem River()
    {
        Demand[] demand = Scattered(1000);
        var bridges = Enumerable.Range(0, 10).Select(k => new Position(50 + (100 * k), 500));
        Criterion southWest = new(demand.Select(p => p.At.X + p.At.Y < 900 ? 10.0 : 1));
        Criterion northEast = new(demand.Select(p => p.At.X + p.At.Y > 1100 ? 10.0 : 1));
        return new(demand)
        {
            Barriers = [new EndlessWall(new(0, 500), new(1000, 500), bridges)],
            Criteria = [southWest, northEast],
        };
    }

    /// <summary>Departments of many sizes, each with two doors.</summary>
    public static Problem Floor()
    {
        Random random = new(1);
        Room Draw(int k) => new(
            X: (100 * (k % 10)) + random.Next(5, 20),
            Y: (100 * (k / 10)) + random.Next(5, 20),
            Wide: random.Next(40, 76),
            Deep: random.Next(40, 76));
        Demand[] Doors(Room room) =>
        [
            new(room.X + random.Next(room.Wide), room.Y, random.Next(1, 20)),
            new(room.X + room.Wide, room.Y + random.Next(room.Deep), random.Next(1, 20)),
        ];

        Room[] rooms = [.. Enumerable.Range(0, 100).Select(Draw)];
        return new(rooms.SelectMany(Doors))
        {
            Metric = Metric.L1,
            Barriers = [.. rooms.Select(r => new Outline(Rectangle(r.X, r.Y, r.Wide, r.Deep)))],
            Enclosure = [new Outline(Rectangle(0, 0, 1000, 1000))],
            Facility = new(Rectangle(0, 0, 60, 35), new(20, 0), [0, 90, 180, 270]),
        };
    }

    public static Problem Ring()
    {
        static Coordinate At(int k, int of, double radius) =>
            new(radius * Math.Cos(Math.Tau * k / of), radius * Math.Sin(Math.Tau * k / of));
        LinearRing shore = new([.. Enumerable.Range(0, 2001).Select(k => At(k % 2000, 2000, 400))]);
        return new(Enumerable.Range(0, 1000).Select(k => At(k, 1000, 500)).Select(c => new Demand(c.X, c.Y)))
        {
            Barriers = [new Outline(new Polygon(shore))],
        };
    }

    /// <summary>
    /// Walls stay wherever a random walk from cell to cell has not broken through, so there is one way between any
    /// two cells.
    /// </summary>
    public static Problem Maze(int across)
    {
        Random random = new(1);
        HashSet<(int, int)> broken = [];
        HashSet<int> seen = [0];
        for (Stack<int> way = new([0]); way.TryPeek(out int cell);)
        {
            int west = cell % across > 0 ? cell - 1 : -1, east = (cell + 1) % across > 0 ? cell + 1 : -1;
            int[] neighbours = [cell - across, cell + across, west, east];
            int[] next = [.. neighbours.Where(c => c >= 0 && c < across * across && !seen.Contains(c))];
            if (next.Length == 0)
            {
                way.Pop();
                continue;
            }

            int to = next[random.Next(next.Length)];
            broken.Add((Math.Min(cell, to), Math.Max(cell, to)));
            seen.Add(to);
            way.Push(to);
        }

        Shape Wall(int cell, int east) =>
            new Outline(new LineString([Corner(cell, 1, 1), Corner(cell, east, 1 - east)]));
        Coordinate Corner(int cell, int east, int north) =>
            new(1000.0 * ((cell % across) + east) / across, 1000.0 * ((cell / across) + north) / across);

        var eastWalls = seen.Where(cell => !broken.Contains((cell, cell + 1))).Select(cell => Wall(cell, 1));
        var northWalls = seen.Where(cell => !broken.Contains((cell, cell + across))).Select(cell => Wall(cell, 0));
        return new(Scattered(1000))
        {
            Barriers = [.. eastWalls, .. northWalls],
            Enclosure = [new Outline(Rectangle(0, 0, 1000, 1000))],
        };
    }

    public static Problem Forest(int across)
    {
        Random random = new(2);
        double step = 1000.0 / across;
        double Within(int place) => step * (place + 0.35 + (0.3 * random.NextDouble()));
        double Radius() => step * (0.2 + (0.14 * random.NextDouble()));
        Circle Tree(int k) => new(new(Within(k % across), Within(k / across)), Radius());
        return new(Scattered(1000)) { Barriers = [.. Enumerable.Range(0, across * across).Select(Tree)] };
    }

    private static Polygon Rectangle(double x, double y, double wide, double deep) =>
        new(new([new(x, y), new(x + wide, y), new(x + wide, y + deep), new(x, y + deep), new(x, y)]));

    private sealed record Room(int X, int Y, int Wide, int Deep);
}
