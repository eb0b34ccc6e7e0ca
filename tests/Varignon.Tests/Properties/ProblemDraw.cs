using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Draws a small random problem in which shapes often touch, and no demand is stranded.</summary>
internal sealed class ProblemDraw(Random random, Recipe recipe)
{
    /// <summary>Corners and boundary points so far, which later shapes and the demand like to reuse.</summary>
    private readonly List<Vec> boundaryPoints = [];

    private bool AllowsCircles => !recipe.Polyhedral && !recipe.AxisParallel;

    public Problem Problem()
    {
        while (true)
        {
            boundaryPoints.Clear();
            bool isEuclidean = (recipe.Metric ?? Metric.L2).Equals(Metric.L2);
            bool circles = recipe.Circles || (AllowsCircles && isEuclidean && Chance(0.1));
            var fixedMetric = circles ? Metric.L2 : recipe.Metric;
            List<Shape> barriers = [.. Some(circles ? 0 : 1, recipe.Barriers - (circles ? 2 : 0), Barrier)];
            for (int k = circles ? random.Next(1, 4) : 0; k > 0; k--)
            {
                barriers.Add(TouchingDisc(barriers));
            }

            var problem = new Problem([new(0, 0)])
            {
                Objective = Pick(Objective.Median, Objective.Center),
                Metric = fixedMetric ?? AnyMetric(),
                Barriers = barriers,
                Enclosure = Chance(0.2) ? Hall() : [],
                Forbidden = Chance(0.35) ? Some(1, 3, () => Region(5)) : [],
                Within = Within(),
                Facility = recipe.Facility ? Facility() : null,
            };
            if (Places(problem) is { Length: > 0 } places)
            {
                return WithDemand(problem, places, mixesMetrics: fixedMetric is null);
            }
        }
    }

    private static LinearRing Ring(IEnumerable<Vec> corners) =>
        new([.. corners.Append(corners.First()).Select(c => c.Coordinate())]);

    private static Vec[] Box(double left, double low, double right, double high) =>
        [new(left, low), new(right, low), new(right, high), new(left, high)];

    private static Vec[] LShape(double w, double h, double x, double y) =>
        [new(0, 0), new(w, 0), new(w, y), new(x, y), new(x, h), new(0, h)];

    private Problem WithDemand(Problem problem, Vec[] places, bool mixesMetrics)
    {
        bool hasAddends = Chance(0.3), hasOwnMetrics = mixesMetrics && Chance(0.25);
        return problem with
        {
            Demand = [.. places.Select(DemandAt)],
            Criteria = Some(recipe.Criteria, recipe.Criteria, AnyCriterion),
        };

        Demand DemandAt(Vec at, int index) => new(
            at.X,
            at.Y,
            Weight(index),
            addend: hasAddends ? Number(0, 6) : 0,
            metric: hasOwnMetrics && Chance(0.7) ? AnyMetric() : null);

        Criterion AnyCriterion() => new(
            places.Select((_, index) => Weight(index)),
            Pick(Objective.Median, Objective.Center),
            mixesMetrics && Chance(0.3) ? AnyMetric() : null);
    }

    private Shape[] Within()
    {
        bool isLimited = recipe.Negative || Chance(recipe.Facility ? 0.5 : 0.25);
        if (!isLimited)
        {
            return [];
        }

        return recipe.Facility ? Hall() : Some(1, 2, () => Region(recipe.Size));
    }

    private bool Chance(double p) => random.NextDouble() < p;

    private T Pick<T>(params List<T> choices) => choices[random.Next(choices.Count)];

    private T[] Some<T>(int least, int most, Func<T> draw)
    {
        int count = random.Next(least, Math.Max(least, most) + 1);
        return [.. Enumerable.Range(0, count).Select(_ => draw())];
    }

    private double Number(int low, int high) =>
        recipe.Real ? low + (random.NextDouble() * (high - low)) : random.Next(low, high + 1);

    /// <summary>The first point's weight is never zero, so that its region is the main one.</summary>
    private double Weight(int index) =>
        !recipe.Negative ? Number(1, 4) : index == 0 ? Number(1, 4) * Pick(1, -1) : Number(-3, 4);

    private Vec Anywhere(int margin = 0) =>
        new(Number(-margin, recipe.Size + margin), Number(-margin, recipe.Size + margin));

