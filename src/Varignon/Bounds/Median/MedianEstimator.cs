using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds.Median;

/// <summary>The median objective. A sum of concave functions is concave, so it is least at a corner.</summary>
internal sealed class MedianEstimator(DistanceTable table, RootDominanceFilter filter, double constant) : IEstimator
{
    private const int SmallestCluster = 32;
    private readonly Cost cost = table.Tiles.Cost;
    private readonly bool repels = table.Tiles.Cost.Repels;
    private readonly List<int> open = [];
    private readonly List<AggregatedTerm> aggregated = [], clustered = [];
    private CompensatedSum[] lower = [], upper = [];
    private CompensatedSum linearValue, curvedValue, openValue;
    private Vec linearSlope, curvedSlope, openSlope;
    private Patch patch = null!;
    private WeightedPointBatch? batch;

    public Estimate? Estimate(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> lists, InheritedTerms? parent, EstimateLevel wanted)
    {
        Vec[] corners = patch.Corners;
        (this.patch, batch, lower, upper) = (patch, parent?.Batch, new CompensatedSum[corners.Length], new CompensatedSum[wanted == EstimateLevel.Both ? corners.Length : 0]);
        (linearValue, curvedValue, openValue, linearSlope, curvedSlope, openSlope) = (default, default, default, parent?.Linear.Slope ?? default, default, default);
        linearValue.Add(parent?.Linear.At(patch.Anchor) ?? constant);
        open.Clear();
        aggregated.Clear();
        clustered.Clear();
        aggregated.AddRange(parent?.Aggregated ?? []);
        if (!SiftTerms(visibility, lists))
        {
            return null;
        }

        if (repels && aggregated.Count > (parent?.Aggregated.Length ?? 0) && !cost.IsPolyhedral)
        {
            CancelFolds();
        }

        CancellingSum? cancelling = repels && cost.Gauges is [{ IsEuclidean: true }] ? new(patch) : null;
        double[] others = cancelling is null ? [] : Array.ConvertAll(lower, sum => sum.Value);
        bool convex = AddFolds(visibility, cancelling) && open.Count == 0;
        AddClusters();
        Plane linear = new(patch.Anchor, linearValue.Value, linearSlope), tangent = new(patch.Anchor, curvedValue.Value, curvedSlope);
        var (under, over, lowest) = (new double[corners.Length], wanted == EstimateLevel.Both ? new double[corners.Length] : null, 0);
        for (int k = 0; k < corners.Length; k++)
        {
            under[k] = linear.At(corners[k]) + tangent.At(corners[k]) + lower[k].Value;
            over?[k] = linear.At(corners[k]) + upper[k].Value;
            lowest = under[k] < under[lowest] ? k : lowest;
        }

        if (cancelling?.Under() is { } joint)
        {
            double[] rival = [.. corners.Select((corner, k) => linear.At(corner) + others[k] + joint[k])];
            (under, lowest) = rival.Min() > under[lowest] ? (rival, Array.IndexOf(rival, rival.Min())) : (under, lowest);
        }

        return new()
        {
            Lower = under,
            Upper = over,
            Bound = under[lowest],
            Lowest = corners[lowest],
            Tangent = new(patch.Anchor, patch.IsAnchorFree ? linear.Value + tangent.Value + openValue.Value : double.PositiveInfinity, linearSlope + curvedSlope + openSlope),
            IsConvex = convex,
            IsLinear = open.Count + aggregated.Count + clustered.Count == 0 && batch is null,
        };
    }

    public InheritedTerms Keep()
    {
        if (clustered.Count >= SmallestCluster)
        {
            batch = new(clustered.Count, batch);
            for (int k = 0; k < clustered.Count; k++)
            {
                batch.Set(k, clustered[k].At, clustered[k].Weight);
            }

            clustered.Clear();
        }

        return new([.. open], new(patch.Anchor, linearValue.Value, linearSlope), [.. aggregated, .. clustered], batch);
    }

