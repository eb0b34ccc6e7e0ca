using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Distances;

/// <summary>Moves the ends of trips that have no way. Each trip stands alone. It serves one thread.</summary>
/// <remarks>
/// The end stays, unless it alone is in a barrier, and the start comes to the nearest place that leads to it.
/// If both are in barriers, the end first goes to its nearest free place.
/// </remarks>
internal sealed class EndMover(FreeSpace space)
{
    /// <summary>Stands for all regions.</summary>
    private const int Anywhere = -1;

    private readonly Dictionary<Target, BoundaryIndex> boundaries = [];
    private readonly Dictionary<(TripEnd, Target), TripEnd?> moves = [];

    /// <summary>Ends between which there is a way, and the region that they meet in; null without free space.</summary>
    public (TripEnd From, TripEnd To, Target Target)? Join(TripEnd from, TripEnd to)
    {
        if (from.IsFree && !to.IsFree)
        {
            return Nearest(to, from, isStart: false) is var (end, served) ? (from, end, served) : null;
        }

        TripEnd? anchor = to.IsFree ? to : Moved(to, new(Anywhere, IsStart: false));
        return anchor is not null && Nearest(from, anchor, isStart: true) is var (start, target)
            ? (start, anchor, target)
            : null;
    }

    private (TripEnd, Target)? Nearest(TripEnd stranded, TripEnd anchor, bool isStart)
    {
        Target target = new(RegionOf(anchor, stranded), isStart);
        return Moved(stranded, target) is { } moved ? (moved, target) : null;
    }

    /// <summary>An anchor on a wall may touch several regions. The choice is then that made for demand.</summary>
    private int RegionOf(TripEnd anchor, TripEnd stranded)
    {
        int first = space.Region[anchor.Sides[0].Triangle];
        if (anchor.Sides.TrueForAll(side => space.Region[side.Triangle] == first))
        {
            return first;
        }

        Problem both = new([new(stranded.At.X, stranded.At.Y), new(anchor.At.X, anchor.At.Y, weight: 2)]);
        bool[] served = new DemandLocator(space, both, Workers.One, _ => true).Served;
        return anchor.Sides.Select(side => space.Region[side.Triangle]).FirstOrDefault(region => served[region], first);
    }

    private TripEnd? Moved(TripEnd end, Target target)
    {
        if (!moves.TryGetValue((end, target), out TripEnd? moved))
        {
            moves[(end, target)] = moved = Move(end, target);
        }

        return moved;
    }

    private TripEnd? Move(TripEnd end, Target target)
    {
        bool Suits(int region) => region >= 0 && (target.Region == Anywhere
            || (target.IsStart ? space.Leads(region, target.Region) : space.Leads(target.Region, region)));
        if (!boundaries.TryGetValue(target, out BoundaryIndex? boundary))
        {
            boundaries[target] = boundary = new(space, Suits);
        }

        if (boundary.Nearest(space.Frame.ToLocal(end.At)) is not var (nearest, _))
        {
            return null;
        }

        List<LocatedPoint> sides = [];
        space.Locator.Locate(nearest, Tolerances.MovedPointInSnaps * space.Frame.Snap, sides);
        bool hasArrived = sides.Exists(side => Suits(space.Region[side.Triangle]));
        return hasArrived ? new(space.Frame.ToUser(nearest), sides) : null;
    }

    /// <summary>The region of the end that stays, and whether it is the start that moves.</summary>
    internal readonly record struct Target(int Region, bool IsStart);
}
