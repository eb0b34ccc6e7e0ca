using Microsoft.AspNetCore.Http;

namespace Varignon.Web.Server;

/// <summary>/solve and /evaluate: a problem file in, the result document out.</summary>
internal sealed class SolverRoutes(RequestRunner runner)
{
    public Task Solve(HttpContext context)
    {
        RefuseUnknown(context.Request, ["timeLimit", "localOptima"]);
        double allowed = runner.Options.TimeLimit!.Value.TotalSeconds;
        double asked = RequestRunner.Number(context.Request, "timeLimit") ?? allowed;
        SolveOptions options = runner.OptionsFor(context) with
        {
            // A negative limit stays negative, to be refused, but within what a TimeSpan holds.
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(asked, -1, allowed)),
            LocalOptima = IsSet(context.Request, "localOptima"),
        };
        return Send(context, (scenario, token) => new(scenario, Solver.Solve(scenario.Problem, options, token)));
    }

    public Task Evaluate(HttpContext context)
    {
        RefuseUnknown(context.Request, ["at", "rotation"]);
        HttpRequest request = context.Request;
        return Send(context, (scenario, _) => Answer.OfSites(scenario, RequestRunner.Sites(request), "at", Price));

        Evaluation Price(Problem problem, Position[] sites) =>
            Solver.Evaluate(problem, sites, RequestRunner.Number(request, "rotation"), runner.OptionsFor(context));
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

    private async Task Send(HttpContext context, Func<Scenario, CancellationToken, Answer> answer)
    {
        byte[] document = await runner.OnProblem(context, (scenario, cancellation) =>
        {
            using MemoryStream text = new();
            ResultDocument.Write(text, answer(scenario, cancellation));
            return text.ToArray();
        });
        context.Response.ContentType = "application/json";
        await context.Response.Body.WriteAsync(document, context.RequestAborted);
    }
}
