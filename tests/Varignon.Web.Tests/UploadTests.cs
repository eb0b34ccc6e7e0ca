using System.Text.Json;

namespace Varignon.Web.Tests;

public sealed class UploadTests : Served
{
    private const string Towns = "name,x,y,people\nMill,0,0,5\nFarm,4,0,2\n";
    private const string Pond = """{"type": "Polygon", "coordinates": [[[1, -1], [2, -1], [2, 1], [1, -1]]]}""";

    [Fact]
    public async Task Roles_and_columns_are_guessed()
    {
        var files = (await Upload("inspect", ("file", "towns.csv", Towns), ("file", "pond.json", Pond), ("file", "p.json", Wall))).GetProperty("files").EnumerateArray().ToList();

        Assert.Equal(["demand", "barriers", "problem"], files.Select(file => file.GetProperty("role").GetString()));
        Assert.Equal("""["x","y","people"]""", files[0].GetProperty("columns").GetRawText());
    }

    [Fact]
    public async Task Files_join_the_problem_that_is_open()
    {
        var problem = (await Upload("open", ("demand", "towns.csv", Towns), ("barriers", "pond.geojson", Pond), ("weight", null, "people"), ("current", null, Wall))).GetProperty("problem");

        Assert.Equal(5, problem.GetProperty("demand")[0].GetProperty("weight").GetDouble());
        Assert.Equal(2, problem.GetProperty("barriers").GetArrayLength());
        Assert.Equal("center", problem.GetProperty("objective").GetString());
    }

    [Fact]
    public async Task A_problem_file_finds_the_files_that_came_with_it() => Assert.Equal(
        2,
        (await Upload("open", ("problem", "p.json", """{"demand": {"file": "towns.csv"}}"""), ("companion", "towns.csv", Towns))).GetProperty("problem").GetProperty("demand").GetArrayLength());

    [Fact]
    public async Task Errors_name_the_users_file_and_not_the_servers_folder() => Assert.StartsWith(
        "towns.csv, line 3: people is \"n/a\", not a number.",
        (await Upload("open", ("demand", "towns.csv", Towns.Replace(",2", ",n/a", StringComparison.Ordinal)), ("weight", null, "people"))).GetProperty("error").GetString(),
        StringComparison.Ordinal);

    [Fact]
    public async Task A_problem_file_cannot_reach_out_of_its_upload()
    {
        var folder = Directory.CreateTempSubdirectory("varignon");
        string path = Path.Combine(folder.FullName, "towns.csv");
        await File.WriteAllTextAsync(path, Towns);
        foreach (string name in (string[])[path, $"../{folder.Name}/towns.csv"])
        {
            foreach (string field in (string[])["file", @"\u0066ile"])
            {
                Says(await Upload("open", ("problem", "p.json", $$"""{"demand": {"{{field}}": {{JsonSerializer.Serialize(name)}} } }""")), "in another folder");
            }
        }

        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData("../towns.csv")]
    [InlineData("..")]
    public async Task A_file_cannot_be_put_elsewhere(string name) => Says(await Upload("open", ("demand", name, Towns)), "plain name");

    private async Task<JsonElement> Upload(string route, params (string Field, string? Name, string Content)[] parts)
    {
        using MultipartFormDataContent form = [];
        foreach (var (field, name, content) in parts)
        {
            if (name is null)
            {
                form.Add(new StringContent(content), field);
            }
            else
            {
                form.Add(new StringContent(content), field, name);
            }
        }

        return (await Send(new(HttpMethod.Post, "/page/" + route) { Content = form })).Json;
    }
}
