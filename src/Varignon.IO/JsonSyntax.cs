using System.Text.Json;

namespace Varignon.IO;

/// <summary>Words the JSON parser's complaints for users.</summary>
internal static class JsonSyntax
{
    public static InputException Fault(string file, Exception fault)
    {
        // The parser's later sentences count lines from zero and give advice to programmers.
        string what = Wording.Printable(fault.Message.Split(". ")[0].TrimEnd('.'));
        string place = fault is JsonException { LineNumber: { } line, BytePositionInLine: { } column } ? $", line {line + 1}, column {column + 1}" : "";
        return new($"{file}{place}: this is not valid JSON ({what}). Look for a missing comma, quote or bracket, and check that the file is complete.", fault);
    }
}
