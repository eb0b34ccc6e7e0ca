using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Some new sites, and each point's nearest and second nearest. The existing sites count as one, with the number −1.</summary>
internal sealed class Allocation
{
    private readonly DemandSet demand;
    private double? value;

    public Allocation(DemandSet demand, CandidateSite[] sites)
    {
        (this.demand, Sites, Settled) = (demand, sites, new long[sites.Length]);
        (First, Second, Near, Next) = (new int[demand.Count], new int[demand.Count], new double[demand.Count], new double[demand.Count]);
        for (int point = 0; point < demand.Count; point++)
        {
            Assign(point);
        }
    }

    public Allocation(Allocation other) =>
        (demand, value, Sites, Settled, First, Second, Near, Next) = (other.demand, other.value, [.. other.Sites], [.. other.Settled], [.. other.First], [.. other.Second], [.. other.Near], [.. other.Next]);

    public CandidateSite[] Sites { get; }

    /// <summary>For each site: the key of the points for which it was last placed.</summary>
    public long[] Settled { get; }

    public int[] First { get; }

    public int[] Second { get; }

    public double[] Near { get; }

    public double[] Next { get; }

    /// <summary>Infinite if some point reaches no site.</summary>
    public double Value => value ??= Total();

    public double Term(int point) => demand.Term(point, Near[point]);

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
    public void Replace(int site, CandidateSite candidate)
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
        (First[point], Second[point], Near[point], Next[point]) = (-1, -1, demand.Cap[point], demand.Cap[point]);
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
                (Second[point], Next[point], First[point], Near[point]) = (First[point], Near[point], site, distance);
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

        return demand.Cost is MedianCost ? sum.Value : most;
    }
}
