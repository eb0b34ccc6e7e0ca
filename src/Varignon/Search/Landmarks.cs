using System.Runtime.CompilerServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>The distances to one probed site.</summary>
/// <param name="FromColumns">From each term.</param>
/// <param name="FromVertices">By gauge: at least the distance from each of the leads' vertices.</param>
internal sealed record Landmark(double[] FromColumns, double[][] FromVertices);

/// <summary>Bounds one cost on triangles by the triangle inequality.</summary>
/// <remarks>
/// For a term i, a landmark L and a site y, d(i, L) − d(y, L) ≤ d(i, y) ≤ d(i, L) + d(L, y). The left side is tight when y lies on the way
/// from i to L, so each term takes the landmark that suits it on a bucket of nearby triangles, or the straight line if that is better.
/// Terms that took the same landmark then count as one.
/// </remarks>
internal sealed class Landmarks(Instance instance, Cost cost)
{
    private const int HighestTerms = 4;

    /// <summary>Of more than the most landmarks, a bucket tries only the nearest and the first, which lie all round.</summary>
    private const int MostMarks = 96, NearMarks = 32, FirstMarks = 24;
    private readonly TermTiles columns = new(cost, cost.Terms, instance.Origins);
    private readonly List<Landmark> marks = [];
    private readonly FreeSpace space = instance.Space;

    public Landmark Describe(double[] distances, Dictionary<Gauge, double[]> wedges) =>
        new(Array.ConvertAll(columns.Origin, origin => origin < 0 ? 0 : distances[origin]), Array.ConvertAll(cost.Gauges, gauge => wedges[gauge]));

    /// <summary>Adds one site's landmarks, criterion by criterion.</summary>
    public static void Add(Landmarks[] all, Landmark[] marks)
    {
        for (int q = 0; q < marks.Length; q++)
        {
            all[q].marks.Add(marks[q]);
        }
    }

    /// <summary>Raises the bounds of some leads that are in order along a curve, in about so many buckets.</summary>
    public static void Raise(Landmarks[] all, List<CandidateTriangle> candidates, int buckets, Workers workers)
    {
        List<CandidateTriangle>[] stretches = CandidateTriangle.Runs(candidates, buckets);
        workers.For(stretches.Length, (k, _) =>
        {
            for (int q = 0; q < all.Length; q++)
            {
                all[q].Raise(stretches[k], q);
            }
        });
    }

    /// <summary>Forgets all vertices but some, which are then numbered in the given order.</summary>
    public void KeepVertices(int[] numbers)
    {
        for (int k = 0; k < marks.Count; k++)
        {
            marks[k] = marks[k] with { FromVertices = Array.ConvertAll(marks[k].FromVertices, all => Array.ConvertAll(numbers, number => all[number])) };
        }
    }

    /// <summary>Raises the bounds of a bucket of triangles that lie close together.</summary>
    public void Raise(List<CandidateTriangle> bucket, int criterion)
    {
        var (corners, bounds) = (new CompensatedSum[3 * bucket.Count], new double[bucket.Count]);
        Array.Fill(bounds, double.NegativeInfinity);
        foreach (var (gauge, repels, from, to) in columns.Groups)
        {
            Bucket group = new(this, bucket, gauge, repels);
            var (best, chosen) = Choose(group, from, to, group.Typical);
            if (cost is MedianCost)
            {
                AddSum(group, from, best, chosen, corners);
            }
            else
            {
                RaiseMax(group, from, best, chosen, bounds);
            }
        }

        for (int t = 0; t < bucket.Count; t++)
        {
            double bound = cost is MedianCost ? Math.Min(corners[3 * t].Value, Math.Min(corners[(3 * t) + 1].Value, corners[(3 * t) + 2].Value)) : bounds[t];
            bucket[t].Bounds[criterion] = bound > bucket[t].Bounds[criterion] ? bound : bucket[t].Bounds[criterion];
        }
    }

