using System.Text.Json;
using static Varignon.IO.Outputs.ResultTable;

namespace Varignon.IO.Outputs;

/// <summary>The best site, and the regions that cost at most each level.</summary>
internal sealed class ContourAnswer(Scenario scenario, ContourMap map) : IResult
{
    public Scenario Scenario => scenario;

    public Answer Best { get; } = new(scenario, map.Solution);

    public IReadOnlyList<Contour> Contours { get; } = [.. map.Contours.Select(contour => Checked(scenario, contour))];

    public IReadOnlyList<Notice> Notices =>
    [
        .. scenario.Notices, .. map.Notices,
        .. Contours.Where(contour => contour.Value < Best.Value && contour.Region.IsEmpty)
            .Select(contour => new Notice(
                NoticeCodes.LevelEmpty,
                Invariant($"The level {contour.Value} is under the least cost, ")
                + $"{Wording.Digits(Best.Value!.Value, 9)}, so its region is empty.")),
    ];

    private string[] LengthUnit => scenario.Problem.SeparateLengthUnit() is { } unit ? [unit] : [];

    public void WriteMembers(Utf8JsonWriter json)
    {
        ResultDocument.WriteFindings(json, Best);
        json.Rows("contours", Contours, (row, contour) =>
        {
            row.Number("value", contour.Value);
            row.Optional("margin", Margin(contour));
            row.Number("error", contour.Error);
            row.Number("area", contour.Region.Area);
            row.Geometry("region", scenario.FromPlane(contour.Region));
        });
        ResultDocument.WriteContext(json, scenario, Notices, scenario.Projection, Best.GroundValue);
        ResultDocument.WriteSeconds(json, scenario, [map.Solution]);
    }

    /// <summary>
    /// The highest level first, so that a GIS draws each region over the wider ones, and the site on top.
    /// </summary>
    public IEnumerable<ResultFeature> Features() =>
        Contours.Where(contour => !contour.Region.IsEmpty).OrderByDescending(contour => contour.Value)
        .Select(contour => new ResultFeature(
            "contour",
            scenario.FromPlane(contour.Region),
            [
                new("value", contour.Value), new("margin", Margin(contour)), new("error", contour.Error),
                new("area", contour.Region.Area), .. ResultFeature.Units(scenario.Problem),
            ]))
        .Concat(ResultFeature.Sites(Best));

    public ResultTable Table() => new(
        ["value", "margin", "error", "area", "unit", .. LengthUnit.Select(_ => "length_unit")],
        Contours.Count,
        k =>
        [
            Cell(Contours[k].Value), Cell(Margin(Contours[k])), Cell(Contours[k].Error), Cell(Contours[k].Region.Area),
            scenario.Problem.UnitOfTrips(), .. LengthUnit,
        ],
        []);

    private static Contour Checked(Scenario scenario, Contour contour)
    {
        scenario.CheckRim(contour.Region);
        return contour;
    }

    private static double? Margin(Contour contour) => contour.Level.IsMargin ? contour.Level.Amount : null;
}
