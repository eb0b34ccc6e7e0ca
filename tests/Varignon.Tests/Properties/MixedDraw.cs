using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Draws a small problem on a grid, and mixes into it the features that are hard together.</summary>
internal sealed class MixedDraw(Random random)
{
    private const int Size = 8;

    /// <summary>Polygons of many sides make a problem ten times as dear to solve, so only this share is kept.</summary>
    private const double DearShare = 0.08;

    public static Problem Draw(int seed)
    {
        MixedDraw draw = new(new Random(seed));
        while (true)
        {
            Problem problem = draw.Problem();
            bool isDear = IsApproximate(problem) || problem.Enclosure.OfType<Circle>().Any();
            if (!isDear || draw.Chance(DearShare))
            {
                return problem;
            }
        }
    }

    /// <summary>Whether travel goes round polygons that stand in for curves, and that do not turn with them.</summary>
    public static bool IsApproximate(Problem problem)
    {
        bool isEuclidean = problem.Demand.All(d => (d.Metric ?? problem.Metric).P == 2);
        return problem.Clearance > 0
            || (!isEuclidean && problem.Barriers.OfType<Circle>().Any())
            || (problem.Enclosure.Count > 1 && problem.Enclosure.OfType<Circle>().Any());
    }

    /// <summary>A box, a triangle or a disc on the grid, with a corner or its centre near a place.</summary>
    public Shape Region(Vec near)
    {
        Vec at = near + Step(2), first = Step(8), second = Step(8);
        return random.Next(4) switch
        {
            0 => new Circle(at, random.Next(1, 7)),
            1 when first.X * first.Y != 0 => Area(at, at + new Vec(first.X, 0), at + first, at + new Vec(0, first.Y)),
            _ when first.Cross(second) != 0 => Area(at - first, at + first, at + second),
            _ => Region(near),
        };
    }

    /// <summary>
    /// The problem with one more allowed or forbidden region, often near the edge of a round barrier.
    /// </summary>
    public Problem Limited(Problem problem)
    {
        Circle[] discs = [.. problem.Barriers.OfType<Circle>()];
        Vec near = discs.Length > 0 && Chance(0.7) ? Rim(Pick(discs)) : Anywhere();
        return Limited(problem, near);
    }

    /// <summary>A wall, a triangle or a disc of about unit size, from a thousand to a trillion units away.</summary>
    public Shape Stray()
    {
        Vec at = new Vec(1, Pick(0, 1, -0.5)).Turned(Axis()) * Math.Pow(10, random.Next(3, 13));
        return random.Next(3) switch
        {
            0 => Wall(at, at + new Vec(0, 1)),
            1 => Area(at, at + new Vec(2, 0), at + new Vec(0, 1)),
            _ => new Circle(at, 1),
        };
    }

    /// <summary>A move to coordinates of UTM size, or a change of scale, with any turn if that is allowed.</summary>
    public Similarity Change(bool turnsFreely)
    {
        Vec turn = !turnsFreely ? Axis() : Chance(0.3) ? new(0.6, 0.8) : Vec.Degrees(360 * random.NextDouble());
        return Chance(0.7)
            ? new(turn * Pick(1, 10, 250), new(500_000 + random.Next(1000), Pick(4_100_000, 5_432_109.87)))
            : new(turn * Pick(1e-4, 1, 3e4));
    }

    public Vec Anywhere() => new(random.Next(-1, Size + 2), random.Next(-1, Size + 2));

    private static Outline Wall(params Vec[] path) => new(new LineString([.. path.Select(p => p.Coordinate())]));

    private static Outline Area(params Vec[] corners) => new(new Polygon(Ring(corners)));

    private static LinearRing Ring(params Vec[] corners) =>
        new([.. corners.Append(corners[0]).Select(p => p.Coordinate())]);

    private static Problem With(Problem problem, Func<Demand, int, Demand> change) =>
        problem with { Demand = [.. problem.Demand.Select(change)] };

    private Problem Problem()
    {
        bool joined = Chance(0.3), negative = Chance(0.1);
        Recipe recipe = new()
        {
            Circles = !joined && Chance(0.25),
            Real = !joined && Chance(0.1),
            Metric = joined ? Metric.L2 : null,
            Negative = negative,
            Barriers = joined ? 1 : 3,
            Demand = 5,
            Size = Size,
        };
        Problem problem = new ProblemDraw(random, recipe).Problem();
        problem = joined ? Joined(problem) : problem;
        (double Chance, Func<Problem, Problem> Mix)[] features =
        [
            (0.1, Enclosed),
            (0.08, WithSmallCircle),
            (0.25, WithClearance),
            (0.15, WithStranded),
            (0.06, WithDistantPoint),
            (0.05, WithMixedWeights),
            (0.04, NearlyL1),
            (negative ? 0.05 : 0, NearlyBalanced),
            (negative ? 0 : 0.12, WithExisting),
        ];
        return features.Aggregate(problem, (mixed, feature) => Chance(feature.Chance) ? feature.Mix(mixed) : mixed);
    }

    private Problem Limited(Problem problem, Vec near) => Chance(0.5)
        ? problem with { Within = [.. problem.Within, Region(near)] }
        : problem with { Forbidden = [.. problem.Forbidden, Region(near)] };

