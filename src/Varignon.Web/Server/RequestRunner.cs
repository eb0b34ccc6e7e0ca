using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Varignon.Web.Server;

/// <summary>Reads requests, and runs their work within the server's limits.</summary>
internal sealed class RequestRunner(SolveOptions options, TimeSpan guard, CancellationToken stopping) : IDisposable
{
    /// <summary>How many requests are worked on at once, and how many more may wait.</summary>
    public const int Seats = 4, Queue = 16;

    private readonly SemaphoreSlim seats = new(Seats);
    private int admitted;

    /// <summary>When a search without a time limit is cancelled.</summary>
    public static TimeSpan UsualGuard { get; } = TimeSpan.FromSeconds(60);

    public SolveOptions Options => options;

    /// <summary>The longest that any search may take.</summary>
    public TimeSpan LongestSearch => options.TimeLimit ?? guard;

    /// <summary>The requests that are being worked on or are waiting.</summary>
    public int Admitted => Volatile.Read(ref admitted);

    public static double? Number(HttpRequest request, string name) => request.Query[name] is [.., { } text]
        ? ToNumber(text) ?? throw new InputException($"{name} is {Wording.Quote(text)}. Give a number, such as 2.5.")
        : null;

    /// <summary>The sites that the query gives, in the user's coordinates.</summary>
    public static Position[] Sites(HttpRequest request) => request.Query["at"].Count == 0
        ? throw new InputException("There is no site to evaluate. Give one like /evaluate?at=3,-4.")
        : [.. request.Query["at"].Select(text => ToSite(text ?? ""))];

    /// <summary>The same in the solver's plane.</summary>
    public static Position[] Sites(HttpRequest request, Scenario scenario) =>
        Array.ConvertAll(Sites(request), site => Wording.At("at", () => scenario.ToPlane(site)));

    /// <summary>The options for one request, whose work is aborted when its caller leaves.</summary>
    public SolveOptions OptionsFor(HttpContext context) => Options with { Abort = context.RequestAborted };

    /// <summary>Runs a search, and cancels it if it has no time limit and outlasts the guard.</summary>
    /// <remarks>The guard is not passed on as a time limit, since a search for several sites uses that up.</remarks>
    public (Solution Solution, bool TimedOut) Guarded(
        SolveOptions given, Func<CancellationToken, Solution> search, CancellationToken cancellation)
    {
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timer.CancelAfter(given.TimeLimit is null ? guard : Timeout.InfiniteTimeSpan);
        Solution solution = search(timer.Token);
        return (solution, solution.Stopped == StopReason.Cancelled && !cancellation.IsCancellationRequested);
    }

    /// <summary>Waits for a seat, and holds it until the work has really ended.</summary>
    /// <remarks>The token fires when the caller leaves or the server stops.</remarks>
    public async Task<T> Seated<T>(HttpContext context, Func<CancellationToken, Task<T>> work)
    {
        try
        {
            if (Interlocked.Increment(ref admitted) > Seats + Queue)
            {
                context.Response.Headers.RetryAfter = "1";
                throw new RefusalException(
                    429,
                    $"The server is working on {Seats} problems, and {Queue} more are waiting. "
                    + "Try again when one has finished.");
            }

            using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
            await seats.WaitAsync(abandoned.Token);
            try
            {
                return await work(abandoned.Token);
            }
            finally
            {
                seats.Release();
            }
        }
        finally
        {
            Interlocked.Decrement(ref admitted);
        }
    }

    /// <summary>Works on the problem in a request's body, which may name no file.</summary>
    public Task<T> OnProblem<T>(HttpContext context, Func<Scenario, CancellationToken, T> work) =>
        Seated(context, async cancellation =>
        {
            Scenario scenario = await ReadProblem(context);
            return await Apart(() => work(scenario, cancellation));
        });

    public static async Task<Scenario> ReadProblem(HttpContext context)
    {
        using MemoryStream body = new();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        return body.Length > 0
            ? ProblemFile.Parse(Encoding.UTF8.GetString(Disk.AsUtf8(body.ToArray(), "the problem").Span))
            : throw new InputException("The request has no body. Post a problem file's content.");
    }

    /// <summary>Runs on a thread of its own, which leaves the pool free to notice that a caller has gone.</summary>
    public static Task<T> Apart<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Dispose() => seats.Dispose();

    private static Position ToSite(string text) =>
        text.Split(',') is [var first, var second] && ToNumber(first) is { } x && ToNumber(second) is { } y
            ? new(x, y)
            : throw new InputException(
                $"at is {Wording.Quote(text)}. Give x,y or longitude,latitude, such as at=3,-4.");

    private static double? ToNumber(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }
}
