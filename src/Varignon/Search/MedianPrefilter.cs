using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>
/// Thins the candidate triangles of a median problem once their distances are known. This costs far less than opening
/// them as cells.
/// </summary>
internal sealed class MedianPrefilter(
    Instance instance,
    Goal goal,
    Workers workers,
    DistanceTable[] tables,
    Dictionary<int, TriangleVisibility> visibilities)
{
    private const int FewTriangles = 6, MostTriangles = 100_000, MostHalvings = 24, TrianglesPerJob = 64;

    /// <summary>Triangles get sectors of their own while these take no more masks than this.</summary>
    private const long MostMasks = 4_000_000;

    /// <summary>A halving has not paid if it leaves this many times the triangles that there were before.</summary>
    private const double GrowthFactor = 1.1;

    /// <summary>
    /// How many halvings in a row may leave more candidate triangles than before. Only cells finish a flat optimum, but
    /// with much demand they are dear.
    /// </summary>
    private readonly int patience = instance.Origins.Count < 64 ? 2 : 12;
    private readonly PerWorker<Scratch> scratch = new(workers, () => new(new(), []));
    private readonly ColumnWeights[] terms =
        Array.ConvertAll(tables, table => new ColumnWeights(table.Tiles, instance.Origins.Count));

    public static bool Suits(Instance instance) =>
        Array.TrueForAll(instance.Costs, cost => cost is MedianCost { Repels: false });

    /// <summary>
    /// The candidate triangles that remain. Where one best value is sought, they are halved for as long as that rules
    /// out enough of them.
    /// </summary>
    public List<CandidateTriangle> Run(
        List<CandidateTriangle> candidates, Func<double[], bool> discards, Func<bool> stop)
    {
        List<Part> live = candidates.ConvertAll(candidate => new Part(candidate, new(candidate.Middle, null)));
        for (int step = 0, halvings = 0, before = int.MaxValue, idle = 0; !stop(); halvings += step)
        {
            live = Advance(live, step);
            live.RemoveAll(part => discards(part.Candidate.Bounds));
            bool grew = live.Count > Math.Pow(GrowthFactor, step) * before;
            idle = grew ? idle + step : 0;
            before = live.Count;
            bool tooFewOrMany = live.Count is <= FewTriangles or > MostTriangles;
            if (!goal.SeeksMinimum || tooFewOrMany || idle >= patience || halvings >= MostHalvings)
            {
                break;
            }

            // Where most halves remain, it is less work to bound only their quarters.
            step = grew && live.Count <= MostTriangles / 2 ? 2 : 1;
        }

        return live.ConvertAll(part => part.Candidate);
    }

    /// <summary>Halves the triangles so many times, bounds the parts, and offers their anchors to the goal.</summary>
    private List<Part> Advance(List<Part> live, int halvings)
    {
        long masks = ((long)live.Count << halvings) * (tables[0].Tiles.Origin.Length / Lanes.Count);
        bool narrows = goal.SeeksMinimum && masks <= MostMasks;
        int perJob = Math.Min(TrianglesPerJob >> halvings, 1 + (live.Count / 8));
        var results = workers.Ranges(live.Count, perJob, (from, to, worker) =>
        {
            List<Part> parts = live[from..to];
            for (int k = 0; k < halvings; k++)
            {
                parts = Halve(parts, isStalled: halvings > 1, scratch[worker].Legs);
            }

            return (Parts: parts, Anchors: Raise(parts, narrows, scratch[worker]));
        });
        List<Part> next = [];
        foreach (var (parts, anchors) in results)
        {
            next.AddRange(parts);
            anchors.ForEach(goal.Offer);
        }

        return next;
    }

    /// <summary>The halves of some triangles, without those that hold no allowed site.</summary>
    /// <remarks>Once halving has stalled, it is worth finding out in which direction the bounds are loose.</remarks>
    private List<Part> Halve(List<Part> parts, bool isStalled, Legs legs)
    {
        List<Part> halves = new(2 * parts.Count);
        foreach (Part part in parts)
        {
            Curvature? curvature = part.Curvature ?? (isStalled ? CurvatureOn(part, legs) : null);

            // No landmark knows the new vertices, so they get no number.
            foreach (var half in part.Candidate.Halve((a, b) => new(a.At.Towards(b.At, 0.5), -1), curvature))
            {
                if (half.Patches(instance.FeasibleRegion).Count > 0)
                {
                    halves.Add(part with { Candidate = half, Curvature = curvature });
                }
            }
        }

        return halves;
    }

    private Curvature? CurvatureOn(Part part, Legs legs) =>
        LegCurvature.Of(PatchOf(part), visibilities[part.Candidate.Triangle], tables[0], terms[0].ColumnOf, legs);

    private Patch PatchOf(Part part)
    {
        Vec[] corners = part.Candidate.Corners;
        Vec? anchor = part is { Optimum: { } optimum, Curvature: { } curvature }
            ? LegCurvature.Anchor(corners, optimum, curvature)
            : null;
        return instance.FeasibleRegion.Unconstrained(part.Candidate.Triangle, corners, anchor);
    }

    /// <summary>Bounds some neighbouring triangles. Returns their anchors that are allowed.</summary>
    private List<Sample> Raise(List<Part> parts, bool narrows, Scratch own)
    {
        var triangles = parts.ConvertAll(PatchOf);
        var samples = triangles.ConvertAll(triangle => new Sample(triangle.Anchor, new double[tables.Length]));
        for (int q = 0; q < tables.Length; q++)
        {
            // Sectors are kept for a lone criterion.
            Siblings[] families = Group(parts, triangles, q, narrows && tables.Length == 1);
            AddTerms(families, q, own);
            int k = 0;
            foreach (MedianLowerBound sum in families.SelectMany(family => family.Sums))
            {
                double bound = terms[q].Constant + sum.Least;
                double[] bounds = parts[k].Candidate.Bounds;
                bounds[q] = double.IsFinite(bound) ? Math.Max(bound, bounds[q]) : bounds[q];
                Vec? optimum = q == 0 && parts[k].Curvature is { } curvature ? sum.Optimum(curvature) : null;
                parts[k] = parts[k] with { Sectors = sum.Sectors, Optimum = optimum };
                samples[k++].Values[q] = terms[q].Constant + sum.AtAnchor;
            }
        }

        bool IsAllowed(Sample sample, int k) =>
            Array.TrueForAll(sample.Values, double.IsFinite)
            && parts[k].Candidate.Patches(instance.FeasibleRegion).Exists(patch => Holds(patch, sample.At));
        return goal.NeedsSamples ? [.. samples.Where(IsAllowed)] : [];
    }

    /// <summary>Starts a sum for each part, in runs that lie in one triangle of the mesh.</summary>
    private Siblings[] Group(List<Part> parts, List<Patch> triangles, int criterion, bool narrows)
    {
        List<Siblings> families = [];
        for (int from = 0, to = 0; from < parts.Count; from = to)
        {
            int whole = parts[from].Candidate.Triangle;
            Box extent = Box.Empty;
            for (; to < parts.Count && parts[to].Candidate.Triangle == whole; to++)
            {
                extent = extent.With(triangles[to].Extent.Grown(2 * triangles[to].Rounding));
            }

            SharedCones cones = new(visibilities[whole], extent, tables[criterion].Tiles, terms[criterion].ColumnOf);
            var sums = new MedianLowerBound[to - from];
            for (int k = from; k < to; k++)
            {
                sums[k - from] = new(triangles[k], cones, parts[k].Sectors, narrows);
            }

            families.Add(new(cones, sums));
        }

        return [.. families];
    }

    /// <summary>Adds up the sums tile by tile, so that they share what is read of the table.</summary>
    private void AddTerms(Siblings[] families, int criterion, Scratch own)
    {
        DistanceTable table = tables[criterion];
        foreach (var (gauge, _, from, to) in table.Tiles.Groups)
        {
            foreach (MedianLowerBound sum in families.SelectMany(family => family.Sums))
            {
                sum.Begin(own.Legs, own.Roots, instance.Costs[criterion].Gauges[gauge], from, to, table.RowOf);
            }

            for (int tile = from; tile < to; tile += Lanes.Count)
            {
                ReadOnlySpan<Lanes> distances = Lanes.Of(table.Distances.AsSpan(table.Start(tile)));
                ref readonly Lanes weights = ref Lanes.Of(terms[criterion].Weights.AsSpan(tile))[0];
                ref readonly Lanes caps = ref Lanes.Of(terms[criterion].Caps.AsSpan(tile))[0];
                foreach (var (cones, sums) in families)
                {
                    ReadOnlySpan<StraightCones> straight = cones.Straight(tile);
                    foreach (MedianLowerBound sum in sums)
                    {
                        sum.Add(tile, weights, caps, distances, straight);
                    }
                }
            }
        }
    }

    private static bool Holds(Patch patch, Vec p) =>
        patch.Allows(p) && Convex.Nearest(patch.Corners, p).DistanceTo(p) <= patch.Rounding;

    /// <summary>A candidate triangle, with what its halves inherit.</summary>
    private readonly record struct Part(
        CandidateTriangle Candidate, RootSectors Sectors, Curvature? Curvature = null, Vec? Optimum = null);

    private sealed record Scratch(Legs Legs, List<MedianLowerBound.Root> Roots);

    /// <summary>The sums on some parts of one triangle of the mesh.</summary>
    private readonly record struct Siblings(SharedCones Cones, MedianLowerBound[] Sums);

    /// <summary>A cost's numbers by column. Padding weighs nothing and is capped at 0.</summary>
    private sealed class ColumnWeights
    {
        public ColumnWeights(TermTiles columns, int origins)
        {
            Weights = new double[columns.Origin.Length];
            Caps = new double[columns.Origin.Length];
            ColumnOf = new int[origins];
            Constant = columns.Cost.Value(new double[origins]);
            Array.Fill(ColumnOf, -1);
            for (int column = 0; column < Weights.Length; column++)
            {
                if (columns.Origin[column] is >= 0 and int origin)
                {
                    Weights[column] = columns.Cost.Weight[origin];
                    Caps[column] = columns.Cost.CapOf(origin);
                    ColumnOf[origin] = column;
                }
            }
        }

        public double[] Weights { get; }

        public double[] Caps { get; }

        public int[] ColumnOf { get; }

        public double Constant { get; }
    }
}
