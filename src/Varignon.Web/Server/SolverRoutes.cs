using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Varignon.IO.Problems;

namespace Varignon.Web.Server;

/// <summary>/solve, /evaluate and /matrix: a problem file in, the result document out.</summary>
internal sealed class SolverRoutes(RequestRunner runner)
{
    /// <summary>An answer is held whole, and so many distances make about 80 MB of text.</summary>
    private const long MostCells = 4_000_000;

    public Task Solve(HttpContext context)
    {
        RefuseUnknown(context.Request, ["timeLimit", "localOptima"]);
        double allowed = runner.LongestSearch.TotalSeconds;
        double? asked = RequestRunner.Number(context.Request, "timeLimit");
        SolveOptions options = runner.OptionsFor(context) with
        {
            // A negative limit stays negative, to be refused, but within what a TimeSpan holds.
            TimeLimit = asked is { } seconds
                ? TimeSpan.FromSeconds(Math.Clamp(seconds, -1, allowed))
                : runner.Options.TimeLimit,
            LocalOptima = IsSet(context.Request, "localOptima"),
        };
        return Send(context, (scenario, cancellation) =>
        {
            var (solution, timedOut) =
                runner.Guarded(options, token => Solver.Solve(scenario.Problem, options, token), cancellation);
            byte[] document = Document(new(scenario, solution));
            return timedOut ? StoppedByTime(document) : document;
        });
    }

    public Task Evaluate(HttpContext context)
    {
        RefuseUnknown(context.Request, ["at", "rotation"]);
        HttpRequest request = context.Request;
        return Send(context, (scenario, _) =>
            Document(Answer.OfSites(scenario, RequestRunner.Sites(request), "at", Price)));

        Evaluation Price(Problem problem, Position[] sites) =>
            Solver.Evaluate(problem, sites, RequestRunner.Number(request, "rotation"), runner.OptionsFor(context));
    }

    public Task Matrix(HttpContext context)
    {
        RefuseUnknown(context.Request, ["stranded"]);
        Stranded stranded = context.Request.Query["stranded"] is [.., { } word]
            ? Wording.At("stranded", () => Keywords.ParseStranded(word))
            : Stranded.Drop;
        return Send(context, (scenario, _) =>
        {
            var points = MatrixPoints.Of(scenario);
            if ((long)points.Rows * points.Columns > MostCells)
            {
                throw new InputException(
                    "The matrix has more than 4 million cells. Post a part of the demand at a time, "
                    + "with the ends as candidates, or use the command varignon matrix.");
            }

            using MemoryStream text = new();
            points.Measure(stranded, runner.OptionsFor(context)).WriteJson(text);
            return text.ToArray();
        });
    }

    private static byte[] Document(Answer answer)
    {
        using MemoryStream text = new();
        ResultDocument.Write(text, answer);
        return text.ToArray();
    }

    /// <summary>The engine takes the guard for a cancellation. To the caller, the server's time ran out.</summary>
    private static byte[] StoppedByTime(byte[] document)
    {
        JsonNode result = JsonNode.Parse(document)!;
        result["stopped"] = "time";
        using MemoryStream text = new();
        using (Utf8JsonWriter json = new(text))
        {
            result.WriteTo(json);
        }

        return text.ToArray();
    }

    private static bool IsSet(HttpRequest request, string name) => request.Query[name] is [.., { } text]
        && (bool.TryParse(text, out bool wanted)
            ? wanted
            : throw new InputException($"{name} is {Wording.Quote(text)}. Give true or false."));

    private static void RefuseUnknown(HttpRequest request, string[] known)
    {
        if (request.Query.Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            throw new InputException(
                $"{request.Path} has no parameter {Wording.Quote(unknown)}. {Wording.Suggest(unknown, known)}");
        }
    }

    private async Task Send(HttpContext context, Func<Scenario, CancellationToken, byte[]> answer)
    {
        byte[] document = await runner.OnProblem(context, answer);
        context.Response.ContentType = "application/json";
        await context.Response.Body.WriteAsync(document, context.RequestAborted);
    }
}
