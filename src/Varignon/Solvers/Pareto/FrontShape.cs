using Varignon.Bounds;
using Varignon.Numerics;

namespace Varignon.Solvers.Pareto;

/// <summary>Reads the polylines, the efficient set and a spread of sites off a finished front.</summary>
internal sealed class FrontShape(TwoCriteria goal, double tolerance)
{
    /// <summary>Sites are listed at about this many even steps along the front, and at its corners while they are few.</summary>
    private const int Steps = 64, MostCorners = 400;
    private readonly List<ParetoSegment> stretches = goal.Front.Stretches;
    private readonly Vec noise = 4 * goal.Noise;
    private readonly Vec spread = new(goal.Front.Stretches[^1].Last.X - goal.Front.Stretches[0].First.X, goal.Front.Stretches[0].First.Y - goal.Front.Stretches[^1].Last.Y);

    public List<List<Vec>> Polylines()
    {
        List<List<Vec>> lines = [];
        for (int k = 0; k < stretches.Count; k++)
        {
            if (k == 0 || IsBreak(k))
            {
                lines.Add([stretches[k].First]);
            }

            Extend(lines[^1], stretches[k].First);
            Extend(lines[^1], stretches[k].Last);
        }

        return lines;
    }

    /// <summary>Sites along the front, each with the values that it is known to match.</summary>
    public List<Sample> Spread(List<List<Vec>> polylines)
    {
        HashSet<Vec> corners = [.. goal.IsExact && polylines.Sum(line => line.Count) <= MostCorners ? polylines.SelectMany(line => line)
            : polylines.Count <= MostCorners ? polylines.SelectMany(line => (Vec[])[line[0], line[^1]]) : [stretches[0].First, stretches[^1].Last]];
        double Progress(Vec values) => Steps * (((values.X - stretches[0].First.X) / (spread.X + noise.X)) + ((stretches[0].First.Y - values.Y) / (spread.Y + noise.Y))) / 2;
        List<Sample> sites = [];
        double next = 0.5;
        foreach (ParetoSegment stretch in stretches)
        {
            void Add(ParetoSegment part) => sites.Add(new(part.From, [part.First.X, part.First.Y]));
            (double from, double to) = (Progress(stretch.First), Progress(stretch.Last));
            if (corners.Remove(stretch.First))
            {
                Add(stretch);
            }

            for (; next <= to; next = Math.Max(next, from) + 1)
            {
                Add(stretch.Part(next <= from ? 0 : (next - from) / (to - from), 1));
            }

            if (corners.Remove(stretch.Last))
            {
                Add(ParetoSegment.Point(stretch.Last, stretch.To));
            }
        }

        return sites;
    }

    /// <summary>Convex pieces of the efficient set: exactly, the part of each linear cell that is on the front; otherwise the front's own sites.</summary>
    public List<Vec[]> EfficientPieces()
    {
        if (!goal.IsExact)
        {
            return stretches.ConvertAll(s => (Vec[])[s.From, s.To]);
        }

        List<Vec[]> pieces = [];
        foreach (var (first, second) in goal.Facets)
        {
            (double least, double most) = first.Cost.Over(first.Corners);
            for (int k = Math.Max(0, goal.Front.IndexAt(least - noise.X)); k < stretches.Count && stretches[k].First.X <= most + noise.X; k++)
            {
                Vec[] piece = OnStretch(first.Corners, first.Cost, second.Cost, stretches[k]);
                bool Only(Vec values) => Array.TrueForAll(piece, p => IsNear(new(first.Cost.At(p), second.Cost.At(p)), values));

                // At a break, one end belongs to the closure but is beaten by the other. Sites that have only its values are not efficient.
                bool startBeaten = k > 0 && stretches[k - 1].Last.Y <= stretches[k].First.Y + noise.Y && !IsNear(stretches[k - 1].Last, stretches[k].First);
                bool endBeaten = k + 1 < stretches.Count && stretches[k + 1].First.X <= stretches[k].Last.X + noise.X && !IsNear(stretches[k + 1].First, stretches[k].Last);
                if (piece.Length > 0 && !(startBeaten && Only(stretches[k].First)) && !(endBeaten && Only(stretches[k].Last)))
                {
                    pieces.Add(piece);
                }
            }
        }

        return pieces;
    }

    private Vec[] OnStretch(Vec[] piece, Plane first, Plane second, ParetoSegment stretch)
    {
        Vec origin = piece[0], normal = (stretch.Last - stretch.First).Left;
        Vec[] Between(Vec[] shape, Plane cost, double least, double most, double slack) =>
            Convex.Clip(Convex.Clip(shape, new Plane(origin, most, default) - cost, slack), cost - new Plane(origin, least, default), slack);
        piece = Between(Between(piece, first, stretch.First.X, stretch.Last.X, noise.X), second, stretch.Last.Y, stretch.First.Y, noise.Y);
        Plane above = new(origin, normal.Dot(new Vec(first.At(origin), second.At(origin)) - stretch.First), (normal.X * first.Slope) + (normal.Y * second.Slope));
        return Convex.Clip(piece, -above, normal.Dot(noise));
    }

    private bool IsNear(Vec a, Vec b) => Math.Abs(a.X - b.X) <= 64 * noise.X && Math.Abs(a.Y - b.Y) <= 64 * noise.Y;

    /// <summary>Whether the front jumps before a stretch. Under a curved metric, a short step that stays within the tolerance is no jump.</summary>
    private bool IsBreak(int k)
    {
        Vec step = stretches[k].First - stretches[k - 1].Last, margin = noise + goal.Margin(stretches[k], tolerance);
        return goal.IsExact
            ? !IsNear(stretches[k].First, stretches[k - 1].Last)
            : (step.X > 2 * margin.X && -step.Y > 2 * margin.Y) || step.X > (4 * margin.X) + (0.02 * spread.X) || -step.Y > (4 * margin.Y) + (0.02 * spread.Y);
    }

    /// <summary>Appends a point, in place of the last one if that lies on the way to it.</summary>
    private void Extend(List<Vec> line, Vec point)
    {
        if (IsNear(point, line[^1]))
        {
            return;
        }

        if (line.Count > 1 && (point - line[^2]).Left is var normal && Math.Abs(normal.Dot(line[^1] - line[^2])) <= normal.Dot(noise))
        {
            line.RemoveAt(line.Count - 1);
        }

        line.Add(point);
    }
}
