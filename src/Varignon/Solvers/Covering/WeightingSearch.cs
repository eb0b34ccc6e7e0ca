using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Covering;

/// <summary>Local search for so many sets that cover all elements.</summary>
/// <remarks>
/// A tabu search over exchanges of two sets. Where none gains, an uncovered element's weight grows.
/// </remarks>
internal sealed class WeightingSearch
{
    /// <summary>A set that changed is tabu for a step or two. The number is random, which breaks cycles.</summary>
    private const int ShortestTabu = 1, TabuChoices = 2;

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

    /// <summary>For a chosen set: what a set that is being tried would cover of its own weight.</summary>
    private readonly long[] relief;
    private long step = ShortestTabu + TabuChoices;

    /// <param name="sets">Each set's elements. Every element is in some set.</param>
    /// <param name="count">The number of elements.</param>
    public WeightingSearch(int[][] sets, int count)
    {
        (this.sets, elements) = (sets, new (long, int, int, int)[count]);
        var memberships = sets.SelectMany((members, set) => members.Select(element => (element, set)));
        holders = CsrArray<int>.Group(count, [.. memberships]);
        score = Array.ConvertAll(sets, members => (long)members.Length);
        changed = new long[sets.Length];
        relief = new long[sets.Length];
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
            Drop(LeastUseful(tabuFrom: long.MaxValue));
        }

        for (long end = Work + work; uncovered.Count > 0; step++)
        {
            if (most == 0 || Work > end || (step % StepsPerLookAtTheClock == 0 && budget.IsSpent()))
            {
                return null;
            }

            int element = uncovered[random.Next(uncovered.Count)];
            if (chosen.Count < most)
            {
                Take(holders[element].ToArray().MaxBy(set => score[set]));
                continue;
            }

            var (added, dropped, gain) = BestSwap(element);
            if (added >= 0)
            {
                Take(added);
                Drop(dropped);
            }

            if (gain <= 0 && uncovered.Count > 0)
            {
                int heavier = uncovered[random.Next(uncovered.Count)];
                elements[heavier].Weight++;
                AddToHolders(heavier, 1);
            }
        }

        return [.. chosen];
    }

    /// <summary>The exchange that covers an element and gains most weight; of equal ones, a random one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Added, int Dropped, long Gain) BestSwap(int element)
    {
        long tabuFrom = step - ShortestTabu - random.Next(TabuChoices);
        int leastUseful = LeastUseful(tabuFrom), ties = 0;
        (int Added, int Dropped, long Gain) best = (-1, -1, long.MinValue);
        Work += StepWork + (CompareWork * (chosen.Count + holders[element].Length));
        foreach (int set in leastUseful < 0 ? [] : holders[element])
        {
            if (changed[set] < tabuFrom && score[set] >= best.Gain)
            {
                var (dropped, loss) = BestToDrop(set, leastUseful, tabuFrom);
                long gain = score[set] - loss;
                ties = gain > best.Gain ? 1 : gain == best.Gain ? ties + 1 : ties;
                best = gain > best.Gain || (gain == best.Gain && random.Next(ties) == 0) ? (set, dropped, gain) : best;
            }
        }

        return best;
    }

    /// <summary>The chosen set that is missed least once another is added, and what it then alone covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Set, long Loss) BestToDrop(int added, int leastUseful, long tabuFrom)
    {
        (int Set, long Loss) best = (leastUseful, score[leastUseful]);
        foreach (int member in sets[added])
        {
            ref readonly var state = ref elements[member];
            if (state.Count == 1 && changed[state.Holder] < tabuFrom)
            {
                relief[state.Holder] += state.Weight;
                long loss = score[state.Holder] - relief[state.Holder];
                best = loss < best.Loss ? (state.Holder, loss) : best;
            }
        }

        foreach (int member in sets[added])
        {
            relief[elements[member].Count == 1 ? elements[member].Holder : added] = 0;
        }

        Work += 2 * ElementWork * sets[added].Length;
        return best;
    }

    /// <summary>The chosen set that is missed least and is not tabu; of equal ones, the oldest.</summary>
    private int LeastUseful(long tabuFrom)
    {
        int least = -1;
        foreach (int set in chosen)
        {
            if (changed[set] < tabuFrom && (least < 0 || score[set] < score[least] || WinsTie(set, least)))
            {
                least = set;
            }
        }

        return least;
    }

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
