namespace Varignon.Paths;

/// <summary>The cost of each edge under one gauge, and a bucket width that suits them.</summary>
internal sealed record EdgeWeights(double[] Costs, double Step);
