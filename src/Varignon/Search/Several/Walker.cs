namespace Varignon.Search.Several;

/// <summary>One seeded line of search: shake a layout, take it downhill, and go on from there unless it is much worse than the best.</summary>
internal sealed class Walker(Ground ground, Pool pool, Descent descent, int seed)
{
    private readonly Random random = new(seed);

    public Descent Descent => descent;

    /// <summary>Adds sites to the given ones, each near a point drawn by what it costs so far.</summary>
    public Layout Start(IEnumerable<Station> given, int count)
    {
        List<Station> sites = [.. given];
        double[] nearest = [.. ground.Cap];
        for (int site = 0; site < count; site++)
        {
            if (site == sites.Count)
            {
                int point = Draw(nearest);
                Station near = pool.Near(point);
                sites.Add(near.Distance[point] >= nearest[point] && descent.Mover.Allowed(ground.At[point]) is [var own, ..] ? descent.Mover.Price(own) : near);
            }

            for (int point = 0; point < nearest.Length; point++)
            {
                nearest[point] = Math.Min(nearest[point], sites[site].Distance[point]);
            }
        }

        return new(ground, [.. sites]);
    }

    /// <summary>Makes so many tries, or stops after so much work. Returns the best layout met.</summary>
    public Layout Walk(Layout best, Layout[] donors, int tries, long work, Budget budget)
    {
        Layout current = best;
        for (long end = descent.Mover.Work + work; tries-- > 0 && descent.Mover.Work < end && !budget.IsSpent();)
        {
            Layout next = new(current);
            descent.Mover.Work += 2000 + (6L * ground.Count);
            Shake(next, donors[random.Next(donors.Length)]);
            next = descent.Run(next);
            best = next.Value <= best.Value ? next : best;
            double leeway = (ground.Cost.IsSum ? 0.03 / best.Sites.Length : 0.02) * random.NextDouble() * (best.Value - ground.Floor);
            current = next.Value <= Math.Max(current.Value, best.Value + leeway) ? next : current;
        }

        return best;
    }

    private void Shake(Layout layout, Layout donor)
    {
        int kind = random.Next(8), sites = layout.Sites.Length, focus = !ground.Cost.IsSum && random.Next(4) > 0 ? layout.Worst() : random.Next(2) == 0 ? Draw(layout.Near) : random.Next(ground.Count);
        int[] Around(Layout some) => [.. Enumerable.Range(0, sites).OrderBy(site => some.Sites[site].Distance[focus])];
        if (kind == 0)
        {
            // Another line of search may have done better in this part of the map.
            int[] mine = Around(layout), theirs = Around(donor);
            for (int k = random.Next(Math.Min(sites - 1, 16)); k >= 0; k--)
            {
                descent.Replace(layout, mine[k], donor.Sites[theirs[k]]);
            }
        }
        else if (kind < 4)
        {
            // The sites round the focus start again, from the places of the points that they serve.
            int[] near = Around(layout)[..Math.Min(sites, 1 + random.Next(2 * kind))];
            int[] points = [.. Enumerable.Range(0, ground.Count).Where(point => point == focus || near.Contains(layout.First[point]))];
            descent.Mover.Work += 10L * ground.Count;
            foreach (int site in near)
            {
                descent.Replace(layout, site, Beside(points[random.Next(points.Length)]));
            }
        }
        else
        {
            for (int moves = kind == 7 ? 2 + random.Next(2) : 1; moves > 0; moves--, focus = Draw(layout.Near))
            {
                Station station = Beside(focus);
                descent.Replace(layout, kind == 4 ? Spare(layout, station) : random.Next(sites), station);
            }
        }
    }

    private Station Beside(int point) => pool.Near(point, random.Next(3) > 0 ? 0 : random.Next(8));

    /// <summary>The site that is missed least once a station is added.</summary>
    private int Spare(Layout layout, Station added)
    {
        var loss = new double[layout.Sites.Length + 1];
        for (int point = 0; point < ground.Count; point++)
        {
            if (layout.Near[point] < added.Distance[point])
            {
                double after = ground.Term(point, Math.Min(added.Distance[point], layout.Next[point]));
                ref double own = ref loss[layout.First[point] + 1];
                own = ground.Cost.IsSum ? own + after - layout.Term(point) : Math.Max(own, after - ground.Floor);
            }
        }

        return Enumerable.Range(0, layout.Sites.Length).MinBy(site => loss[site + 1]);
    }

    /// <summary>A point, with a chance in proportion to its weighted distance. One that reaches no site comes first.</summary>
    private int Draw(double[] distance)
    {
        double total = 0;
        for (int point = 0; point < distance.Length; point++)
        {
            if (!double.IsFinite(distance[point]))
            {
                return point;
            }

            total += ground.Weight[point] * distance[point];
        }

        double left = random.NextDouble() * total;
        for (int point = 0; point < distance.Length; point++)
        {
            if ((left -= ground.Weight[point] * distance[point]) < 0)
            {
                return point;
            }
        }

        return random.Next(distance.Length);
    }
}
