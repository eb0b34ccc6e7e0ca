using System.Text.Json;

namespace Varignon.Web.Tests;

public sealed class UploadTests : Served
{
    private const string Towns = "name,x,y,people\nMill,0,0,5\nFarm,4,0,2\n";
    private const string Pond = """{"type": "Polygon", "coordinates": [[[1, -1], [2, -1], [2, 1], [1, -1]]]}""";

    [Fact]
    public async Task Roles_and_columns_are_guessed()
    {
        var reply = await Upload(
            "inspect",
            ("inspect", "towns.csv", Towns),
            ("inspect", "pond.json", Pond),
            ("inspect", "p.json", Wall));
        var files = reply.GetProperty("files").EnumerateArray().ToList();

        Assert.Equal(["demand", "barriers", "problem"], files.Select(file => file.GetProperty("role").GetString()));
        Assert.Equal("""["x","y","people"]""", files[0].GetProperty("columns").GetRawText());
    }

    [Fact]
    public async Task Files_join_the_problem_that_is_open()
    {
        var reply = await Upload(
            "open",
            ("demand", "towns.csv", Towns),
            ("barriers", "pond.geojson", Pond),
            ("existing", "depots.csv", "x,y\n7,8\n"),
            ("weight", null, "people"),
            ("current", null, Wall));
        var problem = reply.GetProperty("problem");

        Assert.Equal(5, problem.GetProperty("demand")[0].GetProperty("weight").GetDouble());
        Assert.Equal(2, problem.GetProperty("barriers").GetArrayLength());
        Assert.Equal(8, problem.GetProperty("existing")[0][1].GetDouble());
        Assert.Equal("center", problem.GetProperty("objective").GetString());
    }

    [Fact]
    public async Task A_problem_file_finds_the_files_that_came_with_it()
    {
        const string Problem = """{"demand": {"file": "towns.csv"}}""";
        var reply = await Upload("open", ("problem", "p.json", Problem), ("companion", "towns.csv", Towns));

        Assert.Equal(2, reply.GetProperty("problem").GetProperty("demand").GetArrayLength());
    }

    [Fact]
    public async Task Errors_name_the_users_file_and_not_the_servers_folder()
    {
        string faulty = Towns.Replace(",2", ",n/a", StringComparison.Ordinal);
        var reply = await Upload("open", ("demand", "towns.csv", faulty), ("weight", null, "people"));

        Assert.StartsWith(
            "towns.csv, line 3: people is \"n/a\", not a number.",
            reply.GetProperty("error").GetString(),
            StringComparison.Ordinal);
    }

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
                string problem = $$"""{"demand": {"{{field}}": {{JsonSerializer.Serialize(name)}} } }""";
                Says(await Upload("open", ("problem", "p.json", problem)), "in another folder");
            }
        }

        // A layer's name is joined to its file's path.
        string layer = $"/../../{folder.Name}/towns.csv";
        var companion = ("companion", "own.csv", Towns);
        string layerApart = JsonSerializer.Serialize(new { file = "own.csv", layer });
        string layerJoined = JsonSerializer.Serialize(new { file = "own.csv:" + layer });
        foreach (string source in (string[])[layerApart, layerJoined])
        {
            foreach (string role in (string[])["demand", "barriers", "enclosure", "forbidden", "within", "existing"])
            {
                string problem = $$"""{"{{role}}": {{source}} }""";
                Says(await Upload("open", ("problem", "p.json", problem), companion), "in another folder");
            }
        }

        foreach (string name in (string[])[path, "own.csv:" + layer])
        {
            foreach (string role in (string[])["problem", "demand", "barriers"])
            {
                Says(await Upload("open", (role, null, name), companion), "not among the files");
            }

            var inspected = await Upload("inspect", ("inspect", null, name), companion);
            Says(inspected.GetProperty("files")[0], "not among the files");
        }

        string current = JsonSerializer.Serialize(new { demand = new { file = path } });
        Says(await Upload("open", ("current", null, current)), "may not name files");
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData("../towns.csv")]
    [InlineData("..")]
    public async Task A_file_cannot_be_put_elsewhere(string name) =>
        Says(await Upload("open", ("demand", name, Towns)), "plain name");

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
                form.Add(new StringContent(content), "file", name);
                form.Add(new StringContent(name), field);
            }
        }

        return (await Send(new(HttpMethod.Post, "/page/" + route) { Content = form })).Json;
    }
}
