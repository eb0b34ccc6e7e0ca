using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>All that a beam needs on entering a triangle by one half-edge, in one cache line.</summary>
/// <param name="Apex">The vertex ahead.</param>
/// <param name="Vertex">Its number.</param>
/// <param name="Wedge">Its wedge.</param>
/// <param name="Right">The half-edge by which the beam enters the next triangle to the apex's right, or −1.</param>
/// <param name="Left">The same to its left.</param>
internal readonly record struct BeamStep(Vec Apex, int Vertex, int Wedge, int Right, int Left);
