using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Rules out triangles by landmark (ALT) bounds.</summary>
/// <remarks>
/// Each shortest-path search gives a landmark that bounds all triangles. Searches go on while they pay.
/// </remarks>
internal sealed class LandmarkPruner(
    Instance instance, Goal goal, Budget budget, PerWorker<BatchShortestPathSearch> batchSearches)
{
    /// <summary>On so few triangles, landmarks pay only by ruling out terms, and only of so many origins.</summary>
    private const int SmallMesh = 96, ManyOrigins = 2000;

    /// <summary>Each gauge takes its own search for each landmark. More than so many to a cost do not pay.</summary>
    private const int MostGauges = 4;

    private const int ProbesPerRound = 4, MostRounds = 24, MostIdleRounds = 2, HalvingsPerRound = 96;

    /// <summary>Near landmarks are considered only once far ones have had so many rounds.</summary>
    private const int RoundsBeforeLocal = 5;

    /// <summary>
    /// Each round halves the triangles that are so many times as large as the mean, once for each number. With
    /// condensed bounds, cells are so much dearer than landmarks that finer triangles pay.
    /// </summary>
    private static readonly double[] UsualHalvings = [1.5], CondensedHalvings = [0.7, 0.7];

    private readonly Triangulation mesh = instance.Space.Mesh;
    private readonly PerWorker<ShortestPathSearch> searches = new(budget.Workers, () => new(instance.Graph));
    private readonly LandmarkSelector selector = new(instance, ProbesPerRound);
    private readonly IObjectiveBounds[] objectives = Array.ConvertAll(instance.Costs, IObjectiveBounds.For);

    /// <summary>The work of one shortest-path search, in rough units of an edge.</summary>
    private readonly double searchWork = instance.Graph.Edges.Items.Length
        + instance.Origins.AccessWork
        + instance.Graph.VisibleWedges.Items.Length
        + (8.0 * instance.Graph.At.Length)
        + instance.Space.Mesh.Count;

    private Landmarks[] landmarks = [];

    public bool HasBounds => landmarks.Length > 0;

    /// <summary>Whether terms are bounded in pools. <see cref="Farthest"/> cannot be asked then.</summary>
    public bool PoolsTerms => Array.Exists(landmarks, own => own.PoolsTerms);

    /// <summary>The candidate triangles that remain, in Hilbert order.</summary>
    public List<CandidateTriangle> Run(Func<double[], bool> discards, Action<double> report)
    {
        List<CandidateTriangle> live = OpenTriangles();
        if (!LandmarksPay(live.Count))
        {
            return live;
        }

        landmarks = [.. instance.Costs.Select(cost => new Landmarks(instance, cost, PooledTerms.Of(cost, instance)))];
        bool isCondensed = Array.TrueForAll(landmarks, own => own.IsCondensed);
        BisectionVertices bisections = new(instance, searches, budget.Workers);
        for (int round = 0, idle = 0; round < MostRounds && idle < MostIdleRounds && live.Count > 0; round++)
        {
            if (round > 0 && goal.HasAnswer && budget.IsSpent())
            {
                break;
            }

            var (sizeBefore, areaBefore) = (TotalSize(live), TotalArea(live));
            Probe(selector.Choose(live, round), live, bisections);
            Raise(live);
            live.RemoveAll(candidate => discards(candidate.Bounds));
            foreach (double large in isCondensed ? CondensedHalvings : UsualHalvings)
            {
                if (HalveLargest(ref live, bisections, HalvingsPerRound, large) is { Count: > 0 } halves)
                {
                    Raise(halves);
                    live.RemoveAll(candidate => discards(candidate.Bounds));
                }
            }

            Report(live);
            if (round >= RoundsBeforeLocal && LocalLandmarksPay(live))
            {
                HalveLargest(ref live, bisections, bisections.Most, large: 0.9);
                LocalLandmarkPruner local = new(instance, goal, budget, landmarks, batchSearches);
                return local.Run(live, discards, Report);
            }

            bool paid = isCondensed ? CondensedRoundPaid(round, areaBefore, live) : RoundPaid(sizeBefore, live);
            idle = paid ? 0 : idle + 1;
        }

        return live;

        void Report(List<CandidateTriangle> candidates) =>
            report(candidates.Aggregate(double.PositiveInfinity, (least, next) => Math.Min(least, next.Bounds[0])));
    }

    /// <summary>For each criterion: the terms that can matter on some triangles.</summary>
    public TermTiles[] ActiveColumns(List<CandidateTriangle> candidates)
    {
        var columns = new TermTiles[instance.Costs.Length];
        for (int q = 0; q < columns.Length; q++)
        {
            Landmarks? own = HasBounds ? landmarks[q] : null;
            int[] terms = objectives[q].ActiveTerms(instance, q, own, candidates, budget.Workers);
            columns[q] = new(instance.Costs[q], terms, instance.Origins);
        }

        return columns;
    }

    /// <summary>For each origin: more than its distance, under one criterion, to any point of some triangles.</summary>
    public double[] Farthest(List<CandidateTriangle> candidates, int criterion) =>
        landmarks[criterion].Farthest(candidates, budget.Workers);

    /// <summary>All triangles that may hold a site, without bounds.</summary>
    public List<CandidateTriangle> OpenTriangles()
    {
        List<int> open = [];
        for (int triangle = 0; triangle < mesh.Count; triangle++)
        {
            if (instance.FeasibleRegion.IsOpen(triangle))
            {
                open.Add(triangle);
            }
        }

        var middles = new Vec[open.Count];
        for (int k = 0; k < middles.Length; k++)
        {
            middles[k] = mesh.Middle(open[k]);
        }

        List<CandidateTriangle> candidates = new(open.Count);
        foreach (int k in HilbertOrder.Order(middles))
        {
            int edge = 3 * open[k];
            var bounds = new double[instance.Costs.Length];
            Array.Fill(bounds, double.NegativeInfinity);
            candidates.Add(new(open[k], VertexAt(edge), VertexAt(edge + 1), VertexAt(edge + 2), bounds, whole: true));
        }

        return candidates;

        LandmarkVertex VertexAt(int edge) => new(mesh.Start(edge), instance.Space.WedgeOf[edge]);
    }

    /// <summary>
    /// How much of the map some triangles take up. Long thin ones count for much, since much can see them.
    /// </summary>
    private static double TotalSize(List<CandidateTriangle> candidates) =>
        candidates.Sum(candidate => candidate.Size);

    private static double TotalArea(List<CandidateTriangle> candidates) =>
        candidates.Sum(candidate => Convex.Area(candidate.Corners));

    private bool LandmarksPay(int triangles)
    {
        bool ruleOutTerms = instance.Origins.Count >= ManyOrigins && Array.TrueForAll(objectives, o => o.RulesOutTerms);
        bool fewGauges = instance.Costs.Sum(cost => cost.Gauges.Length) <= MostGauges * instance.Costs.Length;
        return (triangles > SmallMesh || ruleOutTerms) && goal.Prunes && fewGauges;
    }

    /// <summary>Whether the last round saved more work than it cost.</summary>
    private bool RoundPaid(double sizeBefore, List<CandidateTriangle> live)
    {
        // A triangle that stays costs a share of a search for the corners that see it, and a pass over the demand for
        // each of them, unless most terms are ruled out.
        double demandWork = objectives[0].RulesOutTerms ? 0 : 60.0 * instance.Origins.Count;
        double triangleWork = (0.1 * searchWork) + demandWork;

        // The next round is not expected to repeat a great gain, so at most four times what remains is counted.
        double saved = Math.Min(4, (sizeBefore / TotalSize(live)) - 1) * live.Count * triangleWork;

        // A probe is a search, and about two more for the distances from vertices and for the bounds.
        double spent = 3 * ProbesPerRound * searchWork;
        return saved > spent;
    }

    /// <summary>The same with condensed bounds, where only the area that remains counts.</summary>
    /// <remarks>A maximum keeps its terms active until the area is a small share of the map's.</remarks>
    private bool CondensedRoundPaid(int round, double areaBefore, List<CandidateTriangle> live)
    {
        const int FirstRounds = 4;
        const double ShrunkShare = 0.75, SmallShareOfMap = 1e-4;
        Vec map = instance.Frame.Data.Diagonal;
        double area = TotalArea(live);
        return objectives[0].RulesOutTerms
            ? area > SmallShareOfMap * map.X * map.Y
            : round < FirstRounds || area < ShrunkShare * areaBefore;
    }

    /// <summary>Whether near landmarks pay better than far ones.</summary>
    private bool LocalLandmarksPay(List<CandidateTriangle> live)
    {
        bool searchesAreDear = searchWork > 1e6;
        bool manyCloseTogether = live.Count > 300 && live.Count < mesh.Count / 24;
        bool hasArcs = instance.Space.Circles.Arcs.Count > 0;
        return searchesAreDear && manyCloseTogether && !objectives[0].RulesOutTerms && !hasArcs && !PoolsTerms;
    }

    /// <summary>Raises the bounds, in as many buckets as take about the work of eight searches.</summary>
    private void Raise(List<CandidateTriangle> candidates)
    {
        double bucketWork = landmarks.Max(own => own.Width) * (8.0 + (selector.Count / 4));
        int buckets = (int)Math.Clamp(8 * searchWork / bucketWork, 16, 4096);
        Landmarks.Raise(landmarks, candidates, buckets, budget.Workers);
    }

    /// <summary>
    /// Halves the triangles that are so many times as large as the mean, at most so often, and returns the parts.
    /// </summary>
    private List<CandidateTriangle> HalveLargest(
        ref List<CandidateTriangle> live, BisectionVertices bisections, int most, double large)
    {
        double total = TotalSize(live);
        double small = Math.Max(total / (2 * most), Tolerances.SmallestToHalve * instance.Frame.Radius);
        PriorityQueue<CandidateTriangle, double> largest =
            new(live.Where(candidate => candidate.Size > small).Select(candidate => (candidate, -candidate.Size)));
        Dictionary<CandidateTriangle, CandidateTriangle[]> parts = [];
        double typical = live.Count > HalvingsPerRound / 2 ? large * total / live.Count : 4 * small;
        while (parts.Count < most
            && !bisections.IsFull
            && largest.TryDequeue(out CandidateTriangle? candidate, out _)
            && candidate.Size > typical)
        {
            CandidateTriangle[] halves = candidate.Halve((a, b) => bisections.Between(a, b, candidate.Triangle));
            parts[candidate] = Array.FindAll(halves, half => half.Patches(instance.FeasibleRegion).Count > 0);
            Array.ForEach(parts[candidate], half => largest.Enqueue(half, -half.Size));
        }

        bisections.Measure();
        List<CandidateTriangle> all = new(live.Count + parts.Count), added = [];
        void Add(CandidateTriangle candidate, bool part)
        {
            if (candidate.Size > typical && parts.TryGetValue(candidate, out CandidateTriangle[]? halves))
            {
                Array.ForEach(halves, half => Add(half, true));
                return;
            }

            all.Add(candidate);
            if (part)
            {
                added.Add(candidate);
            }
        }

        live.ForEach(candidate => Add(candidate, false));
        live = all;
        return added;
    }

    private void Probe(List<LocatedPoint> places, List<CandidateTriangle> live, BisectionVertices bisections)
    {
        var wanted = new bool[instance.Space.Wedges.Length];
        foreach (CandidateTriangle candidate in live)
        {
            for (int edge = 3 * candidate.Triangle; edge < (3 * candidate.Triangle) + 3; edge++)
            {
                wanted[instance.Space.WedgeOf[edge]] = true;
            }
        }

        var found = new (Sample? Sample, Landmark[] Marks)[places.Count];
        var evaluations = new SiteEvaluation[places.Count];
        budget.Workers.For(places.Count, (k, worker) =>
        {
            SiteEvaluation evaluation = evaluations[k] = instance.Evaluate(places[k], searches[worker]);
            Dictionary<Gauge, VertexPaths> fromVertices = evaluation.Trees.ToDictionary(
                own => own.Key, own => bisections.Paths(own.Value, wanted, searches[worker]));
            bool allowed = instance.FeasibleRegion.Allows(places[k], instance.Frame.Snap);
            Landmark[] marks = [.. landmarks.Select((own, q) => own.Describe(evaluation.Distances[q], fromVertices))];
            marks = Array.ConvertAll(marks, mark => mark with { Trees = evaluation.Trees });
            found[k] = (allowed ? new(places[k].At, evaluation.Values) : null, marks);
        });
        Array.ForEach(evaluations, selector.Learn);
        foreach (var (sample, marks) in found)
        {
            Landmarks.Add(landmarks, marks);
            if (sample is not null)
            {
                goal.Offer(sample);
            }
        }
    }
}
