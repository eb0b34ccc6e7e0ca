using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Sets;

/// <summary>Finds the local minima of a cost that is given as linear facets.</summary>
/// <remarks>
/// The facets' lowest faces are joined into connected sets of one value. Such a set is a local minimum unless the cost
/// falls away from it anywhere along its edge.
/// </remarks>
internal sealed class FacetMinima
{
    private readonly List<Facet> facets;
    private readonly double snap;
    private readonly Vec[][] lowestFaces;
    private readonly double[] least;
    private readonly BoxTree tree;
    private readonly bool[] seen;
    private readonly List<int> near = [];

    public FacetMinima(List<Facet> facets, Frame frame)
    {
        this.facets = facets;
        snap = ConvexPieceUnion.SnapFor(frame.Bounds, frame);
        lowestFaces = [.. facets.Select(facet => facet.LowestFace())];
        least = [.. facets.Select(facet => facet.Least)];
        tree = new([.. facets.Select(facet => Box.Of(facet.Corners).Grown(snap))]);
        seen = new bool[facets.Count];
    }

    public List<(List<Vec[]> Pieces, double Value)> Find()
    {
        List<(List<Vec[]>, double)> minima = [];
        for (int seed = 0; seed < facets.Count; seed++)
        {
            if (!seen[seed] && Component(seed) is (var members, HasDescent: false))
            {
                minima.Add((members.ConvertAll(member => lowestFaces[member]), members.Min(member => least[member])));
            }
        }

        return minima;
    }

    /// <summary>The facets whose lowest faces join the seed's at one value, by breadth-first search.</summary>
    private (List<int> Members, bool HasDescent) Component(int seed)
    {
        List<int> members = [seed];
        bool hasDescent = false;
        seen[seed] = true;
        for (int m = 0; m < members.Count; m++)
        {
            int own = members[m];
            foreach (int other in tree.Find(Box.Of(lowestFaces[own]), near))
            {
                double noise = facets[own].Noise + facets[other].Noise;
                double level = least[own] + noise;
                if (least[other] < least[own] - noise)
                {
                    hasDescent = hasDescent || Adjoins(lowestFaces[own], facets[other].Corners, other, level);
                }
                else if (!seen[other] && least[other] <= level
                    && Adjoins(lowestFaces[own], lowestFaces[other], other, level))
                {
                    seen[other] = true;
                    members.Add(other);
                }
            }
        }

        return (members, hasDescent);
    }

    /// <summary>Whether a face touches a part of a facet where that facet's cost is no higher than a level.</summary>
    /// <remarks>
    /// Across a wall the cost jumps, so touching is not enough. Facets do not overlap, so what two pieces share ends at
    /// corners of one that lie on the other.
    /// </remarks>
    private bool Adjoins(Vec[] face, Vec[] part, int facet, double level)
    {
        Plane cost = facets[facet].Cost;
        double highest = level + (snap * cost.Slope.Length);
        bool HasLowCornerOn(Vec[] piece, Vec[] other) =>
            Array.Exists(piece, p => Convex.Nearest(other, p).DistanceTo(p) <= snap && cost.At(p) <= highest);
        return HasLowCornerOn(face, part) || HasLowCornerOn(part, face);
    }
}