    /// <summary>The terms of a maximum that cannot be shown to stay under the bounds of the given triangles.</summary>
    public int[] MayBeHighest(List<CandidateTriangle> candidates, int criterion, Workers workers)
    {
        var active = new bool[instance.Origins.Count];
        double noise = instance.Noise(criterion);
        workers.Ranges(candidates.Count, 1 + (int)((long)candidates.Count * columns.Origin.Length / 1_000_000), (first, last, _) =>
        {
            List<CandidateTriangle> bucket = candidates[first..last];
            double floor = bucket.Min(candidate => candidate.Bounds[criterion]) - noise;
            foreach (var (gauge, repels, from, to) in columns.Groups)
            {
                Bucket group = new(this, bucket, gauge, repels: true);
                double[] most = Choose(group, from, to, group.Farthest()).Best;
                for (int column = from; column < to && columns.Origin[column] is >= 0 and int origin; column++)
                {
                    if (repels || !((cost.Weight[origin] * Math.Min(cost.CapOf(origin), most[column - from])) + cost.Addend[origin] < floor))
                    {
                        active[origin] = true;
                    }
                }
            }

            return 0;
        });
        return Array.FindAll(cost.Terms, origin => active[origin]);
    }

    /// <summary>For each origin: more than its distance to any point of some triangles, by a margin that is far more than rounding.</summary>
    public double[] Farthest(List<CandidateTriangle> candidates, Workers workers)
    {
        double[][] found = workers.Ranges(candidates.Count, 1 + (candidates.Count / Math.Clamp(2_000_000 / instance.Origins.Count, 1, 200)), (first, last, _) =>
        {
            var most = new double[columns.Origin.Length];
            foreach (var (gauge, _, from, to) in columns.Groups)
            {
                Bucket group = new(this, candidates[first..last], gauge, repels: true);
                Choose(group, from, to, group.Farthest()).Best.CopyTo(most, from);
            }

            return most;
        });
        var farthest = new double[instance.Origins.Count];
        double margin = cost.Gauges.Max(gauge => gauge.Most) * (instance.Frame.BoundaryTolerance + (1e-7 * instance.Frame.Radius));
        foreach (double[] most in found)
        {
            for (int column = 0; column < most.Length; column++)
            {
                if (columns.Origin[column] is >= 0 and int origin)
                {
                    farthest[origin] = Math.Max(farthest[origin], (1.0001 * most[column]) + margin);
                }
            }
        }

        return farthest;
    }

    /// <summary>For each column: the tightest of the landmarks' estimates, given the distance to each landmark, and which gave it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Best, double[] Chosen) Choose(Bucket group, int from, int to, double[] away)
    {
        var (best, chosen) = (new double[to - from], new double[to - from]);
        Span<Lanes> bests = Lanes.Of(best), choices = Lanes.Of(chosen);
        bests.Fill(Lanes.All(group.Repels ? double.PositiveInfinity : double.NegativeInfinity));
        for (int mark = 0; mark < marks.Count; mark++)
        {
            if (double.IsPositiveInfinity(away[mark]))
            {
                continue;
            }

            ReadOnlySpan<Lanes> distances = Lanes.Of(marks[mark].FromColumns.AsSpan(from..to));
            Lanes step = Lanes.All(group.Factor * away[mark]), number = Lanes.All(mark);
            for (int k = 0; k < distances.Length; k++)
            {
                Lanes estimate = distances[k] + step, better = group.Repels ? Lanes.Less(estimate, bests[k]) : Lanes.Less(bests[k], estimate);
                (bests[k], choices[k]) = (better.Choose(estimate, bests[k]), better.Choose(number, choices[k]));
            }
        }

        return (best, chosen);
    }

