using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds.Median;

/// <summary>Encloses a sum of terms on a patch, from their roots. See <see cref="ConcaveBound"/>.</summary>
internal sealed class MedianEstimator(DistanceTable table, RootDominanceFilter filter, double constant) : IEstimator
{
    /// <summary>Fewer terms than this are not worth arrays of their own.</summary>
    private const int SmallestBatch = 32;
    private readonly Cost cost = table.Tiles.Cost;
    private readonly bool repels = table.Tiles.Cost.Repels;
    private readonly List<int> open = [];
    private readonly List<double> openWeights = [];
    private readonly List<AggregatedTerm> aggregated = [], unbatched = [];
    private CompensatedSum[] lower = [], upper = [];

    // The cost at the anchor and its slope, in three parts: the linear terms; the convex ones, which their tangent
    // plane bounds; and the others, whose bounds are in lower and upper.
    private CompensatedSum linearValue, convexValue, openValue;
    private Vec linearSlope, convexSlope, openSlope;
    private Patch patch = null!;
    private WeightedPointBatch? batch;

    public Estimate? Estimate(
        Patch patch,
        TriangleVisibility visibility,
        ReadOnlySpan<int> lists,
        InheritedTerms? parent,
        EstimateLevel wanted)
    {
        Vec[] corners = patch.Corners;
        Begin(patch, parent, wanted);
        if (!AddOpenTerms(visibility, lists, parent?.Weights))
        {
            return null;
        }

        if (repels && aggregated.Count > (parent?.Aggregated.Length ?? 0) && !cost.IsPolyhedral)
        {
            NetAggregated();
        }

        CancellingSum? cancelling = repels && cost.Gauges is [{ IsEuclidean: true }] ? new(patch) : null;
        double[] others = cancelling is null ? [] : Array.ConvertAll(lower, sum => sum.Value);
        bool convex = AddAggregated(visibility, cancelling) && open.Count == 0;
        AddBatches();
        Plane linear = new(patch.Anchor, linearValue.Value, linearSlope);
        Plane tangent = new(patch.Anchor, convexValue.Value, convexSlope);
        var under = new double[corners.Length];
        double[]? over = wanted == EstimateLevel.Both ? new double[corners.Length] : null;
        for (int k = 0; k < corners.Length; k++)
        {
            under[k] = linear.At(corners[k]) + tangent.At(corners[k]) + lower[k].Value;
            over?[k] = linear.At(corners[k]) + upper[k].Value;
        }

        int lowest = ConcaveBound.LowestCorner(under);
        if (cancelling?.Under() is { } joint)
        {
            for (int k = 0; k < corners.Length; k++)
            {
                joint[k] += linear.At(corners[k]) + others[k];
            }

            int jointLowest = ConcaveBound.LowestCorner(joint);
            if (joint[jointLowest] > under[lowest])
            {
                (under, lowest) = (joint, jointLowest);
            }
        }

        double atAnchor = patch.IsAnchorFree ? linear.Value + tangent.Value + openValue.Value : double.PositiveInfinity;
        return new()
        {
            Lower = under,
            Upper = over,
            Bound = under[lowest],
            Lowest = corners[lowest],
            Tangent = new(patch.Anchor, atAnchor, linearSlope + convexSlope + openSlope),
            IsConvex = convex,
            IsLinear = open.Count + aggregated.Count + unbatched.Count == 0 && batch is null,
        };
    }

    public InheritedTerms Keep()
    {
        if (unbatched.Count >= SmallestBatch)
        {
            batch = new(unbatched.Count, batch);
            for (int k = 0; k < unbatched.Count; k++)
            {
                batch.Set(k, unbatched[k].At, unbatched[k].Weight);
            }

            unbatched.Clear();
        }

        Plane linear = new(patch.Anchor, linearValue.Value, linearSlope);
        return new([.. open], linear, [.. aggregated, .. unbatched], batch) { Weights = [.. openWeights] };
    }

    private void Begin(Patch next, InheritedTerms? parent, EstimateLevel wanted)
    {
        patch = next;
        batch = parent?.Batch;
        lower = new CompensatedSum[next.Corners.Length];
        upper = wanted == EstimateLevel.Both ? new CompensatedSum[next.Corners.Length] : [];
        linearValue = convexValue = openValue = default;
        convexSlope = openSlope = default;
        linearValue.Add(parent?.Linear.At(next.Anchor) ?? constant);
        linearSlope = parent?.Linear.Slope ?? default;
        open.Clear();
        openWeights.Clear();
        unbatched.Clear();
        aggregated.Clear();
        aggregated.AddRange(parent?.Aggregated ?? []);
    }

