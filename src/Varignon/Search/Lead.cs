using Varignon.Cells;
using Varignon.Space;

namespace Varignon.Search;

/// <summary>A corner of a lead, and the number under which landmarks know its distance: a wedge's, or a later one for a point that halving added.</summary>
internal readonly record struct Vertex(Vec At, int Number);

/// <summary>A triangle of the mesh, or a triangular part of one, that may hold a wanted site.</summary>
internal sealed class Lead(int triangle, Vertex a, Vertex b, Vertex c, double[] bounds, bool whole)
{
    public int Triangle => triangle;

    public Vertex A => a;

    public Vertex B => b;

    public Vertex C => c;

    /// <summary>A lower bound for each criterion.</summary>
    public double[] Bounds => bounds;

    public bool IsWhole => whole;

    public Vec[] Corners => [a.At, b.At, c.At];

    public Vec Middle => (a.At + b.At + c.At) / 3;

    /// <summary>The longest side.</summary>
    public double Size { get; } = Math.Sqrt(Math.Max((b.At - a.At).Square, Math.Max((c.At - b.At).Square, (a.At - c.At).Square)));

    /// <summary>Cuts leads that are in order along a curve into at most so many stretches of about one length. Strays get their own.</summary>
    public static List<Lead>[] Stretches(List<Lead> leads, int count)
    {
        var along = new double[leads.Count];
        for (int k = 1; k < along.Length; k++)
        {
            along[k] = along[k - 1] + leads[k].Middle.DistanceTo(leads[k - 1].Middle);
        }

        List<List<Lead>> stretches = [];
        for (int from = 0, to = 1; to <= along.Length; to++)
        {
            if (to == along.Length || along[to] - along[from] > along[^1] / count)
            {
                stretches.Add(leads[from..to]);
                from = to;
            }
        }

        return [.. stretches];
    }

    public List<Patch> Patches(Limits limits) => limits.Patches(triangle, whole ? null : Corners);

    /// <summary>The two parts on either side of the longest side's middle.</summary>
    /// <param name="middle">Gives the vertex between two others.</param>
    public Lead[] Halve(Func<Vertex, Vertex, Vertex> middle)
    {
        var (from, to, apex) = a.At.DistanceTo(b.At) == Size ? (a, b, c) : b.At.DistanceTo(c.At) == Size ? (b, c, a) : (c, a, b);
        Vertex added = middle(from, to);
        return [new(triangle, from, added, apex, [.. bounds], false), new(triangle, added, to, apex, [.. bounds], false)];
    }
}