    /// <summary>A hooked wall or a thin hooked polygon that starts on a circle, and limits near that joint.</summary>
    private Problem Joined(Problem problem)
    {
        Vec joint = Anywhere(), outwards = Axis(), along = outwards.Left * Pick(1, -1);
        double radius = Pick(1, 2, 2.5, 3), reach = random.Next(3, 8), rise = random.Next(1, 4);
        Vec At(double x, double y) => joint + (along * x) + (outwards * y);
        Vec tip = At(random.Next(-1, 3), rise + random.Next(2, 6));
        Outline hook = Chance(0.5)
            ? Wall(joint, At(reach, rise), tip)
            : Area(joint, At(reach + 0.25, rise), tip, At(reach, rise));
        Circle disc = new(joint - (outwards * (radius - Pick(0, 0, 0, 0.5))), radius);
        problem = problem with { Barriers = [.. problem.Barriers.Where(_ => Chance(0.3)), hook, disc] };
        for (int count = random.Next(3); count > 0; count--)
        {
            problem = Limited(problem, joint);
        }

        // Points in the disc would be stranded, and the twin could not check the problem.
        Vec Outside(Vec at) => at.To(disc.Center) < radius ? At(reach + 1, random.Next(-2, 5)) : at;
        return With(problem, (d, _) => Outside(d.At) is var at ? new(at.X, at.Y, d.Weight, d.Addend) : d);
    }

    /// <summary>A round hall, a hall with two holes, or a hall with a round bay.</summary>
    private Problem Enclosed(Problem problem)
    {
        Vec hole = new(random.Next(4), random.Next(6));
        LinearRing shell = Ring(new(-2, -2), new(11, -2), new(11, 11), new(-2, 11));
        LinearRing[] holes =
        [
            Ring(hole, hole + new Vec(2, 0), hole + new Vec(2, 2)),
            Ring(hole + new Vec(2, 2), hole + new Vec(4, 2), hole + new Vec(4, 3), hole + new Vec(2, 3)),
        ];
        return problem with
        {
            Enclosure = random.Next(5) switch
            {
                < 3 => [new Outline(new Polygon(shell, holes))],
                3 => [new Outline(new Polygon(shell)), new Circle(Anywhere(), Pick(1.25, 4, 6))],
                _ => [new Circle(new Vec(4, 4) + Step(1), Pick(5, 7, 10))],
            },
        };
    }

    private Problem WithSmallCircle(Problem problem) =>
        problem with { Barriers = [.. problem.Barriers, new Circle(Anywhere(), Pick(0.1, 0.03, 0.01))] };

    private Problem WithClearance(Problem problem) => problem with
    {
        Barriers = [.. problem.Barriers.Where(barrier => barrier is not EndlessWall)],
        Clearance = Pick(0.01, 0.25, 0.5),
    };

    /// <summary>One more point, in a barrier or walled in. It may outweigh all the others.</summary>
    private Problem WithStranded(Problem problem)
    {
        Vec at = Anywhere();
        Vec[] box = [at + new Vec(-1, -1), at + new Vec(2, -1), at + new Vec(2, 1.5), at + new Vec(-1, 1.5)];
        return problem with
        {
            Demand = [.. problem.Demand, new(at.X + 0.25, at.Y, Pick(1, 3, 20))],
            Barriers = [.. problem.Barriers, Chance(0.5) ? Area(box) : Wall([.. box, box[0]])],
            Stranded = Pick(Stranded.Move, Stranded.Move, Stranded.Drop),
        };
    }

    private Problem WithDistantPoint(Problem problem)
    {
        Vec at = Anywhere() + (Axis() * Pick(1e2, 1e4, 1e6));
        return problem with { Demand = [.. problem.Demand, new(at.X, at.Y)] };
    }

    private Problem WithMixedWeights(Problem problem) =>
        With(problem, (d, _) => new(d.At.X, d.At.Y, d.Weight * Pick(1e-3, 1, 1e3), d.Addend, metric: d.Metric));

    private Problem NearlyL1(Problem problem)
    {
        var metric = Metric.Lp(Pick(1.01, 1.05, 1.1));
        return Chance(0.5)
            ? problem with { Metric = metric }
            : With(problem, (d, k) => new(d.At.X, d.At.Y, d.Weight, d.Addend, metric: k == 0 ? metric : d.Metric));
    }

    /// <summary>Weights that sum to a little over 0, with no allowed region to hold the site.</summary>
    private Problem NearlyBalanced(Problem problem)
    {
        double first = Pick(0.1, 1e-2, 1e-3) - problem.Demand.Skip(1).Sum(d => d.Weight);
        problem = With(problem, (d, k) => new(d.At.X, d.At.Y, k == 0 ? first : d.Weight, d.Addend));
        return problem with
        {
            Objective = Objective.Median,
            Within = [],
            Barriers = [.. problem.Barriers.Where(barrier => barrier is not EndlessWall)],
        };
    }

    /// <summary>Existing sites stand in the free space, so that none is refused.</summary>
    private Problem WithExisting(Problem problem)
    {
        Position[] places = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => (Position)Anywhere())];
        var stays = Solver.Distances(
            [.. places.Select(at => (at, at))],
            problem.Barriers,
            problem.Enclosure,
            problem.Metric,
            problem.Clearance,
            Check.Options);
        return problem with { Existing = [.. places.Where((_, k) => stays.Values[k] is not null)] };
    }

    private Vec Rim(Circle disc) => disc.Center + (Axis() * disc.Radius);

    private Vec Axis() => Vec.Degrees(90 * random.Next(4));

    private Vec Step(int most) => new(random.Next(-most, most + 1), random.Next(-most, most + 1));

    private bool Chance(double p) => random.NextDouble() < p;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
