namespace Varignon.Paths;

/// <summary>A path between a point and a node of the tangent graph that passes no other node.</summary>
/// <param name="Node">The node.</param>
/// <param name="TangentPoint">The tangent point at which it joins an arc, or −1 if it is straight.</param>
/// <param name="Length">Its Euclidean length.</param>
internal readonly record struct AccessEdge(int Node, int TangentPoint, double Length);
