using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>A row of a table that has something in it.</summary>
internal sealed record Row(int Line, string?[] Cells)
{
    public int Filled => Cells.Count(cell => cell is not null);

    public string? this[int column] => column < Cells.Length ? Cells[column] : null;
}

/// <summary>How a header was found, from the least sure to the most.</summary>
internal enum HeaderEvidence
{
    /// <summary>Nothing looks like coordinates, and the header is the first of the fullest rows.</summary>
    None,

    /// <summary>The first row is data already.</summary>
    DataAlone,

    /// <summary>The row under it has a shape, or both coordinates in one cell.</summary>
    DataBelow,

    /// <summary>It names coordinates within longer names.</summary>
    LongNames,

    /// <summary>It has the usual names, or those that the user gave.</summary>
    UsualNames,
}

/// <summary>The rows that name a table's columns, found below any title by the names of the coordinates.</summary>
internal sealed class Header
{
    /// <summary>How many filled rows are searched.</summary>
    public const int Depth = 50;

    /// <summary>How many rows above and below the main one may belong to the header.</summary>
    private const int MostExtraRows = 3;

    private const string Numbered = "column ";

    private static readonly string[] ShapeNames =
        ["wkt", "geometry", "geom", "thegeom", "wktgeom", "geometrywkt", "geomwkt", "shape", "geometrie", "geometria"];

    private static readonly string[] UnitNames =
    [
        "m", "km", "mm", "cm", "ft", "in", "deg", "degrees", "degreeseast", "degreesnorth", "degreeswest",
        "degreessouth", "grad", "dd", "metres", "meters", "wgs84",
    ];

    private readonly List<Row> block = [];

    private Header(List<Row> rows, int main, HeaderEvidence evidence)
    {
        int first = main, last = main;
        bool isNamed = evidence >= HeaderEvidence.LongNames;
        while (isNamed && main - first < MostExtraRows && Touch(first - 1) && rows[first - 1].Filled > 1)
        {
            first--;
        }

        while (isNamed && last - main < MostExtraRows && Touch(last) && Continues(rows[main], rows[last + 1]))
        {
            last++;
        }

        (block, Rows, Evidence) = (rows.GetRange(first, last - first + 1), last + 1, evidence);
        Names = new string[block.Skip(main - first).Max(row => row.Cells.Length)];
        for (int column = 0; column < Names.Length; column++)
        {
            Names[column] = Tidy(rows[main][column] ?? block.Find(row => row[column] is not null)?[column]);
        }

        bool Touch(int upper) => upper >= 0 && upper + 1 < rows.Count && rows[upper + 1].Line == rows[upper].Line + 1;
    }

    /// <summary>
    /// For a table without a header. Its columns go by their numbers, and the first with words gives names.
    /// </summary>
    private Header(Row first)
    {
        Evidence = HeaderEvidence.DataAlone;
        Names = [.. first.Cells.Select((_, column) => Invariant($"{Numbered}{column + 1}"))];
        if (Array.FindIndex(first.Cells, cell => cell is not null && !IsData(cell)) is >= 0 and var words)
        {
            Names[words] = "name";
        }
    }

    public string[] Names { get; }

    /// <summary>How many filled rows come before the data.</summary>
    public int Rows { get; }

    public HeaderEvidence Evidence { get; }

    public bool IsMissing => Evidence == HeaderEvidence.DataAlone;

    /// <param name="rows">The first filled rows; at least one.</param>
    /// <param name="query">May name the coordinates' columns.</param>
    public static Header Find(List<Row> rows, LayerQuery query)
    {
        bool isChosen = query is { X: not null, Y: not null };
        bool isNumbered = ColumnNumber(query.X) is not null && ColumnNumber(query.Y) is not null;
        bool HoldsData(string? column) => IsData(rows[0][ColumnNumber(column)!.Value]);
        if (isNumbered && HoldsData(query.X) && HoldsData(query.Y))
        {
            return new(rows[0]);
        }

        int main = rows.FindIndex(row => isChosen ? Has(row, query.X) && Has(row, query.Y) : HasUsualNames(row));
        if (main >= 0)
        {
            return new(rows, main, HeaderEvidence.UsualNames);
        }

        return (isChosen ? null : FindByContent(rows))
            ?? new(rows, rows.IndexOf(rows.MaxBy(row => row.Filled)!), HeaderEvidence.None);

        static bool Has(Row row, string? name) => Array.Exists(row.Cells, cell => Key(cell) == Key(name));
    }

    public static int ShapeColumn(string?[] names) =>
        Array.FindIndex(names, name => name is not null && Array.IndexOf(ShapeNames, Wording.Letters(name)) >= 0);

    /// <summary>A name without its unit in brackets, its footnote's mark, case, accents and punctuation.</summary>
    public static string Key(string? name)
    {
        name = name?.Trim() ?? "";
        int bracket = name.IndexOfAny(['(', '[']);
        bool hasFootnote = name is [_, .., >= '0' and <= '9', ')'];
        return Wording.Letters(bracket > 0 ? name[..bracket] : hasFootnote ? name[..^2] : name);
    }

