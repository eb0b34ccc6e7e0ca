using System.Text.Json;

namespace Varignon.IO;

/// <summary>Words the JSON parser's complaints for users.</summary>
internal static class JsonSyntax
{
    public static InputException Fault(string file, Exception fault)
    {
        // The parser's later sentences count lines from zero and give advice to programmers.
        string what = Wording.Printable(fault.Message.Split(". ")[0].TrimEnd('.'));
        string place = fault is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
            ? $", line {line + 1}, column {column + 1}"
            : "";
        if (what.Contains("not contain any JSON tokens", StringComparison.Ordinal))
        {
            return new($"{file} is empty. Check that it is the right file, and complete.", fault);
        }

        // In East Asian code pages, half of a character can look like a backslash.
        string cure = what.Contains("escapable", StringComparison.Ordinal)
            ? "Write each backslash twice or, if the text there has none, save the file as UTF-8."
            : "Look for a missing comma, quote or bracket, and check that the file is complete.";
        return new($"{file}{place}: this is not valid JSON ({what}). {cure}", fault);
    }
}
