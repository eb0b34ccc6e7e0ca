namespace Varignon.IO.Layers.Tables;

/// <summary>
/// Decides whether 1,234 and 1.234 are a little over one or over a thousand, by the other numbers in their column or
/// else in their table.
/// </summary>
/// <param name="name">What messages call the table.</param>
/// <param name="rows">Reads the text of all its data rows afresh.</param>
/// <param name="warnings">Told when the column itself does not decide.</param>
internal sealed class DecimalMarks(string name, Func<IEnumerable<Row>> rows, List<Notice> warnings)
{
    private const int Point = 1, Comma = 2, Doubtful = 4;

    private readonly Lock gate = new();
    private readonly HashSet<int> warned = [];
    private List<int>? evidence;

    /// <summary>Null if nothing decides.</summary>
    public double? Resolve(Numeral numeral, string text, int column, string columnName)
    {
        lock (gate)
        {
            int own = Evidence[column] & ~Doubtful;
            int seen = own != 0 ? own : Evidence.Aggregate(0, (all, one) => all | one) & ~Doubtful;
            bool hasPoint = seen == Point || (seen == 0 && text.Contains('.', StringComparison.Ordinal));
            double? value = seen == Comma ? numeral.WithComma : hasPoint ? numeral.WithPoint : null;
            if (own == 0 && value is not null && (seen == 0 || Math.Abs(value.Value) >= 1000) && warned.Add(column))
            {
                var (taken, other) = seen == Comma ? ("comma", "point") : ("point", "comma");
                string example = seen == Point ? "1,234" : "1.234";
                warnings.Add(new(
                    NoticeCodes.NumbersGuessed,
                    $"{name}: in {columnName}, numbers are read with a decimal {taken}, so that {example} is "
                    + (seen == 0 ? "a little over one" : "over a thousand")
                    + $". If that is wrong, use --decimal {other}."));
            }

            return value;
        }
    }

    /// <summary>Whether a column has numbers that can be read both ways.</summary>
    public bool IsDoubtful(int column)
    {
        lock (gate)
        {
            return (Evidence[column] & Doubtful) != 0;
        }
    }

    private List<int> Evidence => evidence ??= Gather();

    private List<int> Gather()
    {
        List<int> found = [];
        foreach (var row in rows())
        {
            found.AddRange(new int[Math.Max(0, row.Cells.Length - found.Count)]);
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (row[column].AsSpan().ContainsAny('.', ',') && Numeral.Parse(row[column]) is { } numeral)
                {
                    int undecided = numeral.Value is null ? Doubtful : 0;
                    found[column] |= numeral.Proves switch { '.' => Point, ',' => Comma, _ => undecided };
                }
            }
        }

        return found;
    }
}
