using Varignon.Instances;

namespace Varignon.Bounds;

/// <summary>What is wanted of an estimate beyond the cost at the anchor.</summary>
internal enum EstimateLevel
{
    Value,
    Lower,
    Both,
}

/// <summary>Encloses one cost on patches. One for each thread.</summary>
internal interface IEstimator
{
    /// <summary>Returns null if the patch has no free point.</summary>
    /// <param name="patch">Where.</param>
    /// <param name="visibility">The cones that reach its triangle.</param>
    /// <param name="lists">The open terms of a patch that holds it.</param>
    /// <param name="parent">That patch's other terms; null for a whole triangle.</param>
    /// <param name="wanted">How much to work out.</param>
    Estimate? Estimate(
        Patch patch,
        TriangleVisibility visibility,
        ReadOnlySpan<int> lists,
        InheritedTerms? parent,
        EstimateLevel wanted);

    /// <summary>What the last estimate hands down. It is made only for cells that survive.</summary>
    InheritedTerms Keep();
}
