namespace Varignon.Web.Tests;

public sealed class PreparedPageTests : Served
{
    [Fact]
    public async Task Dragging_a_point_or_the_probe_does_not_triangulate_again()
    {
        await Ask("/page/solve", Wall);
        PreparedMap first = Server.LatestMap.Map!;
        foreach (string place in (string[])["[2, 1]", "[1, -3]", "[2.5, 3]"])
        {
            string dragged = Wall.Replace("[3, 0]", place, StringComparison.Ordinal);
            await Ask("/page/solve", dragged);
            await Ask("/page/bands", dragged);
            await Ask("/page/probe?at=" + place.Trim('[', ']').Replace(" ", "", StringComparison.Ordinal), dragged);
        }

        Assert.Same(first, Server.LatestMap.Map);
        Assert.Equal(1, first.Triangulations);
        await Ask("/page/solve", Wall.Replace("0 4)", "0 5)", StringComparison.Ordinal));
        Assert.NotSame(first, Server.LatestMap.Map);
    }

    [Fact]
    public async Task The_result_has_each_warning_again_with_its_code()
    {
        const string Stranded =
            """{"demand": [{"at": [2, 1]}, {"at": [9, 0]}], "barriers": ["POLYGON ((0 0, 4 0, 4 4, 0 0))"]}""";
        var (_, result) = await Post("/solve", Stranded);
        var notice = Assert.Single(result.GetProperty("notices").EnumerateArray());
        Assert.Equal("demand-moved", notice.GetProperty("code").GetString());
        Assert.Equal(result.GetProperty("warnings")[0].GetString(), notice.GetProperty("text").GetString());
    }

    private async Task Ask(string path, string problem)
    {
        using StringContent body = new(problem);
        using var response = await Client.PostAsync(new Uri(path, UriKind.Relative), body);
        Assert.DoesNotContain("\"error\":\"", await response.Content.ReadAsStringAsync(), StringComparison.Ordinal);
    }
}