    /// <summary>On a grid, a shape often starts at a whole point of an earlier one.</summary>
    private Vec Start()
    {
        if (recipe.Real || boundaryPoints.Count == 0 || !Chance(0.3))
        {
            return Anywhere();
        }

        Vec earlier = Pick(boundaryPoints);
        return double.IsInteger(earlier.X) && double.IsInteger(earlier.Y) ? earlier : Anywhere();
    }

    private Vec Axis() => Vec.Degrees(90 * random.Next(4));

    private Vec Step(int most)
    {
        bool alongAxis = recipe.AxisParallel || (!recipe.Real && Chance(0.4));
        Vec step = alongAxis ? Axis() * Number(1, most) : new(Number(-most, most), Number(-most, most));
        return step.Length >= 1 ? step : Step(most);
    }

    private Metric AnyMetric() => random.Next(recipe.Polyhedral ? 4 : 8) switch
    {
        0 or 1 => Metric.L1,
        2 => Metric.LInfinity,
        3 => Ball(),
        4 => Metric.Lp(Pick(1.2, 1.5, 3, 6)),
        _ => Metric.L2,
    };

    private Metric Ball()
    {
        var hull = new MultiPoint(Some(3, 6, () => new Point(Number(-3, 3), Number(-3, 3)))).ConvexHull();
        return hull is Polygon ball && ball.Contains(new Point(0, 0)) && ball.Shell.Distance(new Point(0, 0)) > 0.4
            ? Metric.Ball(ball.Coordinates.Skip(1).Select(c => new Position(c.X, c.Y)))
            : Ball();
    }

    private Shape Barrier() => random.Next(10) switch
    {
        < 6 => new Outline(Polygon(4, Start())),
        < 9 => Wall(),
        _ => EndlessWall(),
    };

    private Shape Region(int most) => AllowsCircles && Chance(0.3)
        ? Disc(Start(), Number(1, most / 2 + 1))
        : new Outline(Polygon(most, Start()));

    /// <summary>A rectangle, an L, a frame with a hole, a triangle or any quadrilateral, wound either way.</summary>
    private Polygon Polygon(int most, Vec start, bool holes = true)
    {
        double w = Number(1, most), h = Number(1, most);
        Vec[][] rings = random.Next(recipe.AxisParallel ? 5 : 9) switch
        {
            2 or 3 => [LShape(w + 1, h + 1, Number(1, (int)w), Number(1, (int)h))],
            4 when holes => [Box(0, 0, w + 2, h + 2), Hole(w + 1, h + 1)],
            5 or 6 or 7 => [[default, Step(most), Step(most)]],
            8 => [[default, Step(most), Step(most), Step(most)]],
            _ => [Box(0, 0, w, h)],
        };
        Vec turn = recipe.Real && !recipe.AxisParallel ? Vec.Degrees(Number(0, 360)) : Axis();
        bool reversed = Chance(0.5);
        Vec Place(Vec corner) => start + corner.Turned(turn);
        var wound = rings.Select(ring => reversed ? Enumerable.Reverse(ring) : ring);
        LinearRing[] placed = [.. wound.Select(ring => Ring(ring.Select(Place)))];
        var polygon = new Polygon(placed[0], placed[1..]);
        if (!polygon.IsValid || polygon.Area < 0.5)
        {
            return Polygon(most, start, holes);
        }

        Array.ForEach(placed, AddBoundaryPoints);
        return polygon;
    }

    /// <summary>A box, or on a grid sometimes a triangle that touches the shell.</summary>
    private Vec[] Hole(double right, double high) => recipe.AxisParallel || recipe.Real || Chance(0.6)
        ? Box(1, 1, right, high)
        : [new(1, 0), new(right, high), new(1, high)];

    private Outline Wall()
    {
        Vec at = Start();
        var wall = new LineString([at.Coordinate(), .. Some(1, 3, () => (at += Step(4)).Coordinate())]);
        AddBoundaryPoints(wall);
        return new(wall);
    }

