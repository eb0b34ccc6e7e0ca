using System.Runtime.CompilerServices;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Some nearby triangles, on which terms of one gauge and sign choose their landmarks.</summary>
internal sealed class LandmarkBucket
{
    /// <summary>
    /// Of more than the most landmarks, only the nearest are tried, and the first, which lie all round.
    /// </summary>
    private const int MostMarks = 96, NearMarks = 32, FirstMarks = 24;

    private readonly Landmarks landmarks;
    private readonly int gaugeNumber;

    public LandmarkBucket(Landmarks landmarks, List<CandidateTriangle> triangles, int gauge, bool repels)
    {
        this.landmarks = landmarks;
        gaugeNumber = gauge;
        Triangles = triangles;
        Repels = repels;
        Gauge = landmarks.Tiles.Cost.Gauges[gauge];
        LeastShare = landmarks.Instance.Graph.LeastShare(Gauge);
        Factor = repels ? Gauge.Asymmetry : -1;
        Middle = triangles[triangles.Count / 2].Middle;
        TriangleCosts typical = CostsOf(triangles.Count / 2);
        Typical = new double[landmarks.Count];
        for (int mark = 0; mark < Typical.Length; mark++)
        {
            var (a, b, c) = typical.ToLandmark(PathsTo(mark));
            Typical[mark] = (a + b + c) / 3;
        }

        if (Typical.Length > MostMarks)
        {
            double near = Typical.Order().ElementAt(NearMarks);
            for (int mark = FirstMarks; mark < Typical.Length; mark++)
            {
                Typical[mark] = Typical[mark] > near ? double.PositiveInfinity : Typical[mark];
            }
        }
    }

    public List<CandidateTriangle> Triangles { get; }

    public Gauge Gauge { get; }

    public bool Repels { get; }

    /// <summary>How the distance to a landmark enters a term's estimate.</summary>
    public double Factor { get; }

    /// <summary>No trip costs less than this share of the straight line.</summary>
    public double LeastShare { get; }

    public Vec Middle { get; }

    /// <summary>The distance from the middle to each landmark; infinite for those that are not tried.</summary>
    public double[] Typical { get; }

    /// <summary>Known after <see cref="Farthest"/>.</summary>
    public Box Extent { get; private set; } = Box.Empty;

    public TriangleCosts CostsOf(int index) => new(landmarks.Instance.Space, Triangles[index], Gauge);

    /// <summary>At least the distance from each vertex to a landmark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double[] FromVertices(int mark) => PathsTo(mark).Distances;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VertexPaths PathsTo(int mark) => landmarks[mark].FromVertices[gaugeNumber];

    /// <summary>Chooses landmarks by their offsets at the middle. Null without <see cref="ExitBounds"/>.</summary>
    public (double[] Best, double[] Chosen, ExitBounds Exits)? ChooseByExits(int from, int to)
    {
        if (landmarks.Exits[gaugeNumber] is not { } exits || Repels)
        {
            return null;
        }

        double[] typical = exits.OffsetsOf(Triangles[Triangles.Count / 2], Enumerable.Range(0, landmarks.Count));
        var (best, chosen) = Choose(from, to, typical);
        return (best, chosen, exits);
    }

    /// <summary>At least the distance to each landmark from any of the triangles' points.</summary>
    public double[] Farthest()
    {
        var farthest = new double[Typical.Length];
        for (int t = 0; t < Triangles.Count; t++)
        {
            TriangleCosts triangle = CostsOf(t);
            Extent = Extent.With(triangle.A).With(triangle.B).With(triangle.C);
            for (int mark = 0; mark < farthest.Length; mark++)
            {
                var (a, b, c) = triangle.ToLandmark(FromVertices(mark));
                farthest[mark] = Math.Max(Math.Max(farthest[mark], a), Math.Max(b, c));
            }
        }

        return farthest;
    }

    /// <summary>
    /// For each of some columns: the tightest of the landmarks' estimates, and which landmark gave it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Best, double[] Chosen) Choose(int from, int to, double[] toLandmarks)
    {
        double[] best = new double[to - from], chosen = new double[to - from];
        Span<Lanes> bests = Lanes.Of(best), choices = Lanes.Of(chosen);
        bests.Fill(Lanes.All(Repels ? double.PositiveInfinity : double.NegativeInfinity));
        for (int mark = 0; mark < landmarks.Count; mark++)
        {
            if (double.IsPositiveInfinity(toLandmarks[mark]))
            {
                continue;
            }

            ReadOnlySpan<Lanes> distances = Lanes.Of(landmarks[mark].FromColumns.AsSpan(from..to));
            Lanes step = Lanes.All(Factor * toLandmarks[mark]), number = Lanes.All(mark);
            for (int k = 0; k < distances.Length; k++)
            {
                Lanes estimate = distances[k] + step;
                Lanes better = Repels ? Lanes.Less(estimate, bests[k]) : Lanes.Less(bests[k], estimate);
                bests[k] = better.Choose(estimate, bests[k]);
                choices[k] = better.Choose(number, choices[k]);
            }
        }

        return (best, chosen);
    }
}
