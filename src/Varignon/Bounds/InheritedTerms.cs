using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>A root that some terms use throughout a cell, with their weights summed.</summary>
/// <param name="At">The root.</param>
/// <param name="Weight">The sum.</param>
/// <param name="Gauge">The gauge's place among the cost's.</param>
/// <param name="ArcCone">If the last leg follows an arc: its cone. Otherwise −1.</param>
internal readonly record struct AggregatedTerm(Vec At, double Weight, int Gauge, int ArcCone);

/// <summary>What a cell hands down about one cost.</summary>
/// <remarks>A sum's settled terms are aggregated, and a maximum's inactive ones are gone.</remarks>
/// <param name="Lists">For each open term: its column, the number of its roots, and those roots.</param>
/// <param name="Linear">The constants and the linear terms of a sum.</param>
/// <param name="Aggregated">A sum's terms that have a single root.</param>
/// <param name="Batch">More of those: attracting Euclidean origins that see the whole cell.</param>
internal sealed record InheritedTerms(
    int[] Lists, Plane Linear, AggregatedTerm[] Aggregated, WeightedPointBatch? Batch)
{
    /// <summary>For each of a sum's open terms: its weight, with that of the terms that were merged into it.</summary>
    public double[] Weights { get; init; } = [];
}
