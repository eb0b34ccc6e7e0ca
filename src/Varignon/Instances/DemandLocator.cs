using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Instances;

/// <summary>Puts demand into the free space, and deals with the points that cannot reach the rest.</summary>
internal sealed class DemandLocator
{
    private const int MostNamed = 5;
    private readonly FreeSpace space;
    private readonly Problem problem;
    private readonly List<(int Point, double Distance)> strays = [];

    /// <param name="space">The free space.</param>
    /// <param name="problem">Its demand, and what to do with stranded points.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="isOpen">Whether a site can stand in a region. The main region is one in which it can, if any demand is in such a one.</param>
    /// <param name="homes">With several sites: given each point's places and the main region, the regions in which demand stays.</param>
    public DemandLocator(FreeSpace space, Problem problem, Workers workers, Func<int, bool> isOpen, Func<CsrArray<LocatedPoint>, int, bool[]>? homes = null)
    {
        (this.space, this.problem) = (space, problem);
        Places = CsrArray<LocatedPoint>.Join(workers.Ranges(problem.Demand.Count, 4096, (from, to, _) =>
        {
            CsrArray<LocatedPoint>.Batch batch = new();
            for (int point = from; point < to; point++, batch.EndRow())
            {
                space.Locator.Locate(At(point), 2 * space.Frame.Snap, batch.Items);
            }

            return batch;
        }));

        Served = new bool[space.RegionCount];
        if (space.RegionCount > 0 && homes is not null)
        {
            bool[] chosen = homes(Places, MainRegion(isOpen));
            Places = Rescue(region => chosen[region]);
            Array.ForEach(Places.Items, place => Served[space.Region[place.Triangle]] = true);
        }
        else if (space.RegionCount > 0)
        {
            int main = MainRegion(isOpen);
            Places = Rescue(region => region == main);

            // Demand that all stands on one wall may be served from either side of it.
            int first = Array.FindIndex(Places.First, start => start > 0) - 1;
            foreach (LocatedPoint place in first < 0 ? [] : Places[first])
            {
                int region = space.Region[place.Triangle];
                Func<int, bool> isThis = other => other == region;
                Served[region] = region == main || Enumerable.Range(0, problem.Demand.Count).All(point => Places[point].IsEmpty || Touches(point, isThis));
            }
        }
    }

    public CsrArray<LocatedPoint> Places { get; }

    /// <summary>For each region: whether every point that was kept can reach it; with several sites, whether any can.</summary>
    public bool[] Served { get; }

    public List<string> Warnings { get; } = [];

    public static string NameOf(Problem problem, int point) => problem.Demand[point].Name is { Length: > 0 } name ? name : $"demand[{point}]";

    /// <summary>A distance as warnings show it.</summary>
    public static string Length(Problem problem, double distance) =>
        Invariant($"{(distance >= 1000 ? Math.Round(distance) : double.Parse(Invariant($"{distance:G3}"), System.Globalization.CultureInfo.InvariantCulture)):#,0.###############} {problem.Unit}").TrimEnd();

    private Vec At(int point) => space.Frame.ToLocal(problem.Demand[point].At);