    private void AddSum(Bucket group, int from, double[] best, double[] chosen, CompensatedSum[] corners)
    {
        var weights = new double[marks.Count];
        double[]? farthest = null;
        CompensatedSum constant = default;
        Vec slope = default;
        for (int k = 0; k < best.Length && columns.Origin[from + k] is >= 0 and int origin; k++)
        {
            int mark = (int)chosen[k];
            Vec at = instance.Origins.At(origin);
            double weight = cost.Weight[origin], cap = cost.CapOf(origin), straight = group.Gauge.Length(group.Middle - at, out Vec direction);
            double distance = marks[mark].FromColumns[from + k];
            if (double.IsFinite(cap))
            {
                double least = distance - (farthest ??= group.Farthest())[mark];
                distance = Math.Min(cap, Math.Max(least, group.Gauge.Least * at.DistanceTo(group.Extent.Clamp(at))));
            }
            else if (!group.Repels && straight >= best[k])
            {
                (distance, slope) = (straight, slope + (weight * direction));
            }
            else
            {
                weights[mark] += weight * group.Factor;
            }

            constant.Add((weight * distance) + cost.Addend[origin]);
        }

        for (int t = 0; t < group.Leads.Count; t++)
        {
            TriangleCosts reach = group.ReachOf(t);
            (double a, double b, double c) = (slope.Dot(reach.A - group.Middle), slope.Dot(reach.B - group.Middle), slope.Dot(reach.C - group.Middle));
            for (int mark = 0; mark < weights.Length; mark++)
            {
                if (weights[mark] != 0)
                {
                    var (toA, toB, toC) = reach.Away(marks[mark].FromVertices[group.Number]);
                    (a, b, c) = (a + (weights[mark] * toA), b + (weights[mark] * toB), c + (weights[mark] * toC));
                }
            }

            corners[3 * t].Add(constant.Value + a);
            corners[(3 * t) + 1].Add(constant.Value + b);
            corners[(3 * t) + 2].Add(constant.Value + c);
        }
    }

    private void RaiseMax(Bucket group, int from, double[] best, double[] chosen, double[] bounds)
    {
        List<(double Value, int Column, int Mark)> highest = [];
        for (int k = 0; k < best.Length && columns.Origin[from + k] is >= 0 and int origin; k++)
        {
            double straight = group.Repels ? double.NegativeInfinity : group.Gauge.Length(group.Middle - instance.Origins.At(origin));
            double value = (cost.Weight[origin] * Math.Min(cost.CapOf(origin), Math.Max(straight, best[k]))) + cost.Addend[origin];
            if (highest.Count < HighestTerms || value > highest[^1].Value)
            {
                highest.Insert(highest.FindLastIndex(h => h.Value >= value) + 1, (value, from + k, (int)chosen[k]));
                highest.RemoveRange(Math.Min(highest.Count, HighestTerms), Math.Max(0, highest.Count - HighestTerms));
            }
        }

        for (int t = 0; t < group.Leads.Count; t++)
        {
            TriangleCosts reach = group.ReachOf(t);
            foreach (var (_, column, mark) in highest)
            {
                int origin = columns.Origin[column];
                Vec at = instance.Origins.At(origin);
                group.Gauge.Length(((reach.A + reach.B + reach.C) / 3) - at, out Vec direction);
                var (toA, toB, toC) = reach.Away(marks[mark].FromVertices[group.Number]);
                double estimate = marks[mark].FromColumns[column] + (group.Factor * Math.Max(toA, Math.Max(toB, toC)));
                double distance = group.Repels ? estimate : Math.Max(estimate, new Plane(at, 0, direction).Over([reach.A, reach.B, reach.C]).Least);
                bounds[t] = Math.Max(bounds[t], (cost.Weight[origin] * Math.Min(cost.CapOf(origin), distance)) + cost.Addend[origin]);
            }
        }
    }

    /// <summary>Some triangles, as terms of one gauge and sign see them.</summary>
    private sealed class Bucket
    {
        private readonly Landmarks owner;

