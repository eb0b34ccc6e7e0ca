using System.Globalization;
using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Instances;

/// <summary>Puts demand into the free space, and deals with the points that cannot reach the rest.</summary>
internal sealed class DemandLocator
{
    private const int MostNamed = 5, PointsPerJob = 4096;
    private readonly FreeSpace space;
    private readonly Problem problem;
    private readonly List<(int Point, double Distance)> strays = [];

    /// <param name="space">The free space.</param>
    /// <param name="problem">Its demand, and what to do with stranded points.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="isOpen">Whether a site can stand in a region. Such a one is preferred as the main region.</param>
    /// <param name="homes">With several sites: from the places and the main region, where demand stays.</param>
    public DemandLocator(
        FreeSpace space,
        Problem problem,
        Workers workers,
        Func<int, bool> isOpen,
        Func<CsrArray<LocatedPoint>, int, bool[]>? homes = null)
    {
        (this.space, this.problem) = (space, problem);
        Places = CsrArray<LocatedPoint>.Join(workers.Ranges(problem.Demand.Count, PointsPerJob, (from, to, _) =>
        {
            CsrArray<LocatedPoint>.Batch batch = new();
            for (int point = from; point < to; point++, batch.EndRow())
            {
                space.Locator.Locate(At(point), Tolerances.GivenPointInSnaps * space.Frame.Snap, batch.Items);
            }

            return batch;
        }));

        Served = new bool[space.RegionCount];
        if (space.RegionCount > 0 && homes is not null)
        {
            bool[] chosen = homes(Places, MainRegion(isOpen));
            Places = Rescue(region => chosen[region]);
            foreach (int region in RegionsReached(Places.Items))
            {
                Served[region] = true;
            }
        }
        else if (space.RegionCount > 0)
        {
            int main = MainRegion(isOpen);
            Places = Rescue(region => space.Leads(region, main));

            // Demand that all stands on one wall may be served from either side of it.
            int first = Array.FindIndex(Places.First, start => start > 0) - 1;
            foreach (int region in RegionsReached(first < 0 ? [] : [.. Places[first]]))
            {
                Served[region] = region == main || IsReachedByAll(region);
            }
        }
    }

    public CsrArray<LocatedPoint> Places { get; }

    /// <summary>For each region: whether every kept point can reach it; with several sites, whether any can.</summary>
    public bool[] Served { get; }

    /// <summary>The points in the free space that were moved or dropped, because barriers cut them off.</summary>
    public HashSet<int> CutOff { get; } = [];

    public List<Notice> Notices { get; } = [];

    public static string NameOf(Problem problem, int point) =>
        problem.Demand[point].Name is { Length: > 0 } name ? name : $"demand[{point}]";

    /// <summary>A distance as warnings show it.</summary>
    public static string Length(Problem problem, double distance)
    {
        double threeDigits = double.Parse(Invariant($"{distance:G3}"), CultureInfo.InvariantCulture);
        double shown = distance >= 1000 ? Math.Round(distance) : threeDigits;
        return Invariant($"{shown:#,0.###############} {problem.Unit}").TrimEnd();
    }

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

    private IEnumerable<int> RegionsReached(LocatedPoint[] places) =>
        places.DistinctBy(place => space.Region[place.Triangle]).SelectMany(space.RegionsReached);

    private bool IsReachedByAll(int region)
    {
        Func<int, bool> isThis = other => space.Leads(other, region);
        return Enumerable.Range(0, problem.Demand.Count).All(point => Places[point].IsEmpty || Touches(point, isThis));
    }

    /// <summary>The open region with the most weight, or else the most points.</summary>
    /// <remarks>Ties go by the points' order, never by the mesh's.</remarks>
    private int MainRegion(Func<int, bool> isOpen)
    {
        if (space.RegionCount == 1)
        {
            return 0;
        }

        // A region whose only votes come from points that will be dropped has no demand to serve.
        bool drops = problem.Stranded == Stranded.Drop && Places.Items.Length > 0;
        bool HasDemand(List<int> voters) => !drops || voters.Exists(point => !Places[point].IsEmpty);
        var byOrder = Comparer<List<int>>.Create(
            (a, b) => CollectionsMarshal.AsSpan(a).SequenceCompareTo(CollectionsMarshal.AsSpan(b)));
        int[] ranked = [.. Voters()
            .Where(region => HasDemand(region.Value))
            .OrderByDescending(region => (region.Value.Sum(WeightOf), region.Value.Count))
            .ThenBy(region => region.Value, byOrder)
            .ThenByDescending(region => Touches(region.Value[0], other => other == region.Key))
            .ThenBy(region => SideOf(region.Value[0], region.Key))
            .ThenBy(region => region.Key)
            .Select(region => region.Key)];
        return ranked.Length < 2 ? ranked.FirstOrDefault() : ranked.FirstOrDefault(isOpen, ranked[0]);
    }