    private bool SiftTerms(TriangleVisibility visibility, ReadOnlySpan<int> lists)
    {
        int gauge = -1;
        for (int at = 0; at < lists.Length; at += 2 + lists[at + 1])
        {
            int column = lists[at], origin = table.Tiles.Origin[column];
            if (cost.GaugeOf[origin] != gauge)
            {
                CollectFolds(gauge);
                filter.Begin(patch, visibility, table, cost.Gauges[gauge = cost.GaugeOf[origin]]);
            }

            if (!filter.Filter(column, lists.Slice(at + 2, lists[at + 1])))
            {
                return false;
            }

            AddTerm(column, cost.Weight[origin], gauge, visibility);
        }

        CollectFolds(gauge);
        return true;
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
                (!repels && cone.IsStraight && filter.Legs.Gauge.IsEuclidean ? clustered : aggregated).Add(new(cone.At, weight, gauge, cone.IsStraight ? -1 : leg.Cone));
            }
        }
        else
        {
            filter.Save(column, open);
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

    private void CollectFolds(int gauge)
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

    /// <summary>Nets attraction against repulsion at the same root. Bounded apart, they would never show that the cost is flat there.</summary>
    private void CancelFolds()
    {
        Dictionary<(Vec, int, int), int> places = [];
        Span<AggregatedTerm> all = CollectionsMarshal.AsSpan(aggregated);
        for (int k = 0; k < all.Length; k++)
        {
            if (!places.TryAdd((all[k].At, all[k].Gauge, all[k].ArcCone), k))
            {
                ref AggregatedTerm first = ref all[places[(all[k].At, all[k].Gauge, all[k].ArcCone)]];
                double net = first.Weight + all[k].Weight;
                (first, all[k]) = (first with { Weight = Math.Abs(net) <= Tolerances.Rounding * Math.Abs(first.Weight) ? 0 : net }, all[k] with { Weight = 0 });
            }
        }

        aggregated.RemoveAll(term => term.Weight == 0);
    }

    /// <summary>Adds the folds, moving those that have become linear. Returns whether all are convex everywhere.</summary>
    private bool AddFolds(TriangleVisibility visibility, CancellingSum? cancelling)
    {
        bool convex = true, begun = false;
        int kept = 0, corners = patch.Corners.Length;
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
            }

            (begun, filter.Legs.Count) = (true, 1);
            int number = filter.Legs.Measure(term.ArcCone, trusted: true);
            ref Leg leg = ref filter.Legs.All[number];
            Add(term.Weight, filter.Legs.Values.AsSpan(leg.Values, corners), filter.Legs.Values.AsSpan(leg.Values + corners, corners));
            openValue.Add(term.Weight * leg.AtAnchor);
            openSlope += term.Weight * leg.Slope;
            ArcLeg arcLeg = visibility.Cones[term.ArcCone].Arc!.Leg!;
            cancelling?.Add(term.Weight, arcLeg.Disc with { Radius = arcLeg.Turn * arcLeg.Disc.Radius }, leg.AtAnchor);
        }

        aggregated.RemoveRange(kept, aggregated.Count - kept);
        return convex;
    }

    private void AddStraight(in AggregatedTerm term, Gauge gauge)
    {
        Vec[] corners = patch.Corners;
        double length = gauge.Length(patch.Anchor - term.At, out Vec slope);
        if (term.Weight > 0)
        {
            curvedValue.Add(term.Weight * length);
            curvedSlope += term.Weight * slope;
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
            upper[k].Add(term.Weight * (term.Weight > 0 ? gauge.Length(corners[k] - term.At) : slope.Dot(corners[k] - term.At)));
        }
    }

    private void AddClusters()
    {
        foreach (ref readonly AggregatedTerm term in CollectionsMarshal.AsSpan(clustered))
        {
            AddStraight(term, Gauge.Euclidean);
        }

        for (WeightedPointBatch? part = batch; part is not null; part = part.Next)
        {
            Plane tangent = part.Tangent(patch.Anchor);
            curvedValue.Add(tangent.Value);
            curvedSlope += tangent.Slope;
            for (int k = 0; k < upper.Length; k++)
            {
                upper[k].Add(part.Tangent(patch.Corners[k]).Value);
            }
        }
    }
}
