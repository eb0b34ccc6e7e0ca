using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Visibility;

/// <summary>Tells where a straight leg over ground is beaten, both ways, by a way along fast links.</summary>
/// <remarks>
/// No shortest path has such a leg, or one that goes on through the same triangle. So beams end there,
/// and open country with roads costs no more than what is close by.
/// Each triangle has a hub, and the way between two triangles costs at most that through their hubs.
/// All costs are divided by the least that a unit of length over ground can cost.
/// </remarks>
/// <param name="triangles">By triangle.</param>
/// <param name="between">By hub and hub: at least the cost from one to the other.</param>
internal sealed class SightLimit(SightLimit.Triangle[] triangles, double[][] between)
{
    /// <summary>Whether every leg from a point of one triangle to the other triangle is beaten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Excludes(int home, Vec source, int triangle)
    {
        ref readonly Triangle near = ref triangles[home];
        ref readonly Triangle far = ref triangles[triangle];
        double byLinks = near.ToHub + between[near.Hub][far.Hub] + far.ToHub;
        double longest = (byLinks + far.Radius) * (1 + Tolerances.LinkAdvantage);
        return (far.Middle - source).Square > longest * longest;
    }

    /// <param name="Hub">Its nearest hub.</param>
    /// <param name="ToHub">At least the cost between any of its points and that hub.</param>
    /// <param name="Middle">The middle of a circle round it.</param>
    /// <param name="Radius">That circle's radius.</param>
    internal readonly record struct Triangle(int Hub, double ToHub, Vec Middle, double Radius);
}
