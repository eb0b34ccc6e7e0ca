using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Turns a small problem for one site into a question about several. Nothing is put into a barrier.</summary>
internal sealed class PlanDraw(Random random)
{
    /// <summary>Too many for the solver to try every choice of three.</summary>
    public const int ManyCandidates = 70;

    /// <summary>The twin's work triples with each point.</summary>
    private const int MostPoints = 7;

    public static Demand Weighted(Demand point, double weight, double addend) =>
        new(point.At.X, point.At.Y, weight, addend, metric: point.Metric) { Load = point.Load };

    /// <summary>Draws until the twin knows the rules of the problem: no tie decides where demand crosses.</summary>
    public static Partitions Unambiguous(Func<Problem> draw, out Problem problem)
    {
        while (true)
        {
            Partitions twin = new(problem = draw());
            if (IsKnown(problem, twin))
            {
                return twin;
            }
        }
    }

    /// <summary>Whether the twin can price a problem. It does not move cut-off demand to a single site.</summary>
    public static bool IsKnown(Problem problem, Partitions twin)
    {
        bool isAlone = !problem.ChoosesCount && problem.Facilities + problem.Existing.Count == 1;
        bool isMoved = isAlone && twin.Distances.HasCutOffDemand && !problem.AsksForCoverage;
        return !twin.Distances.IsAmbiguous && !isMoved;
    }

    public bool Chance(double p) => random.NextDouble() < p;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>Sometimes adds an island, a point on another, zero weights and existing sites.</summary>
    public Problem Mixed(Problem problem)
    {
        problem = Chance(0.4) ? WithIsland(problem) : problem;
        List<Demand> demand = [.. problem.Demand];
        if (Chance(0.2))
        {
            demand.Add(Weighted(Pick(demand), random.Next(1, 4), 0));
        }

        double zeros = Chance(0.2) ? 0.3 : 0;
        Demand AtTimesWeightless(Demand point) => Chance(zeros) ? Weighted(point, 0, point.Addend) : point;
        problem = problem with { Demand = [.. demand.TakeLast(MostPoints).Select(AtTimesWeightless)] };
        return problem with { Existing = Places(problem, Pick(0, 0, 0, 1, 1, 2)) };
    }

    /// <summary>Gives a number of sites, which the candidates suffice for.</summary>
    public Problem WithCount(Problem problem, int least = 1)
    {
        int most = problem.Candidates.Count > 0 ? Math.Min(3, problem.Candidates.Count) : 3;
        return problem with { Facilities = random.Next(Math.Min(least, most), most + 1) };
    }

    public Problem WithCandidates(Problem problem, int count)
    {
        List<Position> places = [.. Places(problem, count)];
        if (Chance(0.2))
        {
            places.Add(Pick(places));
        }

        return problem with { Candidates = [.. places.Select(at => new Candidate(at))] };
    }

    /// <summary>Asks for coverage. A range that touches lets one site only just reach some points.</summary>
    public Problem WithCoverage(Problem problem, Objective objective, bool mayTouch)
    {
        problem = problem with
        {
            Objective = objective,
            Demand = [.. problem.Demand.Select(point => Weighted(point, point.Weight, 0))],
        };
        int Point() => 1 << random.Next(problem.Demand.Count);
        bool touches = mayTouch && Chance(0.5);
        double touching = touches ? new Partitions(problem).Radius(Point() | Point() | Point()) : 0;
        double total = problem.Demand.Sum(point => point.Weight);
        double exactShare = total > 0 ? problem.Demand.Sum(point => Chance(0.7) ? point.Weight : 0) / total : 0;
        return problem with
        {
            Range = touching is > 1e-6 and < double.PositiveInfinity ? touching : Amount(0.5, 5),
            Share = objective == Objective.Fewest ? Pick(1, 1, 0.95, 0.8, 0.5, exactShare, random.NextDouble()) : 1,
        };
    }

    public Problem WithSiteCosts(Problem problem)
    {
        double most = Pick(3, 10, 40), own = Pick(0, 0.7);
        Candidate Priced(Candidate site) => new(site.At, null, Chance(own) ? Amount(0, most) : null, site.Capacity);
        return problem with
        {
            Objective = Objective.Median,
            SiteCost = Amount(0, most),
            Candidates = [.. problem.Candidates.Select(Priced)],
        };
    }

