using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class SchemaTests
{
    private static readonly string Text = File.ReadAllText(
        Path.Combine(AppContext.BaseDirectory, "problem.schema.json"));

    [Fact]
    public void Every_example_fits_the_schema()
    {
        string[] examples = Directory.GetFiles(
            Path.Combine(AppContext.BaseDirectory, "examples"), "*.json", SearchOption.AllDirectories);
        Assert.NotEmpty(examples);
        Assert.All(examples, path => Assert.True(Fits(File.ReadAllText(path))));
    }

    [Theory]
    [InlineData("""{"barrier": []}""")]
    [InlineData("""{"demand": [{"at": [1]}]}""")]
    [InlineData("""{"barriers": [{"circle": [0, 0]}]}""")]
    public void A_wrong_problem_does_not(string json) => Assert.False(Fits(json));

    [Fact]
    public void The_schema_has_the_fields_that_are_read() =>
        Assert.Equal(
            ProblemReader.ProblemFields.Order(),
            JsonNode.Parse(Text)!["properties"]!.AsObject().Select(field => field.Key).Order());

    private static bool Fits(string json) =>
        JsonSchema.FromText(Text).Evaluate(JsonNode.Parse(json, documentOptions: new()
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        })).IsValid;
}
