using System.Net;
using System.Text.Json;
using Varignon.Web.Server;

namespace Varignon.Web.Tests;

/// <summary>Gives each test a server of its own on a free port.</summary>
public abstract class Served : IAsyncLifetime
{
    /// <summary>The shortest worst trip is 5, at (0, 4).</summary>
    protected const string Wall = """
        {"objective": "center", "demand": [{"at": [-3, 0]}, {"at": [3, 0]}], "barriers": ["LINESTRING (0 -9, 0 4)"]}
        """;

    private protected PageServer Server { get; private set; } = null!;

    protected HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public async Task InitializeAsync()
    {
        Server = (await PageServer.Listen(0, null, new() { Threads = 1, TimeLimit = TimeSpan.FromHours(1) }))!;
        Client.BaseAddress = Server.Address;
    }

    public async Task DisposeAsync()
    {
        Client.Dispose();
        await Server.DisposeAsync();
    }

    protected Task<(HttpStatusCode Status, JsonElement Json)> Post(string path, string body) =>
        Send(new(HttpMethod.Post, path) { Content = new StringContent(body) });

    protected async Task<(HttpStatusCode Status, JsonElement Json)> Send(HttpRequestMessage request)
    {
        using var response = await Client.SendAsync(request);
        return (response.StatusCode, JsonElement.Parse(await response.Content.ReadAsStringAsync()));
    }

    protected static void Says(JsonElement reply, string words) =>
        Assert.Contains(words, reply.GetProperty("error").GetString(), StringComparison.Ordinal);
}
