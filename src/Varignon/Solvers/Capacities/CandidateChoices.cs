using Varignon.Solvers.Lagrangian;
using Varignon.Solvers.Several;

namespace Varignon.Solvers.Capacities;

/// <summary>Lists every choice among a few candidates.</summary>
internal static class CandidateChoices
{
    /// <summary>Each choice of so many candidates, each on one side; null if there are too many to list.</summary>
    /// <param name="sides">Each side of each candidate.</param>
    /// <param name="counts">How many are chosen.</param>
    /// <param name="most">The most choices to hold, those of too few candidates included.</param>
    public static List<TrialSite[]>? All(IReadOnlyList<TrialSite> sides, SiteGroup counts, long most)
    {
        List<TrialSite[]> choices = [[]];
        foreach (IGrouping<int, TrialSite> candidate in sides.GroupBy(side => side.Candidate))
        {
            foreach (TrialSite[] earlier in choices.FindAll(choice => choice.Length < counts.Most))
            {
                choices.AddRange(candidate.Select(side => earlier.Append(side).ToArray()));
            }

            if (choices.Count > most)
            {
                return null;
            }
        }

        return choices.FindAll(choice => choice.Length >= counts.Fewest);
    }
}
