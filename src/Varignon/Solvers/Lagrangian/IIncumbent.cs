namespace Varignon.Solvers.Lagrangian;

/// <summary>The best sites so far, which branch and price tries to beat or to prove.</summary>
internal interface IIncumbent
{
    /// <summary>What they cost, or the cutoff where only a decision is wanted.</summary>
    double Value { get; }

    /// <summary>A bound of at least this proves them.</summary>
    double Cutoff { get; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>Looks for better sites, guided by the relaxation. Returns the columns of any new places.</summary>
    /// <param name="used">The columns that the relaxation uses, most used first.</param>
    /// <param name="working">All columns at hand.</param>
    IReadOnlyList<SiteColumn> Improve(List<(SiteColumn Column, double Use)> used, List<SiteColumn> working);
}
