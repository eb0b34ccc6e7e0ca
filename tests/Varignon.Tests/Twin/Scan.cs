using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>The twin's search: try every site of a lattice, then look closer round the best ones.</summary>
internal static class Scan
{
    /// <summary>The multiples of a step that cover a box grown by a margin.</summary>
    public static IEnumerable<Vec> Lattice(Envelope box, double step, double margin = 1)
    {
        return Range(box.MinX, box.MaxX).SelectMany(x => Range(box.MinY, box.MaxY).Select(y => new Vec(x, y)));

        IEnumerable<double> Range(double low, double high)
        {
            double first = Math.Floor((low - margin) / step), last = Math.Ceiling((high + margin) / step);
            return Enumerable.Range(0, (int)(last - first) + 1).Select(k => (first + k) * step);
        }
    }

    /// <summary>
    /// The best allowed site found among the lattice, the corners and the hints, and by descent from the three best;
    /// null if none is allowed.
    /// </summary>
    public static (Vec At, double Value)? Best(BruteForce twin, double step = 0.5, IEnumerable<Vec>? hints = null) =>
        Best(at => twin.Value(at), Lattice(twin.Extent, step).Concat(twin.Corners).Concat(hints ?? []), step);

    /// <summary>The same for any cost, which is null where a site is not allowed.</summary>
    public static (Vec At, double Value)? Best(Func<Vec, double?> value, IEnumerable<Vec> sites, double step)
    {
        var refined = Ranked(sites.DistinctBy(s => (s.X, s.Y))).Take(3).Select(Refine);
        return refined.OrderBy(s => s.Value).Cast<(Vec, double)?>().FirstOrDefault();

        IEnumerable<(Vec At, double Value)> Ranked(IEnumerable<Vec> all) =>
            all.Select(at => (at, cost: value(at)))
                .Where(s => s.cost is not null)
                .Select(s => (s.at, s.cost!.Value))
                .OrderBy(s => s.Value);

        // The lattice follows boundaries on the grid, and the turning star follows narrow valleys. Steps stay
        // so long that one along a tangent leaves its circle by much more than the twin's tolerance.
        (Vec At, double Value) Refine((Vec At, double Value) best)
        {
            double fine = step / 2;
            for (int round = 0; round < 40 && fine >= step / 2048; round++)
            {
                var directions = Enumerable.Range(0, 32).Select(k => Vec.Degrees((11.25 * k) + (4.3 * round)));
                var star = directions.Select(direction => best.At + (direction * (2 * fine)));
                var neighbours = Lattice(new(best.At.Coordinate()), fine, fine).Concat(star);
                var next = Ranked(neighbours).Prepend(best).MinBy(s => s.Value);
                fine /= next.Value < best.Value - (1e-12 * Math.Abs(best.Value)) ? 1 : 2;
                best = next;
            }

            return best;
        }
    }
}
