namespace Varignon.Web.Pictures;

/// <summary>Tells which demand points an answer serves, and which it leaves out of reach.</summary>
internal sealed class Coverage(Answer answer)
{
    private readonly Problem problem = answer.Scenario.Problem;

    /// <summary>The weight of all points that were not dropped.</summary>
    public double Weight => Points.Where(k => !IsDropped(k)).Sum(k => Math.Max(0, problem.Demand[k].Weight));

    public IEnumerable<Demand> OutOfReach => Points.Where(IsOutOfReach).Select(k => problem.Demand[k]);

    private IEnumerable<int> Points => Enumerable.Range(0, answer.Trips.Count);

    public bool IsOutOfReach(int point) =>
        answer.CoveredPoints.ElementAtOrDefault(point) == false && problem.Demand[point].Weight >= 0;

    /// <summary>Whether a point counts as its site's. Under coverage, one that is out of reach does not.</summary>
    public bool IsServed(int point) =>
        answer.Trips[point].Site is not null && !(problem.AsksForCoverage() && IsOutOfReach(point));

    /// <summary>A point that reaches no site has no trip either, but it still counts.</summary>
    private bool IsDropped(int point) => answer.Trips[point].Distance is null && !IsOutOfReach(point);
}