    /// <summary>Adds the listed terms. Without <paramref name="weights"/> each has its own.</summary>
    private bool AddOpenTerms(TriangleVisibility visibility, ReadOnlySpan<int> lists, double[]? weights)
    {
        int gauge = -1;
        for (int at = 0, term = 0; at < lists.Length;)
        {
            int column = lists[at], origin = table.Tiles.Origin[column];
            ReadOnlySpan<int> roots = lists.Slice(at + 2, lists[at + 1]);
            if (cost.GaugeOf[origin] != gauge)
            {
                CollectAggregated(gauge);
                gauge = cost.GaugeOf[origin];
                filter.Begin(patch, visibility, table, cost.Gauges[gauge]);
            }

            if (!filter.Filter(column, roots))
            {
                return false;
            }

            // Neighbours whose ways meet before any root differ by a constant, and go on as one term.
            double weight = weights?[term] ?? cost.Weight[origin];
            bool merges = weight > 0 && roots[0] != Legs.Capped && roots[^1] < visibility.FromNodes;
            for (at += 2 + roots.Length, term++; merges && at < lists.Length; at += 2 + roots.Length, term++)
            {
                int other = table.Tiles.Origin[lists[at]];
                double own = weights?[term] ?? cost.Weight[other];
                bool isAlike = own > 0 && cost.GaugeOf[other] == gauge
                    && lists.Slice(at + 2, lists[at + 1]).SequenceEqual(roots);
                if (!isAlike || Offset(column, lists[at], roots, visibility) is not { } offset)
                {
                    break;
                }

                linearValue.Add(own * offset);
                weight += own;
            }

            AddTerm(column, weight, gauge, visibility);
        }

        CollectAggregated(gauge);
        return true;
    }

    /// <summary>How much farther than one column another is from some nodes; null unless it is alike for all.</summary>
    private double? Offset(int column, int other, ReadOnlySpan<int> roots, TriangleVisibility visibility)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        int start = table.Start(column), otherStart = table.Start(other);
        foreach (int root in roots)
        {
            int row = Lanes.Count * table.RowOf[visibility.Cones[root].Source];
            double offset = table.Distances[otherStart + row] - table.Distances[start + row];
            (least, most) = (Math.Min(least, offset), Math.Max(most, offset));
        }

