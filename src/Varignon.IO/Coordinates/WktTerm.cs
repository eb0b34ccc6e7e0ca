namespace Varignon.IO.Coordinates;

/// <summary>A word or quoted text in a coordinate system's WKT, with the list in brackets after it.</summary>
internal sealed class WktTerm(string word)
{
    public string Word => word;

    public List<WktTerm> Parts { get; } = [];

    public string Title => Parts.Count > 0 ? Parts[0].Word.Replace("\"", "", StringComparison.Ordinal) : "";

    public WktTerm? this[string name] => Parts.Find(part => part.Word == name && part.Parts.Count > 0);

    /// <summary>Reads the first term. Esri writes a vertical system after it.</summary>
    public static WktTerm Parse(string text)
    {
        int at = 0;
        return Parse(text, ref at, depth: 0);
    }

    /// <summary>The part at this index; NaN if it is missing or no number.</summary>
    public double Number(int index) =>
        FiniteNumber.Parse(Parts.ElementAtOrDefault(index)?.Word) is { } value
            ? value
            : double.NaN;

    private static WktTerm Parse(string text, ref int at, int depth)
    {
        int start = at;
        for (bool quoted = false; at < text.Length && (quoted || text[at] is not ('[' or ']' or ',')); at++)
        {
            quoted ^= text[at] == '"';
        }

        var term = new WktTerm(text[start..at].Trim().Trim('"'));
        if (at == text.Length || text[at] != '[')
        {
            return term;
        }

        if (depth >= Limits.Nesting)
        {
            throw Limits.TooDeep("The coordinate system's WKT");
        }

        do
        {
            at++;
            term.Parts.Add(Parse(text, ref at, depth + 1));
        }
        while (at < text.Length && text[at] == ',');

        if (at == text.Length || text[at] != ']')
        {
            throw new InputException(
                "The coordinate system's WKT is cut short. Export the file again, "
                + "or leave the system out and give --crs.");
        }

        at = text.Length - text.AsSpan(at + 1).TrimStart().Length;
        return term;
    }
}
