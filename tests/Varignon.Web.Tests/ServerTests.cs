using System.Net;
using System.Text.Json;
using Varignon.Web.Server;

namespace Varignon.Web.Tests;

public sealed class ServerTests : Served
{
    /// <summary>Covering a front of three criteria this finely takes far longer than any test.</summary>
    private static readonly string Endless = JsonSerializer.Serialize(new
    {
        tolerance = 1e-12,
        demand = Enumerable.Range(0, 3000).Select(k => new { at = new[] { k * Math.Cos(k), k * Math.Sin(k) } }),
        criteria = Enumerable.Range(0, 3)
            .Select(c => new { weights = Enumerable.Range(0, 3000).Select(k => 1 + Math.Cos(k + (2 * c))) }),
    });

    [Fact]
    public async Task Solve_returns_the_result_document()
    {
        var (status, json) = await Post("/solve", Wall);

        Assert.Equal(HttpStatusCode.OK, status);
        Assert.Equal("optimal", json.GetProperty("status").GetString());
        Assert.Equal(5, json.GetProperty("value").GetDouble(), 1e-7);
    }

    [Theory]
    [InlineData(230, HttpStatusCode.OK, "value")]
    [InlineData(60_000, HttpStatusCode.RequestUriTooLong, "error")]
    public async Task Evaluate_takes_many_sites_and_says_when_they_are_too_many(
        int count,
        HttpStatusCode status,
        string member)
    {
        var sites = Enumerable.Range(1, count).Select(k => $"at={k}.123456789012345,{k}.123456789012345");
        var reply = await Post("/evaluate?" + string.Join('&', sites), Wall);
        Assert.Equal((status, true), (reply.Status, reply.Json.TryGetProperty(member, out _)));
    }

    [Fact]
    public async Task Evaluate_prices_the_given_site() =>
        Assert.Equal(10, (await Post("/evaluate?at=3,0", Wall)).Json.GetProperty("value").GetDouble(), 1e-12);