    /// <summary>In rows without a header: the first two columns of numbers, after any that counts the rows.</summary>
    public static CoordinateColumns? GuessCoordinates(List<Row> data)
    {
        List<int> numeric = [.. Enumerable.Range(0, data[0].Cells.Length).Where(IsNumeric)];
        if (numeric.Count > 2 && IsIdentifier(numeric[0]))
        {
            numeric.RemoveAt(0);
        }

        return numeric is not [var first, var second, ..] ? null
            : Angle.Parse(data[0][first])?.Side is 'N' or 'S' ? new(second, first, DeclaredSystem.None)
            : new(first, second, DeclaredSystem.None);

        bool IsNumeric(int column) => data.Take(2).All(row => CoordinateColumns.IsCoordinate(row[column]));

        bool IsWhole(int column) => data.TrueForAll(row => long.TryParse(row[column], out _));

        bool IsIdentifier(int column) =>
            IsWhole(column) && (CountsRows(column) || !(IsWhole(numeric[1]) || IsWhole(numeric[2])));

        bool CountsRows(int column) => data.Count > 1
            && data.Index().All(row => Whole(row.Item[column]) == Whole(data[0][column]) + row.Index);

        static long Whole(string? text) => long.Parse(text!, System.Globalization.CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The columns with this name in one of the header's rows, or as a heading and the name under it.
    /// </summary>
    public List<int> Matching(string name)
    {
        if (IsMissing)
        {
            return ColumnNumber(name) is { } number && number < Names.Length ? [number] : [];
        }

        string wanted = Wording.Letters(name);
        var columns = Enumerable.Range(0, wanted.Length > 0 ? Names.Length : 0);
        return [.. columns.Where(column =>
            block.Exists(row => row[column] is { } cell && IsWanted(row, column, cell)))];

        bool IsWanted(Row row, int column, string cell) => Key(cell) == wanted
            || Wording.Letters(cell) == wanted
            || (row != block[0] && Heading(column) + Key(cell) == wanted);

        string Heading(int column) => Key(block[0].Cells.Take(column + 1).LastOrDefault(cell => cell is not null));
    }

    /// <summary>All that the header's rows say of a column.</summary>
    public string AllOf(int column) => string.Join(' ', block.Select(row => row[column]));

    /// <summary>The index of the column that is called 3 or "column 3".</summary>
    private static int? ColumnNumber(string? name) =>
        int.TryParse(name?.Replace(Numbered, "", StringComparison.OrdinalIgnoreCase), out int number) && number > 0
            ? number - 1
            : null;

    private static bool HasUsualNames(Row row) =>
        (CoordinateColumns.FindUsual(row.Cells) ?? CoordinateColumns.FindUsual(row.Cells, "1")) is not null
        || ShapeColumn(row.Cells) >= 0;

    private static Header? FindByContent(List<Row> rows)
    {
        if (rows.FindIndex(HasNumbersBelow) is >= 0 and var main)
        {
            return new(rows, main, HeaderEvidence.LongNames);
        }

        if (GuessCoordinates(rows) is not null || HasPositionCell(null, rows[0]))
        {
            return new(rows[0]);
        }

        main = Enumerable.Range(0, rows.Count - 1).FirstOrDefault(k => HasPositionCell(rows[k], rows[k + 1]), -1);
        if (main < 0)
        {
            return null;
        }

        // The first rows of data may have no position.
        bool IsUnderFullerRow(int k) =>
            k > 0 && rows[k - 1].Line == rows[k].Line - 1 && rows[k - 1].Filled > Math.Max(1, rows[k].Filled);
        while (IsUnderFullerRow(main))
        {
            main--;
        }

        return new(rows, main, HeaderEvidence.DataBelow);

        bool HasNumbersBelow(Row names) => CoordinateColumns.FindAll(names.Cells).Exists(pair =>
            rows.Exists(row => row.Line > names.Line && Angle.Parse(row[pair.X], expected: true) is not null)
            || rows.Exists(row => row.Line > names.Line && Numeral.Parse(row[pair.X]) is not null));
    }

    private static bool HasPositionCell(Row? names, Row row) =>
        Array.Exists(row.Cells, ShapeCell.IsShape) || CoordinateCell.Candidates(names, row).Any();

    private static bool IsData(string? cell) =>
        CoordinateColumns.IsCoordinate(cell) || ShapeCell.IsShape(cell) || CoordinateCell.Parse(cell) is not null;

    /// <summary>
    /// Whether a row holds units, or names that the header lacks. Any other is data, lest one be lost.
    /// </summary>
    private static bool Continues(Row header, Row next)
    {
        bool hasData = Array.Exists(next.Cells, IsData)
            || Array.Exists(next.Cells, cell => cell?.Contains("((", StringComparison.Ordinal) == true);
        if (next.Filled <= 1 || hasData || ShapeColumn(header.Cells) >= 0)
        {
            return false;
        }

        bool fillsGap = header.Cells.Zip(next.Cells).Any(cells => cells is (null, not null));
        return fillsGap || next.Cells.Count(IsUnit) > 1;

        static bool IsUnit(string? cell) =>
            cell is ['°' or '(' or '[', ..] || UnitNames.Contains(Wording.Letters(cell ?? ""));
    }

    private static string Tidy(string? name) => name?.ReplaceLineEndings(" ").Trim() ?? "";
}
