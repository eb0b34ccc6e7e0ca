namespace Varignon.Solvers.Lagrangian;

/// <summary>Sites as the sets of points that they cover, indexed to find a superset quickly.</summary>
internal sealed class SetFamily(int points)
{
    private readonly List<(SiteColumn Column, ulong[] Members)> sets = [];

    /// <summary>For each point: the sets that hold it.</summary>
    private readonly List<int>?[] holding = new List<int>?[points];

    /// <summary>The sets that no other contains. Of equal ones the first stays.</summary>
    public static List<SiteColumn> Maximal(IEnumerable<SiteColumn> columns, int points)
    {
        SetFamily family = new(points);
        return [.. columns.OrderByDescending(column => column.Points.Length).Where(family.Add)];
    }

    public IEnumerable<SiteColumn> Columns => sets.Select(set => set.Column);

    /// <summary>Whether one set holds all these points. Several threads may ask at once.</summary>
    public bool Contains(int[] wanted)
    {
        List<int>? rarest = null;
        foreach (int point in wanted)
        {
            if (holding[point] is not { } own)
            {
                return false;
            }

            rarest = rarest is null || own.Count < rarest.Count ? own : rarest;
        }

        if (rarest is null)
        {
            return true;
        }

        for (int k = rarest.Count - 1; k >= 0; k--)
        {
            if (Holds(sets[rarest[k]].Members, wanted))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Adds a set, unless an earlier one contains it.</summary>
    public bool Add(SiteColumn column)
    {
        if (Contains(column.Points))
        {
            return false;
        }

        var members = new ulong[(points + 63) / 64];
        foreach (int point in column.Points)
        {
            members[point >> 6] |= 1UL << point;
            (holding[point] ??= []).Add(sets.Count);
        }

        sets.Add((column, members));
        return true;
    }

    private static bool Holds(ulong[] members, int[] wanted)
    {
        foreach (int point in wanted)
        {
            if ((members[point >> 6] & (1UL << point)) == 0)
            {
                return false;
            }
        }

        return true;
    }
}
