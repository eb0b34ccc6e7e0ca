using System.Runtime.InteropServices;
using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search.Objectives;

/// <summary>What is wanted of an estimate beyond the cost at the anchor.</summary>
internal enum Wanted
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
    /// <param name="view">Its triangle's view.</param>
    /// <param name="lists">The open terms of a patch that holds it.</param>
    /// <param name="parent">That patch's other terms; null for a whole triangle.</param>
    /// <param name="wanted">How much to work out.</param>
    Estimate? Estimate(Patch patch, View view, ReadOnlySpan<int> lists, Terms? parent, Wanted wanted);

    /// <summary>What the last estimate hands down. It is made only for cells that survive.</summary>
    Terms Keep();
}

/// <summary>The median objective. A sum of concave functions is concave, so it is least at a corner.</summary>
internal sealed class SumEstimator(DistanceTable table, Sieve sieve, double constant) : IEstimator
{
    private const int SmallestCluster = 32;
    private readonly Cost cost = table.Columns.Cost;
    private readonly bool repels = table.Columns.Cost.Repels;
    private readonly List<int> open = [];
    private readonly List<Fold> folds = [], clustered = [];
    private Sum[] lower = [], upper = [];
    private Sum linearValue, curvedValue, openValue;
    private Vec linearSlope, curvedSlope, openSlope;
    private Patch patch = null!;
    private Cluster? cluster;

