using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>A connected fan of free triangles at a vertex, anticlockwise from one blocking edge to the next.</summary>
/// <param name="At">The vertex.</param>
/// <param name="Edge">The fan's first half-edge.</param>
/// <param name="First">The vertex at the far end of the first blocking edge; −1 if nothing blocks.</param>
/// <param name="Last">The vertex at the far end of the last blocking edge.</param>
internal readonly record struct Wedge(Vec At, int Edge, int First, int Last);