        return most - least <= filter.Tie / Tolerances.TieInRoundings ? least : null;
    }

    private void AddTerm(int column, double weight, int gauge, TriangleVisibility visibility)
    {
        ref Leg leg = ref filter.Legs.All[filter.Kept[0].Leg];
        if (filter.IsLinear())
        {
            linearValue.Add(weight * filter.PlaneOf(0).At(patch.Anchor));
            linearSlope += weight * leg.Slope;
        }
        else if (filter.Count == 1 && (filter.IsCovered || visibility.Cones[leg.Cone].IsStraight))
        {
            linearValue.Add(weight * filter.Kept[0].Before);
            ref readonly VisibilityCone cone = ref visibility.Cones[leg.Cone];
            if (cone.Source >= 0)
            {
                leg.AggregatedWeight += weight;
            }
            else
            {
                bool fitsBatch = !repels && cone.IsStraight && filter.Legs.Gauge.IsEuclidean;
                AggregatedTerm term = new(cone.At, weight, gauge, cone.IsStraight ? -1 : leg.Cone);
                (fitsBatch ? unbatched : aggregated).Add(term);
            }
        }
        else
        {
            filter.Save(column, open);
            openWeights.Add(weight);
            Add(weight, filter.Lower, filter.Upper);
            openValue.Add(double.IsFinite(filter.AtAnchor) ? weight * filter.AtAnchor : double.PositiveInfinity);
            openSlope += weight * filter.Slope;
            if (weight < 0 && !filter.IsCovered)
            {
                filter.OfferShadows();
            }
        }
    }

    private void Add(double weight, ReadOnlySpan<double> under, ReadOnlySpan<double> over)
    {
        for (int k = 0; k < lower.Length; k++)
        {
            lower[k].Add(weight * (weight > 0 ? under[k] : over[k]));
        }

        for (int k = 0; k < upper.Length; k++)
        {
            upper[k].Add(weight * (weight > 0 ? over[k] : under[k]));
        }
    }

    private void CollectAggregated(int gauge)
    {
        foreach (ref readonly Leg leg in filter.Legs.All.AsSpan(0, gauge < 0 ? 0 : filter.Legs.Count))
        {
            if (leg.AggregatedWeight != 0)
            {
                ref readonly VisibilityCone cone = ref filter.Legs.Cones[leg.Cone];
                aggregated.Add(new(cone.At, leg.AggregatedWeight, gauge, cone.IsStraight ? -1 : leg.Cone));
            }
        }
    }

    /// <summary>Nets attraction against repulsion at the same root.</summary>
    /// <remarks>Bounded apart, they would never show that the cost is flat there.</remarks>
    private void NetAggregated()
    {
        Dictionary<(Vec, int, int), int> places = [];
        Span<AggregatedTerm> all = CollectionsMarshal.AsSpan(aggregated);
        for (int k = 0; k < all.Length; k++)
        {
            if (!places.TryAdd((all[k].At, all[k].Gauge, all[k].ArcCone), k))
            {
                ref AggregatedTerm first = ref all[places[(all[k].At, all[k].Gauge, all[k].ArcCone)]];
                double net = first.Weight + all[k].Weight;
                bool cancels = Math.Abs(net) <= Tolerances.Rounding * Math.Abs(first.Weight);
                first = first with { Weight = cancels ? 0 : net };
                all[k] = all[k] with { Weight = 0 };
            }
        }

        aggregated.RemoveAll(term => term.Weight == 0);
    }

    /// <summary>
    /// Adds the aggregated terms, moving those that have become linear. Returns whether all are convex.
    /// </summary>
    private bool AddAggregated(TriangleVisibility visibility, CancellingSum? cancelling)
    {
        bool convex = true, begun = false;
        int kept = 0;
        for (int k = 0; k < aggregated.Count; k++)
        {
            AggregatedTerm term = aggregated[k];
            Gauge gauge = cost.Gauges[term.Gauge];
            if (gauge.IsPolyhedral && !filter.Cuts.OfferBends(term.At, gauge))
            {
                linearValue.Add(term.Weight * gauge.Length(patch.Anchor - term.At, out Vec slope));
                linearSlope += term.Weight * slope;
                continue;
            }

            aggregated[kept++] = term;
            convex &= term.Weight > 0 && term.ArcCone < 0;
            if (term.ArcCone < 0)
            {
                AddStraight(term, gauge);
                cancelling?.Add(term.Weight, new(term.At, 0), gauge.Length(patch.Anchor - term.At));
                continue;
            }

            if (!begun)
            {
                filter.Legs.Begin(patch, visibility, gauge);
                begun = true;
            }

            AddAlongArc(term, visibility.Cones[term.ArcCone].Arc!.Leg!, cancelling);
        }

        aggregated.RemoveRange(kept, aggregated.Count - kept);
        return convex;
    }

    private void AddAlongArc(in AggregatedTerm term, ArcLeg arcLeg, CancellingSum? cancelling)
    {
        Legs legs = filter.Legs;
        legs.Count = 1;
        int number = legs.Measure(term.ArcCone, trusted: true), corners = patch.Corners.Length;
        ref Leg leg = ref legs.All[number];
        Add(term.Weight, legs.Values.AsSpan(leg.Values, corners), legs.Values.AsSpan(leg.Values + corners, corners));
        openValue.Add(term.Weight * leg.AtAnchor);
        openSlope += term.Weight * leg.Slope;
        cancelling?.Add(term.Weight, arcLeg.Disc with { Radius = arcLeg.Turn * arcLeg.Disc.Radius }, leg.AtAnchor);
    }

    private void AddStraight(in AggregatedTerm term, Gauge gauge)
    {
        Vec[] corners = patch.Corners;
        double length = gauge.Length(patch.Anchor - term.At, out Vec slope);
        if (term.Weight > 0)
        {
            convexValue.Add(term.Weight * length);
            convexSlope += term.Weight * slope;
        }
        else
        {
            openValue.Add(term.Weight * length);
            openSlope += term.Weight * slope;
            for (int k = 0; k < corners.Length; k++)
            {
                lower[k].Add(term.Weight * gauge.Length(corners[k] - term.At));
            }
        }

        for (int k = 0; k < upper.Length; k++)
        {
            Vec toCorner = corners[k] - term.At;
            upper[k].Add(term.Weight * (term.Weight > 0 ? gauge.Length(toCorner) : slope.Dot(toCorner)));
        }
    }

    private void AddBatches()
    {
        foreach (ref readonly AggregatedTerm term in CollectionsMarshal.AsSpan(unbatched))
        {
            AddStraight(term, Gauge.Euclidean);
        }

        for (WeightedPointBatch? part = batch; part is not null; part = part.Next)
        {
            Plane tangent = part.Tangent(patch.Anchor);
            convexValue.Add(tangent.Value);
            convexSlope += tangent.Slope;
            for (int k = 0; k < upper.Length; k++)
            {
                upper[k].Add(part.Tangent(patch.Corners[k]).Value);
            }
        }
    }
}
