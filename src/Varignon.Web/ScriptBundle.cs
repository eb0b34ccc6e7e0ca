using System.Text.RegularExpressions;

namespace Varignon.Web;

/// <summary>Joins a module of the Client folder and those that it imports into one script.</summary>
/// <remarks>They then share one scope, so their top-level names must differ. An import takes one line.</remarks>
internal static partial class ScriptBundle
{
    public static string Of(string module) => Inline(module, []);

    private static string Inline(string module, HashSet<string> seen)
    {
        if (!seen.Add(module))
        {
            return "";
        }

        return ImportOrExport().Replace(
            Html.Resource(module),
            match => match.Groups["import"] is { Success: true } import ? Inline(import.Value, seen) : "");
    }

    [GeneratedRegex(@"^import \{.*\} from '\./(?<import>.+)';$|^export ", RegexOptions.Multiline)]
    private static partial Regex ImportOrExport();
}