    [Theory]
    [InlineData("/matrix", "", "[[0,null],[null,null]]")]
    [InlineData("/matrix?stranded=move", """, "candidates": [[4, 0]]""", "[[4],[5]]")]
    public async Task A_matrix_runs_from_the_demand_to_the_candidates_or_itself(string path, string more, string rows)
    {
        var (_, json) = await Post(path, $$"""
            {"demand": [{"at": [0, 0], "name": "Mill"}, {"at": [10, 0]}],
             "barriers": ["POLYGON ((9 -5, 20 -5, 20 5, 9 5, 9 -5))"]{{more}}}
            """);

        Assert.Equal(["Mill", "2"], json.GetProperty("from").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal(rows, System.Text.Json.JsonSerializer.Serialize(json.GetProperty("distances")));
    }

    [Fact]
    public async Task Local_optima_come_on_request()
    {
        const string Problem = """{"metric": "l1", "demand": [{"at": [1, 2]}, {"at": [3, 4]}]}""";
        var (_, json) = await Post("/solve?localOptima=true", Problem);

        Assert.Equal(1, json.GetProperty("localOptima").GetArrayLength());
    }

    [Theory]
    [InlineData("/solve", "", 400, "no body")]
    [InlineData("/solve", "{", 400, "not valid JSON")]
    [InlineData("/solve", """{"demands": []}""", 400, "Did you mean \"demand\"?")]
    [InlineData("/solve?timelimt=1", Wall, 400, "Did you mean \"timeLimit\"?")]
    [InlineData("/solve?timeLimit=soon", Wall, 400, "Give a number")]
    [InlineData("/solve?timeLimit=-1e300", Wall, 400, "negative")]
    [InlineData("/evaluate", Wall, 400, "no site to evaluate")]
    [InlineData("/evaluate?at=3", Wall, 400, "Give x,y")]
    [InlineData("/matrix?stranded=mvoe", Wall, 400, "stranded")]
    [InlineData("/", Wall, 405, "GET only")]
    [InlineData("/solver", Wall, 404, "/solve or /evaluate")]
    public async Task Bad_requests_get_a_cure(string path, string body, int expected, string words)
    {
        var (status, json) = await Post(path, body);

        Assert.Equal(expected, (int)status);
        Says(json, words);
    }

    [Theory]
    [InlineData("/solve")]
    [InlineData("/evaluate?at=0,0")]
    [InlineData("/page/solve")]
    [InlineData("/page/download?name=problem.json")]
    public async Task A_posted_problem_cannot_name_a_file(string path) =>
        Says((await Post(path, """{"demand": {"file": "towns.csv"}}""")).Json, "may not name files");

    [Theory]
    [InlineData("""  "barriers": {"file": "map.gpkg:lakes"}""", "may not name files")]
    [InlineData("""  "enclosure": [{"file": "map.gpkg", "layer": "sea"}]""", "may not name files")]
    [InlineData("""  "forbidden": {"file": "parks.zip"}""", "may not name files")]
    [InlineData("""  "within": {"file": "plan.dxf"}""", "may not name files")]
    [InlineData("""  "barriers": "lakes.geojson" """, "WKT")]
    [InlineData("""  "existing": {"file": "depots.csv"}""", "may not name files")]
    [InlineData("""  "existing": "depots.csv" """, "existing")]
    [InlineData("""  "facility": {"shape": {"file": "press.dxf"}, "server": [0, 0]}""", "facility.shape")]
    [InlineData("""  "criteria": [{"weights": "towns.csv"}, {"weights": [1]}]""", "column")]
    public async Task No_other_field_can_name_a_file(string field, string words)
    {
        var (status, json) = await Post("/solve", $$"""{"demand": [{"at": [0, 0]}], {{field}} }""");

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Says(json, words);
        Assert.DoesNotContain("There is no file", json.GetRawText(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host", "other.example", 403)]
    [InlineData("Host", "localhost.other.example", 403)]
    [InlineData("Origin", "http://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Host", "localhost:9000", 200)]
    [InlineData("Origin", null, 200)]
    public async Task Only_its_own_page_and_programs_may_drive_it(string header, string? value, int expected)
    {
        using HttpRequestMessage request = new(HttpMethod.Post, "/solve") { Content = new StringContent(Wall) };
        request.Headers.TryAddWithoutValidation(header, value ?? Server.Address.GetLeftPart(UriPartial.Authority));

        Assert.Equal(expected, (int)(await Send(request)).Status);
    }

    [Fact]
    public async Task A_body_over_the_limit_is_refused()
    {
        byte[] body = new byte[(PageServer.BodyMegabytes << 20) + 1];
        using HttpRequestMessage request = new(HttpMethod.Post, "/solve") { Content = new ByteArrayContent(body) };
        request.Headers.ExpectContinue = true;
        var (status, json) = await Send(request);

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, status);
        Says(json, "64 MB");
    }

    [Fact]
    public async Task A_request_cannot_have_more_time_than_the_server_gives()
    {
        await using var brief = await PageServer.Listen(0, null, new() { TimeLimit = TimeSpan.Zero });
        var (_, json) = await Post($"{brief!.Address}solve?timeLimit=1e9", Endless);

        Assert.Equal("feasible", json.GetProperty("status").GetString());
    }

    [Fact]
    public async Task The_guard_ends_a_search_as_time_but_is_no_time_limit()
    {
        await using var brief = await PageServer.Listen(0, null, new(), guard: TimeSpan.FromMilliseconds(1));
        var (_, json) = await Post($"{brief!.Address}solve", Endless);

        Assert.Equal("time", json.GetProperty("stopped").GetString());
        Assert.Null(brief.RequestRunner.Options.TimeLimit);
    }

    [Fact]
    public async Task A_full_server_turns_callers_away_and_those_who_leave_end_their_solves()
    {
        using CancellationTokenSource leave = new();
        var callers = Enumerable.Range(0, RequestRunner.Seats + RequestRunner.Queue)
            .Select(_ => Client.PostAsync("/solve", new StringContent(Endless), leave.Token))
            .ToList();
        await Until(() => Server.RequestRunner.Admitted == callers.Count);
        Assert.Equal(HttpStatusCode.TooManyRequests, (await Post("/solve", Wall)).Status);

        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(callers));
        await Until(() => Server.RequestRunner.Admitted == 0);
        Assert.Equal(HttpStatusCode.OK, (await Post("/solve", Wall)).Status);
    }

    [Fact]
    public async Task A_taken_port_is_reported() =>
        Assert.Null(await PageServer.Listen(Server.Address.Port, null, new()));

    private static async Task Until(Func<bool> condition)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