    /// <summary>Adds capacities that together are near the total load, and at times under it.</summary>
    public Problem WithCapacities(Problem problem)
    {
        double unit = Pick(1, 1, 0.1, Math.PI / 3), ownLoads = Pick(0, 0.5, 1), ownCapacities = Pick(0, 0.6);
        Demand[] demand = [.. problem.Demand.Select(point =>
            point with { Load = Chance(ownLoads) ? unit * random.Next(6) : null })];
        double[] loads = [.. demand.Select(point => point.Load ?? point.Weight)];
        int sites = (problem.ChoosesCount ? 2 : problem.Facilities) + problem.Existing.Count;
        double usual = Math.Max(loads.Max(), loads.Sum() / sites);
        double Capacity() => Chance(0.2)
            ? Pick(loads) + Pick(loads) + Pick(loads)
            : unit * Math.Round(usual * (0.9 + (0.6 * random.NextDouble())) / unit);
        double? Own() => Chance(ownCapacities) ? Capacity() : null;
        problem = problem with
        {
            Objective = Objective.Median,
            Demand = demand,
            Candidates = [.. problem.Candidates.Select(site => new Candidate(site.At, null, site.Cost, Own()))],
            ExistingCapacities = [.. problem.Existing.Select(_ => Own())],
        };
        return problem.HasCapacities && Chance(0.4) ? problem : problem with { Capacity = Capacity() };
    }

    /// <summary>A number in a range, which is mostly a multiple of a half.</summary>
    private double Amount(double least, double most)
    {
        double amount = least + (random.NextDouble() * (most - least));
        return Chance(0.7) ? Math.Round(2 * amount) / 2 : amount;
    }

    /// <summary>Free places: demand points, corners, and points of the grid, which are often on walls.</summary>
    private Position[] Places(Problem problem, int count)
    {
        BruteForce twin = new(problem);
        Vec[] grid = [.. Scan.Lattice(twin.Extent, 1)], corners = [.. twin.Corners];
        var places = Enumerable.InfiniteSequence(0, 1).Select(_ => Chance(0.3) ? Pick(corners) : Pick(grid));
        return [.. places.Where(at => twin.Sides(at) > 0).Take(count).Select(at => (Position)at)];
    }

    /// <summary>Adds a room to the enclosure, a closed wall or a moat, with some demand inside.</summary>
    private Problem WithIsland(Problem problem)
    {
        bool isWalled = Chance(0.4);
        Vec low = new(isWalled ? random.Next(10) : random.Next(12, 14), random.Next(8));
        Vec size = new(random.Next(2, 5), random.Next(2, 5));
        LinearRing Ring(double margin) =>
            ((Polygon)GeometryFactory.Default.ToGeometry(Box(low, size, margin))).Shell;
        Problem parted = isWalled ? With(new LineString(Ring(0).Coordinates))
            : problem.Enclosure.Count > 0
                ? problem with { Enclosure = [.. problem.Enclosure, new Outline(new Polygon(Ring(0)))] }
            : With(new Polygon(Ring(1), [Ring(0)]));

        // Eighths make it rare that two edges are equally near.
        Vec Inside() => low + (new Vec(random.Next(8 * (int)size.X), random.Next(8 * (int)size.Y)) / 8);
        var islanders = Enumerable.Range(0, random.Next(1, 4)).Select(_ => Inside())
            .Select(at => new Demand(at.X, at.Y, random.Next(1, 5)));
        BruteForce twin = new(parted);
        Demand[] free = [.. problem.Demand.Concat(islanders).Where(point => twin.Sides(point.At) > 0)];
        return free.Length > 0 ? parted with { Demand = free } : problem;

        Problem With(Geometry barrier) => problem with { Barriers = [.. problem.Barriers, new Outline(barrier)] };

        static Envelope Box(Vec low, Vec size, double margin) =>
            new(low.X - margin, low.X + size.X + margin, low.Y - margin, low.Y + size.Y + margin);
    }
}
