using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using Microsoft.AspNetCore.Http;
using Varignon.Web.Pictures;

namespace Varignon.Web.Server;

/// <summary>What the page asks for. The page holds the problem and sends it each time, so the server remembers nothing between requests.</summary>
internal sealed class PageRoutes(RequestRunner runner, Scenario? start)
{
    public static readonly string[] Examples = ["circle", "blocks", "neighbours", "river", "factory", "depots"];

    private static readonly TimeSpan Heartbeat = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<string, Action> running = [];

    public static Task SendText(HttpContext context, string type, string text)
    {
        context.Response.ContentType = type + "; charset=utf-8";
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    /// <summary>An example by name or else the problem of the command line, if there was one.</summary>
    public Task Start(HttpContext context) => (context.Request.Query["example"] is [{ } name]
        ? Examples.Contains(name) ? Reply.Opened(ProblemFile.Parse(Html.Resource(name + ".json")), []) : throw new InputException($"There is no example {Wording.Quote(name)}. {Wording.Suggest(name, Examples)}")
        : start is null ? new() : Reply.Opened(start, start.Warnings)).Send(context);

    public Task Inspect(HttpContext context) => OnUpload(context, upload => new() { Files = upload.Inspect() });

    public Task Open(HttpContext context) => OnUpload(context, upload => upload.Open(runner.Options.Threads));

    /// <summary>Answers with the solved scene. If that takes a while, the bare problem and the search's progress come first, a line each.</summary>
    public async Task Solve(HttpContext context)
    {
        Reply last = await runner.Seated(context, async abandoned =>
        {
            Scenario scenario = await RequestRunner.ReadProblem(context);
            string id = context.Request.Query["id"].ToString();

            // Not disposed of: a request to stop may still be on its way when the search ends.
            var stop = CancellationTokenSource.CreateLinkedTokenSource(abandoned);
            running[id] = stop.Cancel;
            Watch watch = new(new(scenario.Problem));
            Task<Reply> search = RequestRunner.Apart(() => Search(scenario, watch, stop.Token));
            try
            {
                for (bool first = true; await Task.WhenAny(search, Task.Delay(Heartbeat, CancellationToken.None)) != search; first = false)
                {
                    await new Reply { Progress = watch.ToString(), Scene = first ? SceneComposer.Compose(scenario, null) : null }.Send(context);
                }
            }
            finally
            {
                running.TryRemove(id, out _);
                await stop.CancelAsync();
                await Task.WhenAny(search);
            }

            return await search;
        });
        await last.Send(context);
    }

    /// <summary>Ends a search early. Its request then answers with the best site so far.</summary>
    public Task Stop(HttpContext context)
    {
        running.GetValueOrDefault(context.Request.Query["id"].ToString())?.Invoke();
        return new Reply().Send(context);
    }

    public async Task Shade(HttpContext context) => await (await runner.OnProblem(context, (scenario, cancellation) =>
        new Reply { Overlay = ContourLayer.Of(scenario, runner.Options.Threads, runner.Options.TimeLimit!.Value, cancellation) })).Send(context);

    public async Task Probe(HttpContext context) => await (await runner.OnProblem(context, (scenario, _) =>
    {
        Answer answer = new(scenario, Solver.Evaluate(scenario.Problem, RequestRunner.Sites(context.Request, scenario), RequestRunner.Number(context.Request, "rotation"), runner.Options));
        return new Reply { Overlay = SceneComposer.Probe(answer), Reading = new FindingsText(answer).Compare(RequestRunner.Number(context.Request, "best")) };
    })).Send(context);

    public async Task Download(HttpContext context) => await SendText(context, "application/octet-stream", await runner.OnProblem(context, (scenario, cancellation) =>
    {
        return context.Request.Query["name"].ToString() switch
        {
            "problem.json" => Text(stream => ProblemFile.Write(stream, scenario)),
            "result.geojson" => Text(stream => GeoJsonOutput.Write(stream, scenario.System, ResultFeature.Of(Solved()))),
            "report.html" => Html.Report(Picture.Compose(Solved(), runner.Options.Threads, cancellation)),
            "map.svg" => SvgPicture.Of(Picture.Compose(Solved(), runner.Options.Threads, cancellation)),
            var name => throw new InputException($"There is no download {Wording.Quote(name)}. Choose one from the page's menu."),
        };

        Answer Solved() => new(scenario, Solver.Solve(scenario.Problem, runner.Options, cancellation));
    }));

    private static string Text(Action<Stream> write)
    {
        using MemoryStream stream = new();
        write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private Reply Search(Scenario scenario, Watch watch, CancellationToken stop)
    {
        try
        {
            Solution solution = Solver.Solve(scenario.Problem, runner.Options with { Progress = watch }, stop);
            return new() { Scene = SceneComposer.Compose(scenario, new(scenario, solution)), HasBands = solution.Status == Status.Optimal && ContourLayer.Suit(scenario.Problem) };
        }
        catch (InputException fault)
        {
            // The problem is still drawn, so that it can be mended on the map.
            return new() { Scene = SceneComposer.Compose(scenario, null), Error = fault.Message };
        }
    }

    private async Task OnUpload(HttpContext context, Func<Upload, Reply> work) => await (await runner.Seated(context, async cancellation =>
    {
        using Upload upload = new();
        await upload.Receive(context.Request, cancellation);
        return await RequestRunner.Apart(() => work(upload));
    })).Send(context);

    /// <summary>Keeps a search's latest state, and words it.</summary>
    private sealed class Watch(CostFormatter costs) : IProgress<SolveProgress>
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private SolveProgress latest;

        public void Report(SolveProgress value)
        {
            lock (clock)
            {
                latest = value;
            }
        }

        public override string ToString()
        {
            lock (clock)
            {
                return $"{clock.Elapsed.TotalSeconds:F1} s · value {Show(latest.Value)} · bound {Show(latest.Bound)} · gap {Phrases.Gap(latest.Gap)}";
            }

            string Show(double? number) => number is { } known && double.IsFinite(known) ? costs.Of(known) : "none yet";
        }
    }
}
