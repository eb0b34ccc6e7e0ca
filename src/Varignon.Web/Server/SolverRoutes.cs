using Microsoft.AspNetCore.Http;

namespace Varignon.Web.Server;

/// <summary>/solve and /evaluate: a problem file in, the result document out.</summary>
internal sealed class SolverRoutes(RequestRunner runner)
{
    public Task Solve(HttpContext context)
    {
        RefuseUnknown(context.Request, ["timeLimit", "localOptima"]);
        double allowed = runner.Options.TimeLimit!.Value.TotalSeconds;
        SolveOptions options = runner.Options with
        {
            TimeLimit = TimeSpan.FromSeconds(Math.Clamp(RequestRunner.Number(context.Request, "timeLimit") ?? allowed, -1, allowed)),
            LocalOptima = context.Request.Query["localOptima"] is [.., { } text]
                ? bool.TryParse(text, out bool wanted) ? wanted : throw new InputException($"localOptima is {Wording.Quote(text)}. Give true or false.")
                : false,
        };
        return Send(context, (scenario, cancellation) => new(scenario, Solver.Solve(scenario.Problem, options, cancellation)));
    }

    public Task Evaluate(HttpContext context)
    {
        RefuseUnknown(context.Request, ["at", "rotation"]);
        return Send(context, (scenario, _) => Answer.OfSites(scenario, RequestRunner.Sites(context.Request), "at", Price));

        Evaluation Price(Problem problem, Position[] sites) =>
            Solver.Evaluate(problem, sites, RequestRunner.Number(context.Request, "rotation"), runner.Options);
    }

    private static void RefuseUnknown(HttpRequest request, string[] known)
    {
        if (request.Query.Keys.FirstOrDefault(key => !known.Contains(key)) is { } unknown)
        {
            throw new InputException($"{request.Path} has no parameter {Wording.Quote(unknown)}. {Wording.Suggest(unknown, known)}");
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
