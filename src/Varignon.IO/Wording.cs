using System.Globalization;

namespace Varignon.IO;

/// <summary>The pieces that messages share.</summary>
internal static class Wording
{
    /// <summary>Builds a model value, and puts the place in front of the model's complaint.</summary>
    public static T At<T>(string place, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InputException fault)
        {
            throw new InputException($"{place}: {fault.Message}", fault);
        }
    }

    /// <summary>A user's text, short enough for a message and without characters that a terminal would obey.</summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..57] + "..." : text)}\"";

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    /// <summary>A name without case, accents, spaces and punctuation, to compare by.</summary>
    public static string Letters(string name)
    {
        const string Accented = "áàâäãåąăćčçďéèêëęěíìîïłńňñóòôöõøőřśšşșťțúùûüůűýźżž";
        const string Plain = "aaaaaaaacccdeeeeeeiiiilnnnooooooorssssttuuuuuuyzzz";
        var letters = new System.Text.StringBuilder();
        foreach (char c in name.ToLowerInvariant())
        {
            if (char.IsLetterOrDigit(c))
            {
                int accented = char.IsAscii(c) ? -1 : Accented.IndexOf(c, StringComparison.Ordinal);
                letters.Append(accented >= 0 ? Plain[accented] : c);
            }
        }

        return letters.ToString();
    }

    public static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few of a list, and how many more there are.</summary>
    public static string Few(IReadOnlyList<string> items, int shown, string separator = ", ") =>
        Printable(string.Join(separator, items.Take(shown)))
            + (items.Count > shown ? Invariant($" and {items.Count - shown:N0} more") : "");

    /// <summary>
    /// The warnings of several parts: once each if all parts have them, and otherwise after the part's label.
    /// </summary>
    public static IEnumerable<Notice> Merge(IReadOnlyList<(string Label, IReadOnlyList<Notice> Notices)> parts)
    {
        bool IsCommon(Notice warning) => parts.All(part => part.Notices.Contains(warning));
        List<Notice> common = [.. parts[0].Notices.Where(IsCommon)];
        var own = parts.SelectMany(part => part.Notices
            .Except(common)
            .Select(warning => new Notice(warning.Code, $"{part.Label}: {warning.Text}")));
        return common.Concat(own);
    }

    /// <summary>A share as a percentage with two significant digits.</summary>
    public static string Percent(double share) => Digits(100 * share, 2) + "%";

    /// <summary>A number to so many significant digits, with its whole part in full and grouped in thousands.</summary>
    public static string Digits(double value, int digits)
    {
        double size = Math.Abs(value);
        if (size is < 1e-7 or >= 1e15)
        {
            string format = "0." + new string('#', digits - 1) + "e0";
            return size == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture);
        }

        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("#,0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    /// <summary>Names the known word that was probably meant or, if none is close, all of them.</summary>
    public static string Suggest(string given, IReadOnlyList<string> known)
    {
        var related = known.Where(word => Edits(given, word) < Math.Max(given.Length, word.Length));
        string? nearest = related.MinBy(word => Edits(given, word));
        int allowedEdits = Math.Max(1, (Math.Max(given.Length, nearest?.Length ?? 0) + 1) / 3);
        return nearest is not null && Edits(given, nearest) <= allowedEdits
            ? $"Did you mean {Quote(nearest)}?"
            : $"Choose from {Few(known, 30)}.";
    }

    /// <summary>How many letters must be added, removed, changed or swapped, case aside.</summary>
    private static int Edits(string first, string second)
    {
        string a = first[..Math.Min(first.Length, 100)].ToUpperInvariant();
        string b = second[..Math.Min(second.Length, 100)].ToUpperInvariant();
        int[] older = [], old = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int[] row = new int[b.Length + 1];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(old[j], row[j - 1]) + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            (older, old) = (old, row);
        }

        return old[b.Length];
    }
}
