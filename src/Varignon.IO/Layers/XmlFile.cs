using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Varignon.IO.Layers;

/// <summary>Parses KML and GPX. It resolves no entity, and finds elements by name whatever their namespace.</summary>
internal static partial class XmlFile
{
    /// <summary>The XML declaration ends within so many bytes.</summary>
    private const int DeclarationLength = 200;

    /// <param name="name">What messages call the file.</param>
    /// <param name="content">The file.</param>
    /// <param name="warnings">Told if the encoding is a guess.</param>
    /// <param name="kind">What messages call the format.</param>
    /// <param name="rootNames">What the outermost element may be.</param>
    public static XElement Parse(string name, byte[] content, List<Notice> warnings, string kind, string[] rootNames)
    {
        string start = Encoding.Latin1.GetString(content.AsSpan(0, Math.Min(content.Length, DeclarationLength)));
        string? declared = EncodingDeclaration().Match(start) is { Success: true } match ? match.Groups[1].Value : null;
        string text = Encoding.UTF8.GetString(TextEncoding.ToUtf8(content, name, warnings, declared).Span).TrimStart();
        var root = text.StartsWith('<') ? FileKind.Guard(name, kind, () => Load(name, text)) : null;
        return root is not null && rootNames.Contains(root.Name.LocalName)
            ? root
            : throw FileKind.Mismatch(name, content, kind);
    }

    public static IEnumerable<XElement> Children(this XElement parent, string name) =>
        parent.Elements().Where(element => element.Name.LocalName == name);

    /// <summary>The elements of this name at any depth.</summary>
    public static IEnumerable<XElement> All(this XElement parent, string name) =>
        parent.DescendantsAndSelf().Where(element => element.Name.LocalName == name);

    public static string? ChildText(this XElement parent, string name) =>
        parent.Children(name).FirstOrDefault()?.Value.Trim();

    public static string Place(this XElement element) => Invariant($"line {((IXmlLineInfo)element).LineNumber}");

    private static XElement Load(string name, string text)
    {
        using (var scan = Open(text))
        {
            while (scan.Read())
            {
                if (scan.Depth > Limits.Nesting)
                {
                    throw Limits.TooDeep(name);
                }
            }
        }

        using var xml = Open(text);
        return XElement.Load(xml, LoadOptions.SetLineInfo);
    }

    private static XmlReader Open(string text)
    {
        // Programs often write these prefixes without declaring them.
        var prefixes = new XmlNamespaceManager(new NameTable());
        Array.ForEach(["gx", "xsi", "atom", "kml"], prefix => prefixes.AddNamespace(prefix, "urn:" + prefix));
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        var context = new XmlParserContext(null, prefixes, null, XmlSpace.None);
        return XmlReader.Create(new StringReader(text), settings, context);
    }

    [GeneratedRegex("""<\?xml[^>]*encoding\s*=\s*["']([^"']+)""")]
    private static partial Regex EncodingDeclaration();
}
