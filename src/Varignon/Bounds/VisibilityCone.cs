using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>A root, and the part of one triangle that it sees.</summary>
/// <remarks>A root is where a trip's last leg starts: a node, or the origin itself.</remarks>
/// <param name="At">The root.</param>
/// <param name="Right">A unit direction that the part lies to the left of; zero if there is no such limit.</param>
/// <param name="Left">A unit direction that the part lies to the right of; zero if there is no such limit.</param>
/// <param name="Source">The node's number, or the complement of the origin's.</param>
/// <param name="Arc">What circles add, if anything.</param>
internal readonly record struct VisibilityCone(Vec At, Vec Right, Vec Left, int Source, ArcCone? Arc)
{
    public bool IsWhole => Right.IsZero && Left.IsZero && Arc is null;

    /// <summary>Whether the last leg is straight, rather than round an arc first.</summary>
    public bool IsStraight => Arc?.Leg is null;
}

/// <summary>What circles add to a <see cref="VisibilityCone"/>.</summary>
/// <param name="Stop">If a circle ends the rays in the triangle: a line through it, positive on the near side.</param>
/// <param name="Leg">If the last leg starts along an arc: how.</param>
internal sealed record ArcCone(Plane? Stop, ArcLeg? Leg);

/// <summary>A last leg that follows a circle and then leaves along a tangent.</summary>
/// <remarks>Angles are polar angles times <paramref name="Turn"/>, so they grow along the way.</remarks>
/// <param name="Disc">The circle.</param>
/// <param name="Turn">1 for anticlockwise, −1 for clockwise.</param>
/// <param name="Start">Where it joins the circle.</param>
/// <param name="LengthBefore">The length before that, for a root that is an origin.</param>
/// <param name="From">The first angle at which it may leave.</param>
/// <param name="To">The last.</param>
internal sealed record ArcLeg(Disc Disc, int Turn, double Start, double LengthBefore, double From, double To);

/// <summary>All cones that reach a triangle: first those from nodes, then those from origins, in order.</summary>
internal sealed record TriangleVisibility(int Triangle, VisibilityCone[] Cones, int FromNodes);
