using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Covering;

/// <summary>Local search for so many sets that cover all elements.</summary>
/// <remarks>An element's weight grows while it stays uncovered.</remarks>
internal sealed class WeightingSearch
{
    /// <summary>A set that changed is tabu for a few steps. Their number is random, which breaks cycles.</summary>
    private const int ShortestTabu = 2, TabuChoices = 3;

    /// <summary>The work of a step, of comparing a set, of updating an element and of finding its holders.</summary>
    private const long StepWork = 50, CompareWork = 2, ElementWork = 4, HoldersWork = 5;
    private readonly int[][] sets;
    private readonly CsrArray<int> holders;
    private readonly Random random = new(1);
    private readonly List<int> chosen = [], uncovered = [];

    /// <summary>
    /// For each element: its weight, how many chosen sets hold it, the XOR of their numbers (the holder, if there is
    /// just one), and its place among the uncovered.
    /// </summary>
    private readonly (long Weight, int Count, int Holder, int Place)[] elements;

    /// <summary>For a chosen set: the weight that it alone covers. For another: the weight it would add.</summary>
    private readonly long[] score;

    /// <summary>For each set: the step at which it was last taken or dropped.</summary>
    private readonly long[] changed;
    private long step;

    /// <param name="sets">Each set's elements. Every element is in some set.</param>
    /// <param name="count">The number of elements.</param>
    public WeightingSearch(int[][] sets, int count)
    {
        (this.sets, elements) = (sets, new (long, int, int, int)[count]);
        var memberships = sets.SelectMany((members, set) => members.Select(element => (element, set)));
        holders = CsrArray<int>.Group(count, [.. memberships]);
        score = Array.ConvertAll(sets, members => (long)members.Length);
        changed = new long[sets.Length];
        for (int element = 0; element < count; element++)
        {
            elements[element] = (1, 0, 0, element);
            uncovered.Add(element);
        }
    }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>Replaces the chosen sets. The weights stay.</summary>
    public void Restart(IEnumerable<int> start)
    {
        while (chosen.Count > 0)
        {
            Drop(chosen[^1]);
        }

        foreach (int set in start.Distinct())
        {
            Take(set);
        }
    }

    /// <summary>A cover by at most so many sets; null if none was found with that much more work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[]? Find(int most, long work, Budget budget)
    {
        const int StepsPerLookAtTheClock = 4096;
        while (chosen.Count > most)
        {
            Drop(LeastUseful(spared: -1));
        }

        for (long end = Work + work; uncovered.Count > 0; step++)
        {
            if (most == 0 || Work > end || (step % StepsPerLookAtTheClock == 0 && budget.IsSpent()))
            {
                return null;
            }

            int added = BestFor(uncovered[random.Next(uncovered.Count)]);
            Take(added);
            if (chosen.Count > most)
            {
                Drop(LeastUseful(spared: added));
            }

            foreach (int element in uncovered)
            {
                elements[element].Weight++;
                AddToHolders(element, 1);
            }

            Work += StepWork + (CompareWork * chosen.Count);
        }

        return [.. chosen];
    }

    /// <summary>The set for an element that gains most and is not tabu; of equal ones, the oldest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int BestFor(int element)
    {
        int best = -1;
        int tabu = ShortestTabu + random.Next(TabuChoices);
        foreach (int set in holders[element])
        {
            bool allowed = changed[set] == 0 || step - changed[set] > tabu;
            if (allowed && (best < 0 || score[set] > score[best] || WinsTie(set, best)))
            {
                best = set;
            }
        }

        Work += CompareWork * holders[element].Length;
        return best >= 0 ? best : holders[element][random.Next(holders[element].Length)];
    }

    /// <summary>The chosen set that is missed least; of equal ones, the oldest.</summary>
    private int LeastUseful(int spared)
    {
        int least = -1;
        foreach (int set in chosen)
        {
            if (set != spared && (least < 0 || score[set] < score[least] || WinsTie(set, least)))
            {
                least = set;
            }
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool WinsTie(int set, int other) => score[set] == score[other] && changed[set] < changed[other];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(int set)
    {
        long gain = score[set];
        foreach (int number in sets[set])
        {
            ref var element = ref elements[number];
            if (element.Count == 0)
            {
                AddToHolders(number, -element.Weight);
                int last = uncovered[^1];
                uncovered[element.Place] = last;
                elements[last].Place = element.Place;
                uncovered.RemoveAt(uncovered.Count - 1);
            }
            else if (element.Count == 1)
            {
                score[element.Holder] -= element.Weight;
            }

            (element.Count, element.Holder) = (element.Count + 1, element.Holder ^ set);
        }

        (score[set], changed[set]) = (gain, step);
        Work += ElementWork * sets[set].Length;
        chosen.Add(set);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Drop(int set)
    {
        (score[set], changed[set]) = (0, step);
        Work += ElementWork * sets[set].Length;
        chosen.Remove(set);
        foreach (int number in sets[set])
        {
            ref var element = ref elements[number];
            (element.Count, element.Holder) = (element.Count - 1, element.Holder ^ set);
            if (element.Count == 0)
            {
                AddToHolders(number, element.Weight);
                element.Place = uncovered.Count;
                uncovered.Add(number);
            }
            else if (element.Count == 1)
            {
                score[element.Holder] += element.Weight;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToHolders(int element, long weight)
    {
        ReadOnlySpan<int> own = holders[element];
        foreach (int set in own)
        {
            score[set] += weight;
        }

        Work += HoldersWork + own.Length;
    }
}
