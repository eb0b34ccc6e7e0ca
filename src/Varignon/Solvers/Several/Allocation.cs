using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Some new sites, and each point's nearest and second nearest.</summary>
/// <remarks>The existing sites count as one, with the number −1.</remarks>
internal sealed class Allocation
{
    private readonly DemandSet demand;
    private double? value;

    public Allocation(DemandSet demand, TrialSite[] sites)
    {
        (this.demand, Sites, Settled) = (demand, sites, new long[sites.Length]);
        (First, Second) = (new int[demand.Count], new int[demand.Count]);
        (Near, Next) = (new double[demand.Count], new double[demand.Count]);
        for (int point = 0; point < demand.Count; point++)
        {
            Assign(point);
        }
    }

    public Allocation(Allocation other)
    {
        (demand, value) = (other.demand, other.value);
        (Sites, Settled) = ([.. other.Sites], [.. other.Settled]);
        (First, Near) = ([.. other.First], [.. other.Near]);
        (Second, Next) = ([.. other.Second], [.. other.Next]);
    }

    public TrialSite[] Sites { get; }

    /// <summary>For each site: the key of the points for which it was last placed.</summary>
    public long[] Settled { get; }

    /// <summary>Each point's nearest site.</summary>
    public int[] First { get; }

    /// <summary>Each point's second nearest site.</summary>
    public int[] Second { get; }

    /// <summary>Each point's distance to its nearest site.</summary>
    public double[] Near { get; }

    /// <summary>Each point's distance to its second nearest site.</summary>
    public double[] Next { get; }

    /// <summary>Infinite if some point reaches no site.</summary>
    public double Value => value ??= Total();

    public double Term(int point) => demand.Term(point, Near[point]);

    public int[] PointsOf(int site) => [.. Enumerable.Range(0, demand.Count).Where(point => First[point] == site)];

    /// <summary>The point that costs most.</summary>
    public int Worst()
    {
        int worst = 0;
        while (worst + 1 < Near.Length && Term(worst) < Value)
        {
            worst++;
        }

        return worst;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Replace(int site, TrialSite candidate)
    {
        (Sites[site], Settled[site], value) = (candidate, 0, null);
        double[] distance = candidate.Distance;
        for (int point = 0; point < distance.Length; point++)
        {
            if (First[point] == site && distance[point] < Next[point])
            {
                Near[point] = distance[point];
            }
            else if (First[point] == site || (Second[point] == site && distance[point] >= Next[point]))
            {
                Assign(point);
            }
            else
            {
                Offer(point, site, distance[point]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign(int point)
    {
        (First[point], Near[point]) = (-1, demand.Cap[point]);
        (Second[point], Next[point]) = (-1, demand.Cap[point]);
        for (int site = 0; site < Sites.Length; site++)
        {
            Offer(point, site, Sites[site].Distance[point]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int point, int site, double distance)
    {
        if (distance < Next[point])
        {
            if (distance < Near[point])
            {
                (Second[point], Next[point]) = (First[point], Near[point]);
                (First[point], Near[point]) = (site, distance);
            }
            else
            {
                (Second[point], Next[point]) = (site, distance);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Total()
    {
        (CompensatedSum sum, double most) = (default, double.NegativeInfinity);
        for (int point = 0; point < Near.Length; point++)
        {
            double term = Term(point);
            sum.Add(term);
            most = term > most ? term : most;
        }

        return demand.IsSum ? sum.Value : most;
    }
}
