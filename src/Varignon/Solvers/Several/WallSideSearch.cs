using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>Branch and bound for the best side of each site. A site on a wall serves from just one.</summary>
internal sealed class WallSideSearch
{
    /// <summary>The search settles for its best choice after looking at this many distances.</summary>
    private const long MostWork = 200_000_000;

    /// <summary>The work of bounding one choice: for each point, and for the call.</summary>
    private const long PointWork = 6, ChoiceWork = 200;
    private readonly Cost cost;
    private readonly SiteEvaluation[][] sites;

    /// <summary>The sites that have more than one side.</summary>
    private readonly int[] undecided;
    private readonly SiteEvaluation[] taken;

    /// <summary>For each undecided site: the distances if it and all later ones served from every side.</summary>
    private readonly double[][] relaxed;
    private long work;

    public WallSideSearch(Cost cost, SiteEvaluation[][] sites)
    {
        (this.cost, this.sites) = (cost, sites);
        undecided = [.. Enumerable.Range(0, sites.Length).Where(k => sites[k].Length > 1)];
        taken = Array.ConvertAll(sites, sides => sides[0]);
        relaxed = new double[undecided.Length + 1][];
        relaxed[^1] = Nearest(cost, sites.Where(sides => sides.Length == 1).Select(sides => sides[0].Distances[0]));
        for (int depth = undecided.Length - 1; depth >= 0; depth--)
        {
            IEnumerable<double[]> everySide = sites[undecided[depth]].Select(side => side.Distances[0]);
            relaxed[depth] = Nearest(cost, [relaxed[depth + 1], .. everySide]);
        }

        Value = ValueOf(cost, Nearest(cost, taken.Select(side => side.Distances[0])));
        Best = [.. taken];
        if (undecided.Length > 0)
        {
            Branch(0, relaxed[^1]);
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

    private static double ValueOf(Cost cost, double[] distances) =>
        !cost.NeedsEveryPointReached || Array.TrueForAll(cost.Terms, i => double.IsFinite(distances[i]))
            ? cost.Value(distances)
            : double.PositiveInfinity;

    private void Branch(int depth, double[] decided)
    {
        var choices = sites[undecided[depth]].Select(side =>
        {
            double[] nearest = Nearest(cost, [decided, side.Distances[0]]);
            work += (PointWork * nearest.Length) + ChoiceWork;
            return (Side: side, Nearest: nearest, Bound: ValueOf(cost, Nearest(cost, [nearest, relaxed[depth + 1]])));
        });
        foreach (var (side, nearest, bound) in choices.OrderBy(choice => choice.Bound))
        {
            bool mayImprove = bound < Value;
            if (!mayImprove || work >= MostWork)
            {
                break;
            }

            taken[undecided[depth]] = side;
            if (depth + 1 < undecided.Length)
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
