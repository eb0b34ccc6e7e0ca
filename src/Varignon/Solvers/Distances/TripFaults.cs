using Varignon.Instances;
using static System.FormattableString;

namespace Varignon.Solvers.Distances;

/// <summary>Counts the trips whose ends were moved and those without a way, and words the warnings.</summary>
/// <param name="travel">The unit, and whether a trip without a way is an error.</param>
/// <param name="nameOf">What follows "pair" where a warning names a trip.</param>
internal sealed class TripFaults(Problem travel, Func<int, string> nameOf)
{
    private int moved, farthestTrip, missing, firstMissing;
    private double farthest;

    public void AddMove(int trip, (TripEnd From, TripEnd To) given, (TripEnd From, TripEnd To) used)
    {
        double distance = Math.Max(given.From.StraightTo(used.From), given.To.StraightTo(used.To));
        moved++;
        (farthest, farthestTrip) = distance > farthest ? (distance, trip) : (farthest, farthestTrip);
    }

    /// <summary>Trips are added in their order.</summary>
    public void AddMissing(int trip) => firstMissing = missing++ == 0 ? trip : firstMissing;

    public IEnumerable<Notice> Notices()
    {
        if (moved > 0)
        {
            yield return new(
                NoticeCodes.PairEndsMoved,
                Invariant($"In {moved:N0} {(moved == 1 ? "pair" : "pairs")}, an end was in a barrier or cut off, ")
                + "and was moved to the nearest place that can be reached: "
                + $"by up to {DemandLocator.Length(travel, farthest)}, in pair {nameOf(farthestTrip)}.");
        }

        if (missing > 0)
        {
            string which = missing == 1
                ? $"Pair {nameOf(firstMissing)} has"
                : Invariant($"{missing:N0} pairs, of which the first is pair {nameOf(firstMissing)}, have");
            string text = $"{which} no way between: an end is in a barrier, or the ends are cut off from each other.";
            yield return travel.Stranded == Stranded.Error
                ? throw new InputException($"{text} Correct the data, or set stranded to move or drop.")
                : new(NoticeCodes.NoWay, text);
        }
    }
}
