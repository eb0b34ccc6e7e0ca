namespace Varignon.Solvers.Lagrangian;

/// <summary>The pricing step of column generation: which of all allowed sites save most at given prices.</summary>
internal interface IPricing
{
    /// <summary>Whether each column can hold just one site.</summary>
    bool IsDistinct { get; }

    /// <summary>Whether finitely many columns stand for all sites, so that they can be listed.</summary>
    bool CanList { get; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>Whether it has run out of memory, so that its bounds get no tighter.</summary>
    bool IsExhausted { get; }

    /// <summary>Bounds what each group's sites can save together, and finds good columns.</summary>
    PricingResult Price(PricingRequest request);

    /// <summary>Columns that do all that any site does whose net saving is over a threshold.</summary>
    List<SiteColumn> SavingMoreThan(double threshold, double[] prices, long mostWork);
}

/// <summary>What the pricing step is asked.</summary>
/// <param name="Prices">Each point's price.</param>
/// <param name="Groups">Where the sites stand.</param>
/// <param name="Known">For each group: the best net saving in the working set.</param>
/// <param name="Accuracy">By how much the bound on one site's saving may exceed the best that is found.</param>
/// <param name="MostColumns">How many columns are wanted at most.</param>
/// <param name="MostWork">The <see cref="IPricing.Work"/> at which to give up on the accuracy.</param>
internal sealed record PricingRequest(
    double[] Prices, SiteGroup[] Groups, double[] Known, double Accuracy, int MostColumns, long MostWork)
{
    /// <summary>A group's share of the columns.</summary>
    public int ColumnsFor(SiteGroup group) =>
        (int)((long)MostColumns * group.Most / Math.Max(1, Groups.Sum(other => other.Most)));
}

/// <summary>What the pricing step found.</summary>
/// <param name="Gain">No sites of the groups save more in all; minus infinity if some group has no place.</param>
/// <param name="Columns">Columns that save much.</param>
internal sealed record PricingResult(double Gain, List<SiteColumn> Columns);
