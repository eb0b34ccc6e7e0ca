using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>The flags for coverage, candidates, opening costs and capacities.</summary>
internal sealed class PlanningFlags
{
    private readonly Option range = Flag.One(
        "--range", "length", "The longest trip that counts as covered, such as 50km. A bare number is in the result's "
        + "unit.");
    private readonly Option share = Flag.One(
        "--share", "share", "How much of the weight the objective fewest must cover, such as 95%. Default: all.");
    private readonly Option candidates = Flag.Many(
        "--candidates",
        "file",
        "Choose the new sites among these points. Columns called name, cost and capacity are used. May be repeated.");
    private readonly Option siteCost = Flag.One(
        "--site-cost",
        "number|column",
        "What each new site adds to the median's cost. Without --facilities, the best number of sites is chosen too.");
    private readonly Option capacity = Flag.One(
        "--capacity", "number|column", "The most load for a site: one number, or a column of the candidates and "
        + "existing sites.");
    private readonly Option load = Flag.One(
        "--load", "column", "The demand's column of what each point takes of a capacity. Default: its weight.");

    public Option[] All => [range, share, candidates, siteCost, capacity, load];

    /// <summary>Puts what each flag gives in the place of the problem file's field.</summary>
    public void Over(ProblemSpec spec, Arguments arguments)
    {
        spec.Range = arguments.Parse(range, StatedLength.ParseRange, spec.Range);
        spec.LoadColumn = arguments.Text(load) ?? spec.LoadColumn;
        spec.Settings = spec.Settings with { Share = arguments.Parse(share, Keywords.ParseShare, spec.Settings.Share) };
        if (arguments.Has(candidates))
        {
            spec.Candidates = [];
            spec.CandidateFiles =
                arguments.All(candidates).ConvertAll(file => new ShapeSource(candidates.Name, null, file));
        }

        if (arguments.Text(siteCost) is { } price)
        {
            double? number = Arguments.ToNumber(price);
            spec.CostColumn = number is null ? price : null;
            spec.Settings = Wording.At(siteCost.Name, () => spec.Settings with { SiteCost = number });
        }

        if (arguments.Text(capacity) is { } most)
        {
            double? number = Arguments.ToNumber(most);
            spec.CapacityColumn = number is null ? most : null;
            spec.Settings = Wording.At(capacity.Name, () => spec.Settings with { Capacity = number });
        }
    }
}
