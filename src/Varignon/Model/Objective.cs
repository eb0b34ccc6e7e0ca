namespace Varignon;

/// <summary>What makes a site good.</summary>
public enum Objective
{
    /// <summary>The least sum of weight · distance + addend.</summary>
    Median,

    /// <summary>The least maximum of weight · distance + addend.</summary>
    Center,

    /// <summary>The least weight that is farther than <see cref="Problem.Range"/> from every site.</summary>
    Cover,

    /// <summary>The fewest new sites that bring <see cref="Problem.Share"/> of the weight within the range.</summary>
    Fewest,
}
