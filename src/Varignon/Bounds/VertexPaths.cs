using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>A path to one landmark from each vertex of the candidate triangles. It need not be the shortest.</summary>
/// <param name="Distances">Their lengths, by <see cref="LandmarkVertex.Number"/>; infinite where there is none.</param>
internal sealed record VertexPaths(double[] Distances)
{
    /// <summary>For the last vertices, which halving added: where the path's first straight leg ends.</summary>
    public Vec[] FirstBends { get; init; } = [];

    /// <summary>Null if it is not known.</summary>
    public Vec? FirstBend(int vertex) =>
        vertex - (Distances.Length - FirstBends.Length) is >= 0 and int added && double.IsFinite(Distances[vertex])
            ? FirstBends[added]
            : null;
}