    public Estimate? Estimate(Patch patch, View view, ReadOnlySpan<int> lists, Terms? parent, Wanted wanted)
    {
        Vec[] corners = patch.Corners;
        (this.patch, cluster, lower, upper) = (patch, parent?.Cluster, new Sum[corners.Length], new Sum[wanted == Wanted.Both ? corners.Length : 0]);
        (linearValue, curvedValue, openValue, linearSlope, curvedSlope, openSlope) = (default, default, default, parent?.Linear.Slope ?? default, default, default);
        linearValue.Add(parent?.Linear.At(patch.Anchor) ?? constant);
        open.Clear();
        folds.Clear();
        clustered.Clear();
        folds.AddRange(parent?.Folds ?? []);
        if (!SiftTerms(view, lists))
        {
            return null;
        }

        if (repels && folds.Count > (parent?.Folds.Length ?? 0) && !cost.IsPolyhedral)
        {
            CancelFolds();
        }

        CancellingSum? cancelling = repels && cost.Gauges is [{ IsEuclidean: true }] ? new(patch) : null;
        double[] others = cancelling is null ? [] : Array.ConvertAll(lower, sum => sum.Value);
        bool convex = AddFolds(view, cancelling) && open.Count == 0;
        AddClusters();
        Plane linear = new(patch.Anchor, linearValue.Value, linearSlope), tangent = new(patch.Anchor, curvedValue.Value, curvedSlope);
        var (under, over, lowest) = (new double[corners.Length], wanted == Wanted.Both ? new double[corners.Length] : null, 0);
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
            IsLinear = open.Count + folds.Count + clustered.Count == 0 && cluster is null,
        };
    }

    public Terms Keep()
    {
        if (clustered.Count >= SmallestCluster)
        {
            cluster = new(clustered.Count, cluster);
            for (int k = 0; k < clustered.Count; k++)
            {
                cluster.Set(k, clustered[k].At, clustered[k].Weight);
            }

            clustered.Clear();
        }

        return new([.. open], new(patch.Anchor, linearValue.Value, linearSlope), [.. folds, .. clustered], cluster);
    }

    private bool SiftTerms(View view, ReadOnlySpan<int> lists)
    {
        int gauge = -1;
        for (int at = 0; at < lists.Length; at += 2 + lists[at + 1])
        {
            int column = lists[at], origin = table.Columns.Origin[column];
            if (cost.GaugeOf[origin] != gauge)
            {
                CollectFolds(gauge);
                sieve.Begin(patch, view, table, cost.Gauges[gauge = cost.GaugeOf[origin]]);
            }

            if (!sieve.Sift(column, lists.Slice(at + 2, lists[at + 1])))
            {
                return false;
            }

            AddTerm(column, cost.Weight[origin], gauge, view);
        }

        CollectFolds(gauge);
        return true;
    }

    private void AddTerm(int column, double weight, int gauge, View view)
    {
        ref Leg leg = ref sieve.Legs.All[sieve.Kept[0].Leg];
        if (sieve.IsLinear())
        {
            linearValue.Add(weight * sieve.PlaneOf(0).At(patch.Anchor));
            linearSlope += weight * leg.Slope;
        }
        else if (sieve.Count == 1 && (sieve.IsCovered || view.Sights[leg.Sight].IsStraight))
        {
            linearValue.Add(weight * sieve.Kept[0].Before);
            ref readonly Sight sight = ref view.Sights[leg.Sight];
            if (sight.Source >= 0)
            {
                leg.Folded += weight;
            }
            else
            {
                (!repels && sight.IsStraight && sieve.Legs.Gauge.IsEuclidean ? clustered : folds).Add(new(sight.At, weight, gauge, sight.IsStraight ? -1 : leg.Sight));
            }
        }
        else
        {
            sieve.Save(column, open);
            Add(weight, sieve.Lower, sieve.Upper);
            openValue.Add(double.IsFinite(sieve.AtAnchor) ? weight * sieve.AtAnchor : double.PositiveInfinity);
            openSlope += weight * sieve.Slope;
            if (weight < 0 && !sieve.IsCovered)
            {
                sieve.OfferShadows();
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
        foreach (ref readonly Leg leg in sieve.Legs.All.AsSpan(0, gauge < 0 ? 0 : sieve.Legs.Count))
        {
            if (leg.Folded != 0)
            {
                ref readonly Sight sight = ref sieve.Legs.Sights[leg.Sight];
                folds.Add(new(sight.At, leg.Folded, gauge, sight.IsStraight ? -1 : leg.Sight));
            }
        }
    }

    /// <summary>Nets attraction against repulsion at the same root. Bounded apart, they would never show that the cost is flat there.</summary>
    private void CancelFolds()
    {
        Dictionary<(Vec, int, int), int> places = [];
        Span<Fold> all = CollectionsMarshal.AsSpan(folds);
        for (int k = 0; k < all.Length; k++)
        {
            if (!places.TryAdd((all[k].At, all[k].Gauge, all[k].Wrap), k))
            {
                ref Fold first = ref all[places[(all[k].At, all[k].Gauge, all[k].Wrap)]];
                double net = first.Weight + all[k].Weight;
                (first, all[k]) = (first with { Weight = Math.Abs(net) <= Frame.Rounding * Math.Abs(first.Weight) ? 0 : net }, all[k] with { Weight = 0 });
            }
        }

        folds.RemoveAll(fold => fold.Weight == 0);
    }

    /// <summary>Adds the folds, moving those that have become linear. Returns whether all are convex everywhere.</summary>
    private bool AddFolds(View view, CancellingSum? cancelling)
    {
        bool convex = true, begun = false;
        int kept = 0, corners = patch.Corners.Length;
        for (int k = 0; k < folds.Count; k++)
        {
            Fold fold = folds[k];
            Gauge gauge = cost.Gauges[fold.Gauge];
            if (gauge.IsPolyhedral && !sieve.Cuts.OfferBends(fold.At, gauge))
            {
                linearValue.Add(fold.Weight * gauge.Length(patch.Anchor - fold.At, out Vec slope));
                linearSlope += fold.Weight * slope;
                continue;
            }

            folds[kept++] = fold;
            convex &= fold.Weight > 0 && fold.Wrap < 0;
            if (fold.Wrap < 0)
            {
                AddStraight(fold, gauge);
                cancelling?.Add(fold.Weight, new(fold.At, 0), gauge.Length(patch.Anchor - fold.At));
                continue;
            }

            if (!begun)
            {
                sieve.Legs.Begin(patch, view, gauge);
            }

            (begun, sieve.Legs.Count) = (true, 1);
            int number = sieve.Legs.Measure(fold.Wrap, trusted: true);
            ref Leg leg = ref sieve.Legs.All[number];
            Add(fold.Weight, sieve.Legs.Values.AsSpan(leg.Values, corners), sieve.Legs.Values.AsSpan(leg.Values + corners, corners));
            openValue.Add(fold.Weight * leg.AtAnchor);
            openSlope += fold.Weight * leg.Slope;
            Wrap wrap = view.Sights[fold.Wrap].Round!.Wrap!;
            cancelling?.Add(fold.Weight, wrap.Disc with { Radius = wrap.Turn * wrap.Disc.Radius }, leg.AtAnchor);
        }

        folds.RemoveRange(kept, folds.Count - kept);
        return convex;
    }

    private void AddStraight(in Fold fold, Gauge gauge)
    {
        Vec[] corners = patch.Corners;
        double length = gauge.Length(patch.Anchor - fold.At, out Vec slope);
        if (fold.Weight > 0)
        {
            curvedValue.Add(fold.Weight * length);
            curvedSlope += fold.Weight * slope;
        }
        else
        {
            openValue.Add(fold.Weight * length);
            openSlope += fold.Weight * slope;
            for (int k = 0; k < corners.Length; k++)
            {
                lower[k].Add(fold.Weight * gauge.Length(corners[k] - fold.At));
            }
        }

        for (int k = 0; k < upper.Length; k++)
        {
            upper[k].Add(fold.Weight * (fold.Weight > 0 ? gauge.Length(corners[k] - fold.At) : slope.Dot(corners[k] - fold.At)));
        }
    }

    private void AddClusters()
    {
        foreach (ref readonly Fold fold in CollectionsMarshal.AsSpan(clustered))
        {
            AddStraight(fold, Gauge.Euclidean);
        }

        for (Cluster? part = cluster; part is not null; part = part.Next)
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
