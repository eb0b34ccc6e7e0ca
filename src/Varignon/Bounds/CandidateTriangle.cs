using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>
/// A corner of a candidate triangle, and the number under which landmarks know its distance: a wedge's, or a later one
/// for a point that halving added.
/// </summary>
internal readonly record struct LandmarkVertex(Vec At, int Number);

/// <summary>A triangle of the mesh, or a triangular part of one, that may hold a wanted site.</summary>
internal sealed class CandidateTriangle(
    int triangle, LandmarkVertex a, LandmarkVertex b, LandmarkVertex c, double[] bounds, bool whole)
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
    public double Size { get; } =
        Math.Sqrt(Math.Max((b.At - a.At).Square, Math.Max((c.At - b.At).Square, (a.At - c.At).Square)));

    /// <summary>
    /// Cuts triangles that are in Hilbert order into at most so many runs of about one length. Strays get their own.
    /// </summary>
    public static List<CandidateTriangle>[] Runs(List<CandidateTriangle> candidates, int count)
    {
        var along = new double[candidates.Count];
        for (int k = 1; k < along.Length; k++)
        {
            along[k] = along[k - 1] + candidates[k].Middle.DistanceTo(candidates[k - 1].Middle);
        }

        List<List<CandidateTriangle>> runs = [];
        for (int from = 0, to = 1; to <= along.Length; to++)
        {
            if (to == along.Length || along[to] - along[from] > along[^1] / count)
            {
                runs.Add(candidates[from..to]);
                from = to;
            }
        }

        return [.. runs];
    }

    public List<Patch> Patches(FeasibleRegion region) => region.Patches(triangle, whole ? null : Corners);

    /// <summary>The two parts on either side of the longest side's middle.</summary>
    /// <param name="middle">Gives the vertex between two others.</param>
    /// <param name="metric">If given: the squares of lengths.</param>
    public CandidateTriangle[] Halve(
        Func<LandmarkVertex, LandmarkVertex, LandmarkVertex> middle, Curvature? metric = null)
    {
        double Length(Vec side) => metric?.Along(side) ?? side.Length;
        double ab = Length(b.At - a.At), bc = Length(c.At - b.At), ca = Length(a.At - c.At);
        var (from, to, apex) = (c, a, b);
        if (ab >= bc && ab >= ca)
        {
            (from, to, apex) = (a, b, c);
        }
        else if (bc >= ca)
        {
            (from, to, apex) = (b, c, a);
        }

        LandmarkVertex added = middle(from, to);
        CandidateTriangle first = new(triangle, from, added, apex, [.. bounds], whole: false);
        CandidateTriangle second = new(triangle, added, to, apex, [.. bounds], whole: false);
        return [first, second];
    }
}
