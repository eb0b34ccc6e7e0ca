using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>A corner of a lead, and the number under which landmarks know its distance: a wedge's, or a later one for a point that halving added.</summary>
internal readonly record struct LandmarkVertex(Vec At, int Number);

/// <summary>A triangle of the mesh, or a triangular part of one, that may hold a wanted site.</summary>
internal sealed class CandidateTriangle(int triangle, LandmarkVertex a, LandmarkVertex b, LandmarkVertex c, double[] bounds, bool whole)
{
    public int Triangle => triangle;

    public LandmarkVertex A => a;

    public LandmarkVertex B => b;

    public LandmarkVertex C => c;

    /// <summary>A lower bound for each criterion.</summary>
    public double[] Bounds => bounds;

    public bool IsWhole => whole;

    public Vec[] Corners => [a.At, b.At, c.At];

    public Vec Middle => (a.At + b.At + c.At) / 3;

    /// <summary>The longest side.</summary>
    public double Size { get; } = Math.Sqrt(Math.Max((b.At - a.At).Square, Math.Max((c.At - b.At).Square, (a.At - c.At).Square)));

    /// <summary>Cuts leads that are in order along a curve into at most so many stretches of about one length. Strays get their own.</summary>
    public static List<CandidateTriangle>[] Runs(List<CandidateTriangle> candidates, int count)
    {
        var along = new double[candidates.Count];
        for (int k = 1; k < along.Length; k++)
        {
            along[k] = along[k - 1] + candidates[k].Middle.DistanceTo(candidates[k - 1].Middle);
        }

        List<List<CandidateTriangle>> stretches = [];
        for (int from = 0, to = 1; to <= along.Length; to++)
        {
            if (to == along.Length || along[to] - along[from] > along[^1] / count)
            {
                stretches.Add(candidates[from..to]);
                from = to;
            }
        }

        return [.. stretches];
    }

    public List<Patch> Patches(FeasibleRegion limits) => limits.Patches(triangle, whole ? null : Corners);

    /// <summary>The two parts on either side of the longest side's middle.</summary>
    /// <param name="middle">Gives the vertex between two others.</param>
    public CandidateTriangle[] Halve(Func<LandmarkVertex, LandmarkVertex, LandmarkVertex> middle)
    {
        var (from, to, apex) = a.At.DistanceTo(b.At) == Size ? (a, b, c) : b.At.DistanceTo(c.At) == Size ? (b, c, a) : (c, a, b);
        LandmarkVertex added = middle(from, to);
        return [new(triangle, from, added, apex, [.. bounds], false), new(triangle, added, to, apex, [.. bounds], false)];
    }
}
