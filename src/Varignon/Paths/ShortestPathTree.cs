using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The shortest ways to one site under one gauge.</summary>
/// <param name="origins">Where trips start.</param>
/// <param name="site">Where they end.</param>
/// <param name="gauge">What they cost.</param>
/// <param name="distance">From each node to the site.</param>
/// <param name="next">For each node: the next on its way, or the complement of the site's link that ends it.</param>
/// <param name="accessEdges">The site's links.</param>
/// <param name="tangents">The site's contacts.</param>
/// <param name="wedges">The wedges that the site sees.</param>
/// <param name="seen">For each origin: whether the site sees it.</param>
internal sealed class ShortestPathTree(Origins origins, LocatedPoint site, Gauge gauge, double[] distance, int[] next, List<AccessEdge> accessEdges, TangentPoint[] tangents, int[] wedges, bool[] seen)
{
    /// <summary>Routes show arcs as chords over at most this angle, which are short of them by a hundred-thousandth.</summary>
    private const double ChordAngle = 0.015;
    private readonly TangentGraph graph = origins.Graph;

    public LocatedPoint Site => site;

    public ShortestPathTree For(Origins others, bool[] seenOfThem) => new(others, site, gauge, distance, next, accessEdges, tangents, wedges, seenOfThem);

    /// <summary>The length of an origin's shortest trip; infinite if there is none.</summary>
    public double Distance(int origin) => seen[origin] ? origins.Straight(origin, site.At, gauge) : Choose(origin).Length;

    /// <summary>For each wanted wedge: the length of some way from it to the site. It is usually the shortest, and infinite if none is at hand. Spare entries follow.</summary>
    public double[] WedgeDistances(bool[] wanted, int spare)
    {
        Wedge[] all = graph.Space.Wedges;
        var result = new double[all.Length + spare];
        for (int wedge = 0; wedge < all.Length; wedge++)
        {
            result[wedge] = graph.NodeOf(wedge) is >= 0 and int node ? distance[node] : double.PositiveInfinity;
        }

        for (int corner = 0; corner < graph.Corners; corner++)
        {
            foreach (int wedge in graph.VisibleWedges[corner])
            {
                if (wanted[wedge] && distance[corner] < result[wedge] && distance[corner] + gauge.Length(graph.At[corner] - all[wedge].At) is var via && via < result[wedge])
                {
                    result[wedge] = via;
                }
            }
        }

        foreach (int wedge in wedges)
        {
            result[wedge] = gauge.Length(site.At - all[wedge].At);
        }

        return result;
    }

    /// <summary>The points of a reachable origin's shortest trip.</summary>
    public List<Vec> Route(int origin)
    {
        List<Vec> route = [origins.At(origin)];
        var (_, link, mine, theirs) = seen[origin] ? (0, -1, -1, -1) : Choose(origin);
        List<Arc> arcs = graph.Space.Circles.Arcs;
        if (mine >= 0)
        {
            Follow(route, arcs[tangents[theirs].Arc], origins.TangentPoints[origin][mine].Angle, tangents[theirs].Angle);
        }
        else if (link >= 0)
        {
            (int node, int contact, _) = origins.AccessEdges[origin][link];
            if (contact >= 0)
            {
                TangentPoint first = origins.TangentPoints[origin][contact];
                Follow(route, arcs[first.Arc], first.Angle, arcs[first.Arc].AngleOf(graph.At[node]));
            }

            for (route.Add(graph.At[node]); next[node] >= 0; node = next[node], route.Add(graph.At[node]))
            {
                if (graph.Arcs.Between(node, next[node], graph.At[node]) is var (arc, from, to))
                {
                    Follow(route, arc, from, to);
                }
            }

            if (accessEdges[~next[node]].TangentPoint is >= 0 and int last)
            {
                Follow(route, arcs[tangents[last].Arc], arcs[tangents[last].Arc].AngleOf(graph.At[node]), tangents[last].Angle);
            }
        }

        route.Add(site.At);
        return [.. route.Where((p, k) => k == 0 || k == route.Count - 1 || Math.Min(p.DistanceTo(route[k - 1]), p.DistanceTo(site.At)) > graph.Space.Frame.Snap)];
    }

    private static void Follow(List<Vec> route, Arc arc, double from, double to)
    {
        int steps = 1 + (int)(Math.Abs(to - from) / ChordAngle);
        route.AddRange(Enumerable.Range(0, steps + 1).Select(k => arc.At(from + ((to - from) * k / steps))));
    }

    /// <summary>An unseen origin's best way: by one of its links, or round an arc that both it and the site touch.</summary>
    private (double Length, int Link, int Mine, int Theirs) Choose(int origin)
    {
        (double Length, int, int, int) best = (double.PositiveInfinity, -1, -1, -1);
        ReadOnlySpan<AccessEdge> own = origins.AccessEdges[origin];
        Vec at = own.IsEmpty ? default : origins.At(origin);
        for (int k = 0; k < own.Length; k++)
        {
            double length = distance[own[k].Node] + graph.Cost(own[k], at, gauge);
            best = length < best.Length ? (length, k, -1, -1) : best;
        }

        ReadOnlySpan<TangentPoint> touches = origins.TangentPoints[origin];
        for (int mine = 0; mine < touches.Length; mine++)
        {
            for (int theirs = 0; theirs < tangents.Length; theirs++)
            {
                if (touches[mine].Arc == tangents[theirs].Arc)
                {
                    double round = graph.Space.Circles.Arcs[touches[mine].Arc].Disc.Radius * Math.Abs(touches[mine].Angle - tangents[theirs].Angle);
                    double length = touches[mine].Length + round + tangents[theirs].Length;
                    best = length < best.Length ? (length, -1, mine, theirs) : best;
                }
            }
        }

        return best;
    }
}