    /// <summary>By region: the points that reach it, and those in barriers beside it, in rising order.</summary>
    private Dictionary<int, List<int>> Voters()
    {
        Dictionary<int, List<int>> voters = [];
        BoundaryIndex? boundary = null;
        for (int point = 0; point < problem.Demand.Count; point++)
        {
            foreach (LocatedPoint place in Places[point])
            {
                Vote(point, space.Region[place.Triangle]);
                foreach (int region in space.Links.HasOneWay ? space.RegionsReached(place) : [])
                {
                    Vote(point, region);
                }
            }

            if (Places[point].IsEmpty && (boundary ??= new(space, _ => true)).Nearest(At(point)) is var (_, nearest))
            {
                Vote(point, nearest);
            }
        }

        return voters;

        void Vote(int point, int region)
        {
            if (!voters.TryGetValue(region, out List<int>? own))
            {
                voters[region] = [point];
            }
            else if (own[^1] != point)
            {
                own.Add(point);
            }
        }
    }

    private double WeightOf(int point) => problem.Criteria.Count > 0
        ? problem.Criteria.Sum(criterion => Math.Abs(criterion.Weights[point]))
        : Math.Abs(problem.Demand[point].Weight);

    /// <summary>Tells the regions at a wall apart: the first fixed direction that leads into one.</summary>
    private int SideOf(int point, int region)
    {
        // The offset keeps the directions off the axes and diagonals, along which walls often run.
        const int Directions = 256;
        const double Offset = 0.3;
        double step = Tolerances.StepOffWall * space.Frame.BoundaryTolerance;
        bool LeadsIn(int k)
        {
            Vec beside = At(point) + (step * Vec.Polar(Math.Tau * (k + Offset) / Directions));
            return space.Region[space.Locator.Find(beside)] == region;
        }

        return Places[point].Length < 2 ? 0 : Enumerable.Range(0, Directions).FirstOrDefault(LeadsIn, Directions);
    }

    /// <summary>The places, with each point that touches no home region moved to one or dropped.</summary>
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

            if (!Places[point].IsEmpty)
            {
                CutOff.Add(point);
            }

            Vec? nearest = (boundary ??= new(space, isHome)).Nearest(At(point))?.At;
            strays.Add((point, nearest?.DistanceTo(At(point)) ?? 0));
            if (problem.Stranded is Stranded.Move or Stranded.Serve && nearest is { } to)
            {
                List<LocatedPoint> sides = [];
                space.Locator.Locate(to, Tolerances.MovedPointInSnaps * space.Frame.Snap, sides);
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
        string farthest = string.Join(", ", strays
            .OrderByDescending(stray => stray.Distance)
            .Take(MostNamed)
            .Select(stray => $"{NameOf(problem, stray.Point)} ({Length(problem, stray.Distance)})"));
        bool one = strays.Count == 1;
        string who = one ? $"{NameOf(problem, strays[0].Point)} is" : Invariant($"{strays.Count:N0} demand points are");
        string fault = $"{who} in a barrier or cut off from the rest";
        string which = one ? "" : strays.Count > MostNamed ? $"; the farthest are {farthest}" : $": {farthest}";
        string moved = one
            ? $"was moved {Length(problem, strays[0].Distance)} to the nearest place"
            : "were moved to the nearest places";
        Notices.Add(problem.Stranded switch
        {
            Stranded.Move or Stranded.Serve =>
                new(NoticeCodes.DemandMoved, $"{fault}, and {moved} that can be reached{which}."),
            Stranded.Drop => new(NoticeCodes.DemandDropped, $"{fault}, and {(one ? "was" : "were")} dropped{which}."),
            _ => throw new InputException($"{fault}{which}. Correct the data, or set stranded to move or drop."),
        });
    }
}
