using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>The starts and ends of a matrix, and how they are measured.</summary>
/// <param name="Whole">The barriers and links, with the starts and then the ends as the demand.</param>
/// <param name="Rows">How many starts there are. If they are all the demand, they are the ends too.</param>
internal sealed record MatrixPoints(Scenario Whole, int Rows)
{
    public int Columns => Whole.Stated.Demand.Count - FirstEnd;

    private int FirstEnd => Rows == Whole.Stated.Demand.Count ? 0 : Rows;

    /// <summary>Reads the problem's demand as the starts.</summary>
    /// <param name="spec">The problem.</param>
    /// <param name="endsFile">A file of the ends; null if they are the starts.</param>
    public static MatrixPoints Read(ProblemSpec spec, string? endsFile)
    {
        (spec.Criteria, spec.Forbidden, spec.Within, spec.Range) = ([], [], [], null);
        (spec.Existing, spec.ExistingFiles, spec.Candidates, spec.CandidateFiles) = ([], [], [], []);
        (spec.WeightColumn, spec.AddendColumn, spec.LoadColumn) = (null, null, null);
        (spec.GroupColumn, spec.CostColumn, spec.CapacityColumn) = (null, null, null);
        var starts = DemandTable.Read(spec);
        DemandTable? ends = null;
        if (endsFile is not null)
        {
            spec.DemandFile = endsFile;
            ends = DemandTable.Read(spec);
        }

        return new(spec.Load(starts, inParts: true, ends), starts.Count);
    }

    /// <summary>From a problem's demand to its candidates or, if it has none, to its demand.</summary>
    public static MatrixPoints Of(Scenario scenario)
    {
        var stated = scenario.Stated;
        var ends = stated.Candidates.Select(site => new Demand(site.At.X, site.At.Y, name: site.Name));
        var travel = stated with
        {
            Demand = [.. stated.Demand, .. ends],
            Criteria = [],
            Candidates = [],
            Existing = [],
            Forbidden = [],
            Within = [],
        };

        // The matrix is measured on the ellipsoid, so the map's scale error is not in it.
        List<Notice> notices = [.. scenario.Notices.Where(notice => notice.Code != NoticeCodes.ScaleError)];
        return new(new(travel, scenario.System, notices, inParts: true), stated.Demand.Count);
    }

    /// <summary>On the globe, all routes are found on one map and measured on WGS 84.</summary>
    /// <param name="stranded">What becomes of a trip with an end in a barrier or cut off.</param>
    /// <param name="options">The threads.</param>
    public MatrixAnswer Measure(Stranded stranded, SolveOptions options) => Whole
        .Select([.. Enumerable.Range(0, Whole.Stated.Demand.Count)], center: null)
        .WithNearShapes(scenario => MeasureOn(scenario, stranded, options));

    private MatrixAnswer MeasureOn(Scenario scenario, Stranded stranded, SolveOptions options)
    {
        var problem = scenario.Problem with { Stranded = stranded == Stranded.Error ? Stranded.Drop : stranded };
        Position[] places = [.. problem.Demand.Select(point => point.At)];
        GroundLegs? legs = scenario.Projection is { } map ? new(map) : null;
        Func<Position, Position, double>? groundLength = legs is null ? null : legs.Length;
        var matrix = Solver.Matrix(problem, places[..Rows], places[FirstEnd..], options, groundLength);
        scenario.CheckRim(new Point(legs?.Farthest ?? 0, 0));

        string[] from = Names(0, Rows), to = Names(FirstEnd, Columns);
        List<Notice> notices = [.. scenario.Notices, .. matrix.Notices.Select(Named)];
        notices.AddRange(PairMeasurer.WideMapWarning(legs?.Farthest ?? 0) is { } wide ? [wide] : []);
        return new(Whole, scenario, from, to, matrix, [.. notices.Except(Whole.Notices)]);

        Notice Named(Notice notice)
        {
            if (notice.Code != NoticeCodes.NoWay)
            {
                return notice;
            }

            var missing = Enumerable.Range(0, Rows * Columns).Where(k => matrix[k / Columns, k % Columns] is null);
            var (row, column) = Math.DivRem(missing.First(), Columns);
            string first = $"from {Wording.Quote(from[row])} to {Wording.Quote(to[column])}";
            return PairMeasurer.NoWayWarning(missing.Count(), first, stranded);
        }
    }

    /// <summary>A point without a name is called by its number, from 1.</summary>
    private string[] Names(int first, int count) => [.. Enumerable.Range(0, count).Select(k =>
        Whole.Stated.Demand[first + k].Name is { Length: > 0 } name ? name : Invariant($"{k + 1}"))];
}
