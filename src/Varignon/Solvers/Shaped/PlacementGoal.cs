using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Shaped;

/// <summary>The goal of the best placement of a shape.</summary>
/// <remarks>
/// A shape only adds to every distance, so the bounds of a point facility hold for it. They narrow the search to cells about the shape's
/// size. Each such cell then becomes a berth for each rotation, where the shape's own shadow is reckoned with.
/// </remarks>
internal sealed class PlacementGoal : Goal
{
    private const int MostBerths = 2_000_000;
    private readonly Instance instance;
    private readonly FacilityShape[] bodies;
    private readonly Budget budget;
    private readonly double tolerance, size;
    private readonly TriangleVisibility?[] visibilities;
    private readonly BoxTree triangles;
    private readonly PerWorker<PlacementRefiner> fitters;
    private readonly PriorityQueue<PlacementNode, (double, int)> queue = new();
    private double lowestTried = double.PositiveInfinity;
    private Cell? taken;
    private int berths;

    public PlacementGoal(Problem problem, Instance instance, FacilityShape[] bodies, double tolerance, Budget budget)
    {
        (this.instance, this.bodies, this.tolerance, this.budget) = (instance, bodies, tolerance, budget);
        (ConfigurationSpace, visibilities, size) = (new(problem, instance), new TriangleVisibility?[instance.Space.Mesh.Count], 2 * bodies[0].Extent.Diagonal.Size);
        triangles = new([.. Enumerable.Range(0, visibilities.Length).Select(instance.Space.Mesh.Extent)]);
        fitters = new(budget.Workers, () => new(instance, ConfigurationSpace, new(instance.Space, visibilities, triangles)));
    }

    public ConfigurationSpace ConfigurationSpace { get; }

    public EvaluatedPlacement? Best { get; private set; }

    /// <summary>The least bound of all placements that have left the search.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsExhausted => berths > MostBerths;

    public override bool HasAnswer => Best is not null;

    private double Cutoff => Best is null ? double.PositiveInfinity : Best.Value - Math.Max(instance.Noise(0) + (16 * Tolerances.Rounding * Best.At.Size * instance.Costs[0].Lipschitz), tolerance / 2 * Math.Abs(Best.Value));

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] >= Cutoff;

    /// <summary>Tries the shape at each site that is the best so far for a point.</summary>
    public override void Offer(Sample sample)
    {
        if (sample.Values[0] >= lowestTried)
        {
            return;
        }

        foreach (FacilityShape body in Array.FindAll(bodies, body => ConfigurationSpace.Collision(body, sample.At, instance.Frame.Snap) is null))
        {
            lowestTried = sample.Values[0];
            Keep(new(body, sample.At, instance.Costs[0].Value(Measure(body, sample.At, 2 * instance.Frame.Snap))));
        }
    }

    public override bool Settles(Cell cell)
    {
        if (cell.Patch.Extent.Diagonal.Size > size && !cell.IsLinear)
        {
            return false;
        }

        taken = cell;
        Array.ForEach(bodies, body => Enqueue(new(body, cell.Patch, cell.Bounds[0], 0)));
        Advance(cell.Bounds[0]);
        return true;
    }

    public override void Retire(double[] bounds, Cell? cell) => Bound = cell is not null && cell == taken ? Bound : Math.Min(Bound, bounds[0]);

    public override SolveProgress Progress(double bound) => new Certificate(tolerance, instance.Noise(0)).Progress(Best?.Value, bound);

    /// <summary>Works off the berths that remain once the cells are done.</summary>
    public void Finish()
    {
        Advance(double.PositiveInfinity);
        Bound = queue.TryPeek(out PlacementNode? first, out _) ? Math.Min(Bound, first.Bound) : Bound;
    }

    /// <inheritdoc cref="PlacementRefiner.Measure"/>
    public double[] Measure(FacilityShape body, Vec site, double slack, List<Vec>?[]? routes = null)
    {
        View([PlacementVisibility.SweptBox(body, Box.Of(site))]);
        return fitters[0].Measure(body, site, slack, routes);
    }

    /// <summary>Works on the berths whose bounds are under a limit, and on any while no placement is known.</summary>
    private void Advance(double limit)
    {
        while (queue.TryPeek(out PlacementNode? first, out _) && first.Bound < Cutoff && (Best is null || (first.Bound < limit && !budget.IsSpent())) && !IsExhausted)
        {
            List<PlacementNode> round = [];
            for (int count = Math.Min(128, 8 + (queue.Count / 32)); round.Count < count && queue.TryPeek(out PlacementNode? next, out _) && next.Bound < Cutoff;)
            {
                round.Add(queue.Dequeue());
            }

            View([.. round.Where(node => node.Cut is null).Select(node => PlacementVisibility.SweptBox(node.Body, node.Patch.Extent))]);
            var results = new List<PlacementNode>[round.Count];
            double cutoff = Cutoff;
            budget.Workers.For(round.Count, (k, worker) => results[k] = fitters[worker].Advance(round[k], cutoff));
            foreach (PlacementNode node in results.SelectMany(pieces => pieces))
            {
                Keep(node.Sample);
                if (node.Bound >= Cutoff || node.Patch.Extent.Diagonal.Size <= 4 * node.Patch.Rounding)
                {
                    Bound = Math.Min(Bound, node.Bound);
                }
                else
                {
                    Enqueue(node);
                }
            }

            if (double.IsInfinity(limit))
            {
                budget.Progress?.Report(Progress(Math.Min(Bound, first.Bound)));
            }
        }
    }

    private void Enqueue(PlacementNode node) => queue.Enqueue(node, (node.Bound, -++berths));

    private void Keep(EvaluatedPlacement? fit) => Best = fit?.Value < (Best?.Value ?? double.PositiveInfinity) ? fit : Best;

    /// <summary>Makes sure that the served triangles in some boxes have their views. Tracing is dear, so it takes in their surroundings too.</summary>
    private void View(List<Box> boxes)
    {
        int[] Missing(double margin) => [.. boxes.SelectMany(box => triangles.Find(box.Grown(margin), [])).Distinct().Where(t => visibilities[t] is null && instance.FeasibleRegion.IsServed(t))];
        if (Missing(instance.Frame.BoundaryTolerance).Length > 0)
        {
            bool[] active = [.. Enumerable.Range(0, instance.Origins.Count).Select(instance.Origins.Has)];
            Array.ForEach(TriangleVisibilityBuilder.Build(instance.Origins, Missing(size + (instance.Frame.Radius * 16 / Math.Sqrt(visibilities.Length + 1024))), active, long.MaxValue, budget.Workers)!, visibility => visibilities[visibility.Triangle] = visibility);
        }
    }
}
