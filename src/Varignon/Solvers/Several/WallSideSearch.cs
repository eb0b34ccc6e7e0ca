using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>A site on a wall serves from one side. This finds the best side for each of several sites, by branch and bound.</summary>
internal sealed class WallSideSearch
{
    /// <summary>The search settles for its best choice after looking at this many distances.</summary>
    private const long MostWork = 200_000_000;
    private readonly Cost cost;
    private readonly SiteEvaluation[][] sites;
    private readonly int[] open;
    private readonly SiteEvaluation[] taken;

    /// <summary>For each undecided site: the distances if it and all later ones served from every side.</summary>
    private readonly double[][] hopes;
    private long work;

    public WallSideSearch(Cost cost, SiteEvaluation[][] sites)
    {
        (this.cost, this.sites) = (cost, sites);
        open = [.. Enumerable.Range(0, sites.Length).Where(k => sites[k].Length > 1)];
        taken = Array.ConvertAll(sites, sides => sides[0]);
        hopes = new double[open.Length + 1][];
        hopes[^1] = Nearest(cost, sites.Where(sides => sides.Length == 1).Select(sides => sides[0].Distances[0]));
        for (int depth = open.Length - 1; depth >= 0; depth--)
        {
            hopes[depth] = Nearest(cost, [hopes[depth + 1], .. sites[open[depth]].Select(side => side.Distances[0])]);
        }

        Value = ValueOf(cost, Nearest(cost, taken.Select(side => side.Distances[0])));
        Best = [.. taken];
        if (open.Length > 0)
        {
            Branch(0, hopes[^1]);
        }
    }

    /// <summary>One side of each site.</summary>
    public SiteEvaluation[] Best { get; private set; }

    /// <summary>What they cost; infinite if some point reaches none.</summary>
    public double Value { get; private set; }

    /// <summary>Each origin's least distance.</summary>
    public static double[] Nearest(Cost cost, IEnumerable<double[]> columns)
    {
        var nearest = new double[cost.Weight.Length];
        Array.Fill(nearest, double.PositiveInfinity);
        foreach (double[] column in columns)
        {
            foreach (int origin in cost.Terms)
            {
                nearest[origin] = column[origin] < nearest[origin] ? column[origin] : nearest[origin];
            }
        }

        return nearest;
    }

    private static double ValueOf(Cost cost, double[] distances) => Array.TrueForAll(cost.Terms, i => double.IsFinite(distances[i])) ? cost.Value(distances) : double.PositiveInfinity;

    private void Branch(int depth, double[] decided)
    {
        var choices = sites[open[depth]].Select(side =>
        {
            double[] nearest = Nearest(cost, [decided, side.Distances[0]]);
            work += (6L * nearest.Length) + 200;
            return (Side: side, Nearest: nearest, Bound: ValueOf(cost, Nearest(cost, [nearest, hopes[depth + 1]])));
        });
        foreach (var (side, nearest, bound) in choices.OrderBy(choice => choice.Bound).TakeWhile(choice => choice.Bound < Value && work < MostWork))
        {
            taken[open[depth]] = side;
            if (depth + 1 < open.Length)
            {
                Branch(depth + 1, nearest);
            }
            else
            {
                (Best, Value) = ([.. taken], bound);
            }
        }
    }
}
