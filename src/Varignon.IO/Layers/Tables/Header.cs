namespace Varignon.IO.Layers.Tables;

/// <summary>A row of a table that has something in it.</summary>
internal sealed record Row(int Line, string?[] Cells)
{
    public int Filled => Cells.Count(cell => cell is not null);

    public string? this[int column] => column < Cells.Length ? Cells[column] : null;
}

/// <summary>The rows that name a table's columns, found below any title by the names of the coordinates.</summary>
internal sealed class Header
{
    /// <summary>How many filled rows are searched.</summary>
    public const int Depth = 50;

    private static readonly string[] ShapeNames = ["wkt", "geometry", "geom", "thegeom", "wktgeom", "geometrywkt", "geomwkt", "shape", "geometrie", "geometria"];
    private static readonly string[] UnitNames = ["m", "km", "mm", "cm", "ft", "in", "deg", "degrees", "degreeseast", "degreesnorth", "grad", "dd", "metres", "meters", "wgs84"];

    private readonly List<Row> block;

    private Header(List<Row> rows, int main, bool located)
    {
        int first = main, last = main;
        while (located && first > 0 && main - first < 3 && rows[first - 1].Line == rows[first].Line - 1 && rows[first - 1].Filled > 1)
        {
            first--;
        }

        while (located && last + 1 < rows.Count && last - main < 3 && rows[last + 1].Line == rows[last].Line + 1 && Continues(rows[main], rows[last + 1]))
        {
            last++;
        }

        (block, Rows, Located) = (rows.GetRange(first, last - first + 1), last + 1, located);
        Names = new string[block.Skip(main - first).Max(row => row.Cells.Length)];
        for (int column = 0; column < Names.Length; column++)
        {
            Names[column] = Tidy(rows[main][column] ?? block.Find(row => row[column] is not null)?[column]);
        }
    }

    public string[] Names { get; }

    /// <summary>How many filled rows come before the data.</summary>
    public int Rows { get; }

    /// <summary>Whether it names coordinates. If no row does, it is the first of the fullest rows.</summary>
    public bool Located { get; }

    /// <param name="rows">The first filled rows; at least one.</param>
    /// <param name="request">May name the coordinates' columns.</param>
    public static Header Find(List<Row> rows, Request request)
    {
        int main = rows.FindIndex(row => request.X is not null && request.Y is not null
            ? Array.Exists(row.Cells, cell => Key(cell) == Key(request.X)) && Array.Exists(row.Cells, cell => Key(cell) == Key(request.Y))
            : (CoordinateColumns.Find(row.Cells) ?? CoordinateColumns.Find(row.Cells, "1")) is not null || ShapeColumn(row.Cells) >= 0);
        return new(rows, main >= 0 ? main : rows.IndexOf(rows.MaxBy(row => row.Filled)!), main >= 0);
    }

    public static int ShapeColumn(string?[] names) => Array.FindIndex(names, name => name is not null && Array.IndexOf(ShapeNames, Wording.Letters(name)) >= 0);

    /// <summary>A name without its unit in brackets, its footnote's mark, case, accents and punctuation.</summary>
    public static string Key(string? name)
    {
        name = name?.Trim() ?? "";
        name = name.IndexOfAny(['(', '[']) is > 0 and var bracket ? name[..bracket] : name is [_, .., >= '0' and <= '9', ')'] ? name[..^2] : name;
        return Wording.Letters(name);
    }

    /// <summary>The columns with this name in one of the header's rows, or as a heading followed by the name under it.</summary>
    public List<int> Matching(string name)
    {
        string wanted = Wording.Letters(name);
        return [.. Enumerable.Range(0, Names.Length).Where(column => wanted.Length > 0 && block.Exists(row =>
            Key(row[column]) == wanted || Wording.Letters(row[column] ?? "") == wanted
            || (row != block[0] && row[column] is not null && Key(block[0].Cells.Take(column + 1).LastOrDefault(cell => cell is not null)) + Key(row[column]) == wanted)))];
    }

    /// <summary>Whether a row holds units, or names that the header lacks. Any other is data, so that none is lost without a word.</summary>
    private static bool Continues(Row header, Row next) => next.Filled > 1
        && !Array.Exists(next.Cells, cell => cell is not null && (Numeral.Parse(cell) is not null || Angle.Parse(cell) is not null || cell.Contains("((", StringComparison.Ordinal)))
        && ShapeColumn(header.Cells) < 0
        && (Enumerable.Range(0, Math.Min(header.Cells.Length, next.Cells.Length)).Any(k => header[k] is null && next[k] is not null)
            || next.Cells.Count(cell => cell is "°" or ['(' or '[', ..] || UnitNames.Contains(Wording.Letters(cell ?? ""))) > 1);

    private static string Tidy(string? name) => name is null ? "" : name.Contains('\n', StringComparison.Ordinal) ? name.ReplaceLineEndings(" ").Trim() : name.Trim();
}
