using System.Globalization;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>A result as rows of text, in the user's coordinates. A cell without a value is null.</summary>
/// <param name="Header">The columns' names.</param>
/// <param name="Count">How many rows there are.</param>
/// <param name="Row">Builds a row, so that a large table is never held whole.</param>
/// <param name="Names">The user's text that the rows hold.</param>
internal sealed record ResultTable(string[] Header, int Count, Func<int, string?[]> Row, IEnumerable<string?> Names)
{
    public static string? Cell(double? value) => value is { } number && double.IsFinite(number)
        ? (number + 0).ToString("R", CultureInfo.InvariantCulture)
        : null;

    /// <summary>
    /// A row for each demand point, with its distance and its site. Without a site, and for a point that was dropped
    /// or reaches none, those are empty.
    /// </summary>
    public static ResultTable OfTrips(Answer answer)
    {
        var (scenario, trips) = (answer.Scenario, answer.Trips);
        var demand = scenario.Stated.Demand;
        var (x, y) = Axes(scenario);
        string[] ofPoint = ["point", "name", x, y, "weight", "site", "distance", "moved", "unit"];
        var (problem, sites) = (scenario.Problem, answer.Catchments);
        List<(string Name, Func<int, string?> Cell)> ofSite =
        [
            ("site_" + x, site => Cell(sites[site].At.X)),
            ("site_" + y, site => Cell(sites[site].At.Y)),
            ("site_load", site => Cell(sites[site].Load)),
        ];
        AddIf(problem.Facility is not null, "site_rotation", site => Cell(answer.Sites[site].Rotation));
        AddIf(problem.HasCapacities(), "site_capacity", site => Cell(sites[site].Capacity));
        AddIf(problem.Candidates.Count > 0, "site_name", site => sites[site].Name);
        string?[][] siteCells = [.. sites.Select((_, site) => ofSite.Select(column => column.Cell(site)).ToArray())];
        var ofTrip = OptionalColumns(answer);
        string[] header = [.. ofPoint, .. ofSite.Select(column => column.Name), .. ofTrip.Select(c => c.Name)];
        var names = demand.Select(point => point.Name).Concat(siteCells.Select(cells => cells[^1]));
        return new(header, demand.Count, Row, names);

        void AddIf(bool applies, string name, Func<int, string?> cell) =>
            ofSite.AddRange(applies ? [(name, cell)] : []);

        string?[] Row(int k)
        {
            var (point, trip) = (demand[k], k < trips.Count ? trips[k] : null);
            double? moved = trip?.From.DistanceTo(scenario.Problem.Demand[k].At);
            return
            [
                Cell(answer.Points?[k] ?? k), point.Name, Cell(point.At.X), Cell(point.At.Y), Cell(point.Weight),
                Cell(trip?.Site), Cell(trip?.Distance), Cell(moved > 0 ? moved : null),
                problem.UnitOfTrips(), .. trip?.Site is { } site ? siteCells[site] : new string?[ofSite.Count],
                .. ofTrip.Select(column => column.Cell(k)),
            ];
        }
    }

    /// <summary>A row for each efficient site, with its cost under each criterion.</summary>
    public static ResultTable OfTradeoffs(Answer answer)
    {
        var (scenario, tradeoffs, compromise) = (answer.Scenario, answer.Solution!.Tradeoffs ?? [], answer.Compromise);
        var (x, y) = Axes(scenario);
        var costs = scenario.Problem.Criteria.Select((_, k) => $"value{k + 1}");
        return new([x, y, .. costs, "compromise", "unit"], tradeoffs.Count, Row, []);

        string?[] Row(int k)
        {
            var at = scenario.FromPlane(tradeoffs[k].At);
            var values = tradeoffs[k].Values.Select(value => Cell(value));
            string isCompromise = tradeoffs[k] == compromise ? "1" : "0";
            return [Cell(at.X), Cell(at.Y), .. values, isCompromise, scenario.Problem.UnitOfTrips()];
        }
    }

    /// <summary>The last columns of a trip, each of which only some problems have.</summary>
    private static List<(string Name, Func<int, string?> Cell)> OptionalColumns(Answer answer)
    {
        var problem = answer.Scenario.Problem;
        List<(string Name, Func<int, string?> Cell)> columns = [];
        if (problem.Range is not null)
        {
            var covered = answer.CoveredPoints;
            columns.Add(("covered", k => covered.ElementAtOrDefault(k) is { } within ? (within ? "1" : "0") : null));
        }

        if (problem.SeparateLengthUnit() is { } unit)
        {
            columns.Add(("length_unit", _ => unit));
        }

        if (problem.HasLinks())
        {
            columns.Add(("links", answer.Flows.Of));
        }

        return columns;
    }

    private static (string X, string Y) Axes(Scenario scenario) =>
        scenario.System.InDegrees ? ("lon", "lat") : ("x", "y");
}
