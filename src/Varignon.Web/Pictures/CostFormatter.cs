using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Writes a problem's costs with their unit, and in kilometres where metres would be unwieldy.</summary>
internal sealed class CostFormatter
{
    private readonly Problem problem;
    private readonly bool hasAddends;

    /// <summary>Null if trips are lengths.</summary>
    private readonly string? timeUnit;

    public CostFormatter(Problem problem)
    {
        this.problem = problem;
        Span = new Envelope(problem.Demand.Select(point => point.At.ToCoordinate())).Diameter;
        Weighted = problem.Demand.Any(point => point.Weight != 1);
        Repelling = problem.Demand.Any(point => point.Weight < 0);
        hasAddends = problem.Demand.Any(point => point.Addend != 0);
        timeUnit = problem.TripUnit ?? (problem.GroundPace == 1 ? null : Speeds.Minutes);
        bool inKilometres = TripUnit == "m" && Span >= 20_000 && !hasAddends;
        (Divisor, LengthUnit) = inKilometres ? (1000, "km") : (1, TripUnit);
    }

    /// <summary>How far the demand is spread.</summary>
    public double Span { get; }

    public bool Weighted { get; }

    public bool Repelling { get; }

    /// <summary>What a cost is divided by before it is shown.</summary>
    public double Divisor { get; }

    /// <summary>The unit in which trips are shown. With a speed it is one of time.</summary>
    public string? LengthUnit { get; }

    /// <summary>The objective in words, such as "sum of weight × distance".</summary>
    public string Total => problem.Objective switch
    {
        Objective.Cover => Weighted ? "weight out of reach" : "points out of reach",
        Objective.Fewest => "number of new sites",
        Objective.Center => $"largest {Term}",
        _ => $"sum of {Term}",
    };

    /// <summary>The units in which the page asks for lengths and costs.</summary>
    public DisplayUnits Units => new(Divisor, LengthUnit, Unit(Weighted), TripUnit);

    private string? TripUnit => timeUnit ?? problem.Unit;

    private string Term =>
        (Weighted ? "weight × " : "") + (timeUnit is null ? "distance" : "time") + (hasAddends ? " + addend" : "");

    public static string Number(double value) => Math.Abs(value) switch
    {
        >= 1e15 or < 1e7 => Wording.Digits(value, 6),
        >= 1e12 => Wording.Digits(value / 1e12, 6) + " trillion",
        >= 1e9 => Wording.Digits(value / 1e9, 6) + " billion",
        _ => Wording.Digits(value / 1e6, 6) + " million",
    };

    /// <summary>A value of the objective.</summary>
    public string Of(double value) => problem.Objective switch
    {
        Objective.Cover => $"{Number(value)} out of reach",
        Objective.Fewest => $"{Number(value)} {(value == 1 ? "site" : "sites")}",
        _ => OfTravel(value),
    };

    /// <summary>A trip, a range or a toll.</summary>
    public string OfTrip(double trip) =>
        timeUnit is null ? problem.Length(trip) : $"{Wording.Digits(trip, 4)} {timeUnit}";

    /// <summary>A weighted length, or a cost that is added to one.</summary>
    public string OfTravel(double value) => $"{Number(value / Divisor)} {Unit(Weighted)}".TrimEnd();

    /// <summary>A lower bound, rounded down so that it stays one.</summary>
    public string AtLeast(double bound)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(bound))) - 5);
        return Of(step > 0 ? Math.Floor(bound / step) * step : bound);
    }

    /// <summary>The costs under all criteria.</summary>
    public string Of(IReadOnlyList<double> values) =>
        string.Join('\n', values.Select((value, k) => $"{Name(k)}: {Number(value / Divisor)} {Unit(k)}".TrimEnd()));

    public string Name(int criterion) => problem.Criteria[criterion].Name ?? $"Criterion {criterion + 1}";

    public string? Unit(int criterion) =>
        Unit(problem.Criteria[criterion].Weights.Any(weight => weight is not (0 or 1)));

    private string? Unit(bool weighted) => weighted && LengthUnit is not null ? $"weighted {LengthUnit}" : LengthUnit;
}
