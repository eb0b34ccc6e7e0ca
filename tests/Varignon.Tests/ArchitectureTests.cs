using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Varignon.Tests;

public partial class ArchitectureTests
{
    /// <summary>The engine's folders, each of which may use only those before it.</summary>
    private static readonly string[] Layers =
        ["Model", "Numerics", "Mesh", "Visibility", "Paths", "Instances", "Bounds", "Search", "Solvers"];

    private static string Engine => Path.GetFullPath(Path.Combine(Folder(), "..", "..", "src", "Varignon"));

    [Fact]
    public void Every_folder_of_the_engine_is_a_layer() =>
        Assert.Equal(Layers.Order(), Directory.GetDirectories(Engine).Select(Path.GetFileName).Order());

    [Fact]
    public void No_layer_uses_a_later_one()
    {
        string[] outside = [.. Directory.GetFiles(Engine, "*.cs").SelectMany(TypesIn)];
        foreach (var (rank, layer) in Layers.Index())
        {
            string[] forbidden = [.. Layers.Skip(rank + 1).Select(later => $"Varignon.{later}")];
            foreach (string file in FilesOf(layer))
            {
                string code = Comment().Replace(File.ReadAllText(file), "");
                string folder = Path.GetRelativePath(Engine, Path.GetDirectoryName(file)!)
                    .Replace(Path.DirectorySeparatorChar, '.');
                Assert.Contains(layer == "Model" ? "namespace Varignon;" : $"namespace Varignon.{folder};", code);
                Assert.All(
                    forbidden,
                    name => Assert.False(code.Contains(name, StringComparison.Ordinal), $"{file} uses {name}."));

                // A sibling namespace, and the entry points at the root, need no using directive.
                Assert.All(Layers.Skip(rank + 1), later => Assert.Empty(Qualified(later, code)));
                Assert.All(
                    outside,
                    type => Assert.False(Regex.IsMatch(code, $@"(?<![\w.]){type}[.(]"), $"{file} uses {type}."));
            }
        }
    }

    private static string[] FilesOf(string layer) =>
        Directory.GetFiles(Path.Combine(Engine, layer), "*.cs", SearchOption.AllDirectories);

    /// <summary>The types of a layer that some code names as Layer.Type.</summary>
    private static IEnumerable<string> Qualified(string layer, string code) =>
        FilesOf(layer)
            .Select(Path.GetFileNameWithoutExtension)
            .Where(type => Regex.IsMatch(code, $@"(?<![\w.]){layer}(\.\w+)?\.{type}\b"))!;

    private static IEnumerable<string> TypesIn(string file) =>
        TypeDeclaration().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value);

    private static string Folder([CallerFilePath] string file = "") => Path.GetDirectoryName(file)!;

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex(@"^public .*\bclass (\w+)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