    private EndlessWall EndlessWall()
    {
        Vec start = Start(), step = recipe.AxisParallel || Chance(0.5) ? Axis() : Step(2);
        double[] positions = Some(Chance(0.1) ? 0 : 1, 3, () => Number(-4, 4));
        Vec[] passages = [.. positions.Distinct().Select(t => start + (step * t))];
        boundaryPoints.AddRange(recipe.Real ? passages : [.. passages, start, start + step, start - (step * 2)]);
        return new(start, start + step, passages.Select(p => (Position)p));
    }

    private Circle Disc(Vec center, double radius)
    {
        var axisPoints = Enumerable.Range(0, 4).Select(k => center + (Vec.Degrees(90 * k) * radius));
        boundaryPoints.AddRange(recipe.Real ? [] : axisPoints);
        return new(center, radius);
    }

    /// <summary>On a grid, often tangent to an earlier circle, or through a corner or an edge's point.</summary>
    private Circle TouchingDisc(List<Shape> earlier)
    {
        double radius = Number(1, 3);
        if (!recipe.Real && earlier.LastOrDefault() is Circle last && Chance(0.4))
        {
            double apart = last.Radius + radius;
            Vec offset = apart == 5 ? new Vec(3, 4).Turned(Axis()) : Axis() * apart;
            return Disc(last.Center + offset, radius);
        }

        return Disc(Start() + (Axis() * radius), radius);
    }

    /// <summary>
    /// Most of the grid: a box, an L, a box with a pillar, a slanted room, or, on a grid, two rooms that share an
    /// edge.
    /// </summary>
    private Shape[] Hall()
    {
        int size = recipe.Size;
        double w = Number(size - 1, size + 2), h = Number(size - 1, size + 2);
        double x = Number(3, size - 2), y = Number(3, size - 2);
        Polygon[] rooms = random.Next(recipe.AxisParallel ? 4 : 5) switch
        {
            0 => [new(Ring(Box(-1, -1, w, h)))],
            1 => [new(Ring(LShape(w, h, x, y)))],
            2 => [new(Ring(Box(0, 0, w, h)), [Ring(Box(2, 2, x, y))])],
            3 when recipe.Real => [new(Ring(Box(0, 0, w, y)))],
            3 => [new(Ring(Box(0, 0, x, h))), new(Ring(Box(x, 1, w, y)))],
            _ => [new(Ring([new(-2, 0), new(w, -2), new(w + 1, h), new(x, y), new(0, h + 1)]))],
        };
        Array.ForEach(rooms, room => AddBoundaryPoints(room.Shell));
        return [.. rooms.Select(room => new Outline(room))];
    }

    private Facility Facility()
    {
        int before = boundaryPoints.Count;
        var shape = Polygon(2, default, holes: false);
        boundaryPoints.RemoveRange(before, boundaryPoints.Count - before);
        int k = random.Next(shape.NumPoints - 1);
        Vec corner = shape.Coordinates[k];
        Vec server = Chance(0.5) ? corner : (corner + shape.Coordinates[k + 1]) / 2;
        return new(shape, server, Pick<double[]>([0], [0], [0, 90], [0, 90, 180, 270]));
    }

    /// <summary>Real coordinates add only vertices, because rounding would take a midpoint off its edge.</summary>
    private void AddBoundaryPoints(LineString line)
    {
        Vec[] path = [.. line.Coordinates.Select(c => (Vec)c)];
        boundaryPoints.AddRange(recipe.Real ? path : path.Concat(path.Zip(path.Skip(1), (a, b) => (a + b) / 2)));
    }

    /// <summary>Places that all reach the first one, which has a single side and so lies in a single region.</summary>
    private Vec[] Places(Problem problem)
    {
        double boundaryShare = recipe.Real ? 0.15 : 0.4;
        Vec Place() => boundaryPoints.Count > 0 && Chance(boundaryShare) ? Pick(boundaryPoints) : Anywhere(1);
        Vec[] places = Some(3 * recipe.Demand, 3 * recipe.Demand, Place);
        var twin = new BruteForce(problem with { Demand = [.. places.Select(p => new Demand(p.X, p.Y))] });
        if (twin.Sides(places[0]) != 1)
        {
            return [];
        }

        double[] distances = twin.Distances(places[0]);
        int count = Chance(0.03) ? 1 : random.Next(2, recipe.Demand + 1);
        return [.. places.Where((_, i) => double.IsFinite(distances[i])).Take(count)];
    }
}