        public Bucket(Landmarks owner, List<CandidateTriangle> candidates, int gauge, bool repels)
        {
            (this.owner, Leads, Number, Repels, Gauge) = (owner, candidates, gauge, repels, owner.columns.Cost.Gauges[gauge]);
            Factor = repels ? Gauge.Asymmetry : -1;
            Middle = candidates[candidates.Count / 2].Middle;
            TriangleCosts typical = ReachOf(candidates.Count / 2);
            Typical = new double[owner.marks.Count];
            for (int mark = 0; mark < Typical.Length; mark++)
            {
                var (a, b, c) = typical.Away(owner.marks[mark].FromVertices[gauge]);
                Typical[mark] = (a + b + c) / 3;
            }

            if (Typical.Length > MostMarks)
            {
                double near = Typical.Order().ElementAt(NearMarks);
                for (int mark = FirstMarks; mark < Typical.Length; mark++)
                {
                    Typical[mark] = Typical[mark] > near ? double.PositiveInfinity : Typical[mark];
                }
            }
        }

        public List<CandidateTriangle> Leads { get; }

        public Gauge Gauge { get; }

        public int Number { get; }

        public bool Repels { get; }

        /// <summary>How the distance to a landmark enters a term's estimate.</summary>
        public double Factor { get; }

        public Vec Middle { get; }

        /// <summary>The distance from the middle to each landmark; infinite for those that are not tried.</summary>
        public double[] Typical { get; }

        /// <summary>Known after <see cref="Farthest"/>.</summary>
        public Box Extent { get; private set; } = Box.Empty;

        public TriangleCosts ReachOf(int index) => new(owner.space, Leads[index], Gauge);

        /// <summary>At least the distance to each landmark from any of the triangles' points.</summary>
        public double[] Farthest()
        {
            var farthest = new double[Typical.Length];
            for (int t = 0; t < Leads.Count; t++)
            {
                TriangleCosts reach = ReachOf(t);
                Extent = Extent.With(reach.A).With(reach.B).With(reach.C);
                for (int mark = 0; mark < farthest.Length; mark++)
                {
                    var (a, b, c) = reach.Away(owner.marks[mark].FromVertices[Number]);
                    farthest[mark] = Math.Max(Math.Max(farthest[mark], a), Math.Max(b, c));
                }
            }

            return farthest;
        }
    }

    /// <summary>A triangle, with the cost of going from each corner to each other.</summary>
    private readonly struct TriangleCosts
    {
        public readonly Vec A, B, C;
        private readonly int a, b, c;
        private readonly double ab, ba, bc, cb, ca, ac;

        public TriangleCosts(FreeSpace space, CandidateTriangle candidate, Gauge gauge)
        {
            (A, B, C, a, b, c) = (candidate.A.At, candidate.B.At, candidate.C.At, candidate.A.Number, candidate.B.Number, candidate.C.Number);
            double stretch = space.Circles.ArcsIn(candidate.Triangle).Length > 0 ? CircleBarriers.ArcDetour : 1;
            (ab, bc, ca) = (stretch * gauge.Length(B - A), stretch * gauge.Length(C - B), stretch * gauge.Length(A - C));
            (ba, cb, ac) = gauge.IsSymmetric ? (ab, bc, ca) : (gauge.Length(A - B), gauge.Length(B - C), gauge.Length(C - A));
        }

        /// <summary>A convex function over the distance to a landmark, at the corners: the way through the corner that suits best.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (double, double, double) Away(double[] wedges)
        {
            double fromA = wedges[a], fromB = wedges[b], fromC = wedges[c], viaA = (3 * fromA) + ba + ca, viaB = (3 * fromB) + ab + cb, viaC = (3 * fromC) + ac + bc;
            return viaA <= viaB && viaA <= viaC ? (fromA, fromA + ba, fromA + ca) : viaB <= viaC ? (fromB + ab, fromB, fromB + cb) : (fromC + ac, fromC + bc, fromC);
        }
    }
}
