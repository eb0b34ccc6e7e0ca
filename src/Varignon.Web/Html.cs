using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Varignon.Web.Pictures;

namespace Varignon.Web;

/// <summary>Builds the report and the page, each as one document that holds its own styles and scripts.</summary>
internal static partial class Html
{
    public static string Report(Scene scene) => Document(
        scene.Findings!.Headline,
        "report",
        "'none'",
        // The serializer escapes every angle bracket, so no name can end this element.
        $"""{Resource("report.html")}<script type="application/json" id="scene">{JsonSerializer.Serialize(scene, BrowserJson.Default.Scene)}</script>""");

    public static string Page() => Document("Explore", "page", "'self'", Resource("page.html"));

    public static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException($"{name} is not embedded."));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Document(string title, string entry, string connect, string body)
    {
        string library = $"/*\n{Resource("leaflet.LICENSE")}*/\n{Resource("leaflet.js").Split("//# sourceMappingURL")[0]}", script = Bundle(entry + ".js", []);
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src {Hash(library)} {Hash(script)}; style-src 'unsafe-inline'; img-src data:; connect-src {connect}; base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Theme.Escape(title)} · Varignon</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString($"<svg xmlns='http://www.w3.org/2000/svg' viewBox='-14 -14 28 28'>{Theme.Site}</svg>")}">
            <style>{Resource("leaflet.css")}{Resource("report.css")}{(entry == "page" ? Resource("page.css") : "")}</style>
            </head>
            <body>
            {body}
            <script>{library}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
    }

    /// <summary>A module with those that it imports put in their place. They then share one scope, so their top-level names must differ.</summary>
    private static string Bundle(string name, HashSet<string> seen) => !seen.Add(name) ? "" : ImportOrExport().Replace(
        Resource(name),
        match => match.Groups[1].Success ? Bundle(match.Groups[1].Value, seen) : "");

    private static string Hash(string script) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";

    [GeneratedRegex(@"^import \{.*\} from '\./(.+)';$|^export ", RegexOptions.Multiline)]
    private static partial Regex ImportOrExport();
}
