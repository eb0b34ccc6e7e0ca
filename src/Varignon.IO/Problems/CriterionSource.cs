namespace Varignon.IO.Problems;

/// <summary>
/// A criterion whose weights are listed, or in a column of the demand's file, or all the same, or else the demand's
/// own.
/// </summary>
internal sealed record CriterionSource(
    string Place, string? Name, double[]? Weights, string? Column, Objective? Objective, Metric? Metric)
{
    /// <summary>The weight of every point.</summary>
    public double? Constant { get; init; }

    /// <summary>
    /// What is meant if the demand has no such column. Tables do have columns called "2020" or "median".
    /// </summary>
    public CriterionSource? Otherwise { get; init; }

    /// <summary>
    /// Reads a flag's text: a column or a number, with an objective and a colon in front if wanted, or an objective
    /// alone.
    /// </summary>
    public static CriterionSource Parse(string text, string flag)
    {
        string[] parts = text.Split(':', 2);
        string prefix = parts[0].ToUpperInvariant();
        bool prefixed = prefix is "MEDIAN" or "CENTER"
            || (parts.Length > 1 && prefix is "CENTRE" or "MEAN" or "MAX" or "SUM");
        Objective? objective = prefixed ? Wording.At(flag, () => Keywords.ParseObjective(parts[0])) : null;
        string column = prefixed ? parts[^1] : text;
        CriterionSource own = new($"{flag} {Wording.Quote(text)}", text, null, null, objective, null);
        if (column.Length == 0)
        {
            throw new InputException(
                $"{flag} is {Wording.Quote(text)}. Give a column or a weight, such as population or center:1.");
        }

        if (prefixed && parts.Length == 1)
        {
            return own with { Column = column, Objective = null, Otherwise = own };
        }

        var constant = FiniteNumber.Parse(column) is { } weight ? own with { Constant = weight } : null;
        return own with { Column = column, Otherwise = constant };
    }

    public Criterion Build(DemandTable demand, List<Notice> warnings)
    {
        if (Otherwise is not null && !demand.Has(Column!))
        {
            if (Otherwise.Constant is not (null or 1 or -1))
            {
                warnings.Add(new(
                    NoticeCodes.WeightAssumed,
                    $"{Place}: the demand has no column {Wording.Quote(Column!)}, "
                    + "so that is taken as every point's weight."));
            }

            return Otherwise.Build(demand, warnings);
        }

        return Wording.At(Place, () =>
        {
            double[] weights = Weights
                ?? (Column is null ? [.. demand.Points().Select(d => Constant ?? d.Weight)] : demand.Column(Column));
            return weights.Length == demand.Count
                ? new Criterion(weights, Objective, Metric, Name ?? Column)
                : throw new InputException(
                    $"It has {Wording.Count(weights.Length, "weight")} for "
                    + $"{Wording.Count(demand.Count, "demand point")}. Give one weight for each point.");
        });
    }
}
