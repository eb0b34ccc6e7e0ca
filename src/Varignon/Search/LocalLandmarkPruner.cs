using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>
/// Goes on from a <see cref="LandmarkPruner"/> with many landmarks among the candidate triangles themselves, eight to a
/// search.
/// </summary>
/// <remarks>
/// In a town, ways to a distant landmark take other streets than ways to a triangle, and the bound loses the
/// difference. Near ones lose less.
/// </remarks>
internal sealed class LocalLandmarkPruner(
    Instance instance,
    Goal goal,
    Budget budget,
    Landmarks[] landmarks,
    PerWorker<BatchShortestPathSearch> batchSearches)
{
    private const int ProbesPerRound = 64, MostRounds = 8, FewTriangles = 150, MostBuckets = 800;

    /// <summary>A round that leaves this share of the triangles, or more, is the last.</summary>
    private const double StalledShare = 0.85;

    /// <summary>Multiples of the golden ratio spread evenly, so each round probes another part of each run.</summary>
    private const double GoldenRatio = 0.618;

    /// <summary>
    /// The candidate triangles that remain. Their vertices, and the landmarks' distances from them, are numbered anew.
    /// </summary>
    public List<CandidateTriangle> Run(
        List<CandidateTriangle> candidates, Func<double[], bool> discards, Action<List<CandidateTriangle>> report)
    {
        var (live, vertices) = Renumber(candidates);
        for (int round = 0, before = int.MaxValue; round < MostRounds; round++)
        {
            bool pays = live.Count > FewTriangles && live.Count < StalledShare * before;
            if (!pays || (goal.HasAnswer && budget.IsSpent()))
            {
                break;
            }

            before = live.Count;
            List<LocatedPoint> places = [];
            foreach (List<CandidateTriangle> run in CandidateTriangle.Runs(live, ProbesPerRound))
            {
                CandidateTriangle candidate = run[(int)(GoldenRatio * (round + 1) % 1 * run.Count)];
                if (BisectionVertices.PlaceOf(instance, candidate.Middle, candidate.Triangle) is { } place)
                {
                    places.Add(place);
                }
            }

            var probes = budget.Workers.Ranges(places.Count, Lanes.Count, (from, to, worker) =>
                Probe(places[from..to], vertices, new(instance.Graph, batchSearches[worker])));
            foreach (var (sample, marks) in probes.SelectMany(found => found))
            {
                Landmarks.Add(landmarks, marks);
                if (sample is not null)
                {
                    goal.Offer(sample);
                }
            }

            Landmarks.Raise(landmarks, live, MostBuckets, budget.Workers);
            live.RemoveAll(candidate => discards(candidate.Bounds));
            report(live);
        }

        return live;
    }

    private (List<CandidateTriangle> Triangles, Origins Vertices) Renumber(List<CandidateTriangle> candidates)
    {
        Dictionary<int, int> numbers = [];
        List<int> old = [];
        CsrArray<LocatedPoint>.Batch places = new();
        LandmarkVertex Number(LandmarkVertex vertex, int triangle)
        {
            if (numbers.TryAdd(vertex.Number, old.Count))
            {
                old.Add(vertex.Number);
                if (BisectionVertices.PlaceOf(instance, vertex.At, triangle) is { } place)
                {
                    places.Items.Add(place);
                }

                places.EndRow();
            }

            return vertex with { Number = numbers[vertex.Number] };
        }

        candidates = candidates.ConvertAll(candidate => new CandidateTriangle(
            candidate.Triangle,
            Number(candidate.A, candidate.Triangle),
            Number(candidate.B, candidate.Triangle),
            Number(candidate.C, candidate.Triangle),
            candidate.Bounds,
            candidate.IsWhole));
        Array.ForEach(landmarks, marks => marks.KeepVertices([.. old]));
        return (candidates, new(instance.Graph, CsrArray<LocatedPoint>.Join([places]), budget.Workers));
    }

    private List<(Sample? Sample, Landmark[] Marks)> Probe(
        List<LocatedPoint> places, Origins vertices, BatchSiteDistances batch)
    {
        Dictionary<Gauge, double[][][]> measured = instance.Costs
            .SelectMany(cost => cost.Gauges)
            .Distinct()
            .ToDictionary(gauge => gauge, gauge => batch.To(places, gauge, instance.Origins, vertices));
        List<(Sample?, Landmark[])> found = [];
        for (int lane = 0; lane < places.Count; lane++)
        {
            var fromVertices = measured.ToDictionary(own => own.Key, own => new VertexPaths(own.Value[1][lane]));
            var (values, marks) = (new double[landmarks.Length], new Landmark[landmarks.Length]);
            for (int q = 0; q < marks.Length; q++)
            {
                Cost cost = instance.Costs[q];
                double[][] byGauge = Array.ConvertAll(cost.Gauges, gauge => measured[gauge][0][lane]);
                var distances = new double[instance.Origins.Count];
                foreach (int origin in cost.Terms)
                {
                    distances[origin] = byGauge[cost.GaugeOf[origin]][origin];
                }

                values[q] = cost.Value(distances);
                marks[q] = landmarks[q].Describe(distances, fromVertices);
            }

            bool allowed = instance.FeasibleRegion.Allows(places[lane], instance.Frame.Snap);
            found.Add((allowed ? new(places[lane].At, values) : null, marks));
        }

        return found;
    }
}
