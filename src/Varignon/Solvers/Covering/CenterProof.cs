using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.Several;

namespace Varignon.Solvers.Covering;

/// <summary>Bounds the center of several sites by covering.</summary>
/// <remarks>
/// If no p sites bring even some of the points under a level, then the optimum is over that level. Where they do,
/// the points that this cover misses join the subset; where it misses none, it is a better answer.
/// </remarks>
internal sealed class CenterProof(CenterSites sites, int count, Certificate certificate, Budget budget)
{
    /// <summary>The work of the first look for a cover, for each site.</summary>
    private const long SearchWork = 200_000;

    /// <summary>The work that a level gets at first, and that of setting one up.</summary>
    private const long FirstPatience = 150_000_000, SetupWork = 100_000;

    /// <summary>While levels are decided, each lies this share of the way from the value down to the bound.</summary>
    private const double Descent = 0.2;

    /// <summary>The level just under the value gets so many times the work of a lower one.</summary>
    private const int LastLevelWork = 8;
    private readonly SortedSet<int> subset = [];

    /// <summary>The levels that are undecided on the present subset. Their searches go on where they ended.</summary>
    private readonly Dictionary<double, SetCover> undecidedProblems = [];
    private long ownWork, mostWork;

    private enum Outcome
    {
        Refuted,
        Improved,
        Undecided,
    }

    /// <summary>No sites have a lower worst cost.</summary>
    public double Bound { get; private set; } = certificate.Floor;

    public long Work => ownWork + sites.Work;

    private bool IsOpen => !certificate.Proves(sites.Value, Bound) && Work < mostWork && !budget.IsSpent();

    private double Allowance => certificate.Allowance(sites.Value);

    /// <summary>A level whose refutation proves the best sites.</summary>
    private double LastLevel => sites.Value - (0.9 * Allowance);

    /// <summary>Raises the bound and improves the sites until they meet, or the work reaches a limit.</summary>
    /// <remarks>Levels close to the optimum are the hardest. They are come back to with more and more work.</remarks>
    public void Run(long workLimit)
    {
        mostWork = workLimit;
        subset.UnionWith(sites.Critical());
        for (long patience = FirstPatience; IsOpen; patience = Math.Min(2 * patience, mostWork))
        {
            long before = Work;
            double hard = Descend(patience);
            Bisect(hard, patience);
            while (IsOpen && Decide(LastLevel, patience, LastLevelWork * patience) == Outcome.Improved)
            {
                budget.Progress?.Report(certificate.Progress(sites.Value, Bound));
            }

            if (Work - before < patience / 2)
            {
                // What is left undecided did not lack work, but precision.
                return;
            }
        }
    }

    /// <summary>Decides levels somewhat under the value. Returns the first that stays undecided.</summary>
    private double Descend(long patience)
    {
        while (IsOpen)
        {
            double level = Math.Min(LastLevel, sites.Value - (Descent * (sites.Value - Bound)));
            if (Decide(level, patience) == Outcome.Undecided)
            {
                return level;
            }

            budget.Progress?.Report(certificate.Progress(sites.Value, Bound));
        }

        return Bound;
    }

    /// <summary>Raises the bound towards an undecided level, while that can close much of the gap.</summary>
    private void Bisect(double hard, long patience)
    {
        while (IsOpen && hard < sites.Value && hard - Bound > sites.Value - hard + (4 * Allowance))
        {
            double level = (Bound + hard) / 2;
            hard = Decide(level, patience) == Outcome.Undecided ? level : hard;
            budget.Progress?.Report(certificate.Progress(sites.Value, Bound));
        }
    }

    /// <param name="level">The worst cost to reach or to refute.</param>
    /// <param name="work">The work for each subset.</param>
    /// <param name="extraSearch">More work that only looks for a cover.</param>
    private Outcome Decide(double level, long work, long extraSearch = 0)
    {
        // A cover may use a little more than the level, so that sites which all but touch need no telling apart.
        double higher = level + (0.4 * Math.Min(sites.Value - level, Allowance));
        for (IEnumerable<Vec> near = [.. sites.Best]; Work < mostWork && !budget.IsSpent();)
        {
            if (!undecidedProblems.Remove(level, out SetCover? problem))
            {
                int[] points = [.. subset.Where(point => sites.NeedsNewSite(point, level))];
                problem = new(sites.Sets(points, level, higher, mostWork - Work), points, count, budget);
                problem.Search(SearchWork * count, near);
                ownWork += problem.TotalWork + SetupWork;
            }

            long before = problem.TotalWork, left = mostWork - Work;
            problem.Search(Math.Min(extraSearch / 4, left / 4));
            problem.Decide(Math.Min(work, left / 4));
            problem.Search(Math.Min(extraSearch, left / 2));
            ownWork += problem.TotalWork - before;
            if (problem.IsRefuted)
            {
                Bound = Math.Max(Bound, level);
                return Outcome.Refuted;
            }

            if (problem.Cover is not { } cover)
            {
                undecidedProblems[level] = problem;
                return Outcome.Undecided;
            }

            int known = subset.Count;
            subset.UnionWith(sites.Try(cover, higher));
            undecidedProblems.Clear();
            bool improved = sites.Value <= higher + certificate.Noise;
            if (improved || subset.Count == known)
            {
                return improved ? Outcome.Improved : Outcome.Undecided;
            }

            near = cover.ConvertAll(site => site.At);
        }

        return Outcome.Undecided;
    }
}