    private bool Touches(int point, Func<int, bool> wanted)
    {
        foreach (LocatedPoint place in Places[point])
        {
            if (wanted(space.Region[place.Triangle]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The open region with the most weight, or else the most points. Ties go by the points' order, never by the mesh's.</summary>
    private int MainRegion(Func<int, bool> isOpen)
    {
        var votes = new List<(int Point, double Weight)>?[space.RegionCount];
        BoundaryIndex? boundary = null;
        for (int point = 0; point < problem.Demand.Count && space.RegionCount > 1; point++)
        {
            double weight = problem.Criteria.Count > 0 ? problem.Criteria.Sum(c => Math.Abs(c.Weights[point])) : Math.Abs(problem.Demand[point].Weight);
            void Vote(int region)
            {
                if ((votes[region] ??= []) is not [.., var last] || last.Point < point)
                {
                    votes[region]!.Add((point, weight));
                }
            }

            foreach (LocatedPoint place in Places[point])
            {
                Vote(space.Region[place.Triangle]);
            }

            if (Places[point].IsEmpty && (boundary ??= new(space, _ => true)).Nearest(At(point)) is var (_, nearest))
            {
                Vote(nearest);
            }
        }

        // A region whose only votes come from points that will be dropped has no demand to serve.
        bool drops = problem.Stranded == Stranded.Drop && Places.Items.Length > 0;
        bool HasDemand(int region) => votes[region] is { } own && (!drops || own.Exists(v => !Places[v.Point].IsEmpty));
        int[] ranked = [.. Enumerable.Range(0, votes.Length).Where(HasDemand)
            .OrderByDescending(region => (votes[region]!.Sum(vote => vote.Weight), votes[region]!.Count))
            .ThenBy(region => votes[region]!, Comparer<List<(int, double)>>.Create((a, b) => CollectionsMarshal.AsSpan(a).SequenceCompareTo(CollectionsMarshal.AsSpan(b))))
            .ThenBy(region => SideOf(votes[region]![0].Point, region))];
        return ranked.Length < 2 ? ranked.FirstOrDefault() : ranked.Where(isOpen).DefaultIfEmpty(ranked[0]).First();
    }

    /// <summary>Tells the regions round a point on a wall apart: the first of some fixed directions that leads into a region.</summary>
    private int SideOf(int point, int region)
    {
        const int Directions = 256;
        int RegionTowards(int k) => space.Region[space.Locator.Find(At(point) + (1e3 * space.Frame.BoundaryTolerance * Vec.Polar(Math.Tau * (k + 0.3) / Directions)))];
        return Places[point].Length < 2 ? 0 : Enumerable.Range(0, Directions).FirstOrDefault(k => RegionTowards(k) == region, Directions);
    }

    private CsrArray<LocatedPoint> Rescue(Func<int, bool> isHome)
    {
        CsrArray<LocatedPoint>.Batch kept = new();
        BoundaryIndex? boundary = null;
        for (int point = 0; point < problem.Demand.Count; point++, kept.EndRow())
        {
            if (Touches(point, isHome))
            {
                kept.Items.AddRange(Places[point]);
                continue;
            }

            Vec? nearest = (boundary ??= new(space, isHome)).Nearest(At(point))?.At;
            strays.Add((point, nearest?.DistanceTo(At(point)) ?? 0));
            if (problem.Stranded is Stranded.Move or Stranded.Serve && nearest is { } to)
            {
                List<LocatedPoint> sides = [];
                space.Locator.Locate(to, 8 * space.Frame.Snap, sides);
                kept.Items.AddRange(sides.FindAll(side => isHome(space.Region[side.Triangle])));
            }
        }

        if (strays.Count > 0)
        {
            Report();
        }

        return CsrArray<LocatedPoint>.Join([kept]);
    }

    private void Report()
    {
        string farthest = string.Join(", ", strays.OrderByDescending(s => s.Distance).Take(MostNamed).Select(s => $"{NameOf(problem, s.Point)} ({Length(problem, s.Distance)})"));
        bool one = strays.Count == 1;
        string who = $"{(one ? NameOf(problem, strays[0].Point) + " is" : Invariant($"{strays.Count:N0} demand points are"))} in a barrier or cut off from the rest";
        string which = one ? "" : strays.Count > MostNamed ? $"; the farthest are {farthest}" : $": {farthest}";
        Warnings.Add(problem.Stranded switch
        {
            Stranded.Move or Stranded.Serve when one => $"{who}, and was moved {Length(problem, strays[0].Distance)} to the nearest place that can be reached.",
            Stranded.Move or Stranded.Serve => $"{who}, and were moved to the nearest places that can be reached{which}.",
            Stranded.Drop => $"{who}, and {(one ? "was" : "were")} dropped{which}.",
            _ => throw new InputException($"{who}{which}. Correct the data, or set stranded to move or drop."),
        });
    }
}
