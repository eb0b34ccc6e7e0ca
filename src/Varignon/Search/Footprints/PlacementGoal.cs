using Varignon.Cells;
using Varignon.Space;

namespace Varignon.Search.Footprints;

/// <summary>The goal of the best placement of a shape.</summary>
/// <remarks>
/// A shape only adds to every distance, so the bounds of a point facility hold for it. They narrow the search to cells about the shape's
/// size. Each such cell then becomes a berth for each rotation, where the shape's own shadow is reckoned with.
/// </remarks>
internal sealed class PlacementGoal : Goal
{
    private const int MostBerths = 2_000_000;
    private readonly Instance instance;
    private readonly Body[] bodies;
    private readonly Budget budget;
    private readonly double tolerance, size;
    private readonly View?[] views;
    private readonly BoxTree triangles;
    private readonly PerWorker<Fitter> fitters;
    private readonly PriorityQueue<Berth, (double, int)> queue = new();
    private double lowestTried = double.PositiveInfinity;
    private Cell? taken;
    private int berths;

    public PlacementGoal(Problem problem, Instance instance, Body[] bodies, double tolerance, Budget budget)
    {
        (this.instance, this.bodies, this.tolerance, this.budget) = (instance, bodies, tolerance, budget);
        (Room, views, size) = (new(problem, instance), new View?[instance.Space.Mesh.Count], 2 * bodies[0].Extent.Diagonal.Size);
        triangles = new([.. Enumerable.Range(0, views.Length).Select(instance.Space.Mesh.Extent)]);
        fitters = new(budget.Workers, () => new(instance, Room, new(instance.Space, views, triangles)));
    }

    public Room Room { get; }

    public Fit? Best { get; private set; }

    /// <summary>The least bound of all placements that have left the search.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    public bool IsExhausted => berths > MostBerths;

    public override bool HasAnswer => Best is not null;

    private double Cutoff => Best is null ? double.PositiveInfinity : Best.Value - Math.Max(instance.Noise(0) + (16 * Frame.Rounding * Best.At.Size * instance.Costs[0].Steepness), tolerance / 2 * Math.Abs(Best.Value));

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] >= Cutoff;

    /// <summary>Tries the shape at each site that is the best so far for a point.</summary>
    public override void Offer(Sample sample)
    {
        if (sample.Values[0] >= lowestTried)
        {
            return;
        }

        foreach (Body body in Array.FindAll(bodies, body => Room.Collision(body, sample.At, instance.Frame.Snap) is null))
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
        Bound = queue.TryPeek(out Berth? first, out _) ? Math.Min(Bound, first.Bound) : Bound;
    }

    /// <inheritdoc cref="Fitter.Measure"/>
    public double[] Measure(Body body, Vec site, double slack, List<Vec>?[]? routes = null)
    {
        View([Outlook.Sweep(body, Box.Of(site))]);
        return fitters[0].Measure(body, site, slack, routes);
    }

    /// <summary>Works on the berths whose bounds are under a limit, and on any while no placement is known.</summary>
    private void Advance(double limit)
    {
        while (queue.TryPeek(out Berth? first, out _) && first.Bound < Cutoff && (Best is null || (first.Bound < limit && !budget.IsSpent())) && !IsExhausted)
        {
            List<Berth> round = [];
            for (int count = Math.Min(128, 8 + (queue.Count / 32)); round.Count < count && queue.TryPeek(out Berth? next, out _) && next.Bound < Cutoff;)
            {
                round.Add(queue.Dequeue());
            }

            View([.. round.Where(berth => berth.Cut is null).Select(berth => Outlook.Sweep(berth.Body, berth.Patch.Extent))]);
            var results = new List<Berth>[round.Count];
            double cutoff = Cutoff;
            budget.Workers.For(round.Count, (k, worker) => results[k] = fitters[worker].Advance(round[k], cutoff));
            foreach (Berth berth in results.SelectMany(pieces => pieces))
            {
                Keep(berth.Sample);
                if (berth.Bound >= Cutoff || berth.Patch.Extent.Diagonal.Size <= 4 * berth.Patch.Hair)
                {
                    Bound = Math.Min(Bound, berth.Bound);
                }
                else
                {
                    Enqueue(berth);
                }
            }

            if (double.IsInfinity(limit))
            {
                budget.Progress?.Report(Progress(Math.Min(Bound, first.Bound)));
            }
        }
    }

    private void Enqueue(Berth berth) => queue.Enqueue(berth, (berth.Bound, -++berths));

    private void Keep(Fit? fit) => Best = fit?.Value < (Best?.Value ?? double.PositiveInfinity) ? fit : Best;

    /// <summary>Makes sure that the served triangles in some boxes have their views. Tracing is dear, so it takes in their surroundings too.</summary>
    private void View(List<Box> boxes)
    {
        int[] Missing(double margin) => [.. boxes.SelectMany(box => triangles.Find(box.Grown(margin), [])).Distinct().Where(t => views[t] is null && instance.Limits.IsServed(t))];
        if (Missing(instance.Frame.Leeway).Length > 0)
        {
            bool[] active = [.. Enumerable.Range(0, instance.Origins.Count).Select(instance.Origins.Has)];
            Array.ForEach(ViewBuilder.Build(instance.Origins, Missing(size + (instance.Frame.Radius * 16 / Math.Sqrt(views.Length + 1024))), active, long.MaxValue, budget.Workers)!, view => views[view.Triangle] = view);
        }
    }
}
