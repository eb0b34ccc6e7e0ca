namespace Varignon.Numerics;

/// <summary>Error bounds of the predicates, in which u = 2⁻⁵³ = 1.11e-16 is the error of one operation.</summary>
internal static partial class Tolerances
{
    /// <summary>The most error of a cross product of differences, as a share of its two products' sizes.</summary>
    /// <remarks>
    /// Each product has three roundings: its two differences and its own. The last subtraction keeps the sign.
    /// So 3u = 3.34e-16 and terms in u² suffice.
    /// </remarks>
    public const double OrientationError = 4e-16;

    /// <summary>The most error of the in-circle determinant, as a share of its permanent.</summary>
    /// <remarks>
    /// A squared length has four roundings, a cross product four, their product one, and the sum two: 11u = 1.23e-15.
    /// </remarks>
    public const double InCircleError = 2e-15;

    /// <summary>An expansion whose rounded sum is 0 counts as this share of its largest part, about u.</summary>
    /// <remarks>That keeps its sign.</remarks>
    public const double CancelledExpansion = 1e-16;
}
