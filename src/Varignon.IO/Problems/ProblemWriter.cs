using System.Text.Json;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>Writes a self-contained problem file, leaving out what is the default.</summary>
internal static class ProblemWriter
{
    public static void Write(Stream stream, Scenario scenario) => JsonOutput.Document(stream, json =>
    {
        var problem = scenario.Stated;
        json.WriteNumber("version", 1);
        json.WriteString("crs", scenario.Crs);
        json.Optional("unit", scenario.Projection is null ? problem.Unit : null);
        json.WriteString("objective", problem.Objective.Word());
        WriteMetric(json, problem.Metric);
        json.Optional("stranded", problem.Stranded == Stranded.Move ? null : problem.Stranded.Word());
        json.Optional("clearance", problem.Clearance == 0 ? null : problem.Clearance);
        json.Optional("tolerance", problem.Tolerance);
        json.Optional("facilities", GivesCount(problem) ? problem.Facilities : null);
        json.Optional("range", problem.Range);
        json.Optional("share", problem.Share == 1 ? null : problem.Share);
        json.Optional("siteCost", problem.SiteCost);
        json.Optional("capacity", problem.Capacity);
        List(json, "demand", problem.Demand, WritePoint);
        List(json, "barriers", problem.Barriers, WriteShape);
        List(json, "enclosure", problem.Enclosure, WriteShape);
        List(json, "forbidden", problem.Forbidden, WriteShape);
        List(json, "within", problem.Within, WriteShape);
        WriteLinks(json, scenario);
        List(json, "criteria", problem.Criteria, WriteCriterion);
        List(json, "candidates", problem.Candidates, WriteSite);
        WriteExisting(json, scenario);
        if (problem.Facility is { } facility)
        {
            json.WriteStartObject("facility");
            json.Geometry("shape", facility.Shape);
            json.Position("server", facility.Server);
            json.Numbers("rotations", facility.Rotations);
            json.Optional("clearance", facility.Clearance == 0 ? null : facility.Clearance);
            json.WriteEndObject();
        }
    });

    /// <summary>Whether the count was set. With a site cost, 1 differs from no count, which leaves it open.</summary>
    private static bool GivesCount(Problem problem) =>
        !(problem with { Objective = Objective.Median, SiteCost = 0 }).ChoosesCount;

    private static void WriteLinks(Utf8JsonWriter json, Scenario scenario)
    {
        var problem = scenario.Stated;
        if (problem.TripUnit == Speeds.Minutes || problem.GroundPace != 1)
        {
            json.WriteNumber("speed", Speeds.Of(problem.GroundPace, Speeds.MetresIn(problem.Unit, scenario.System)));
        }

        List(json, "crossings", problem.Crossings, WriteLink);
        List(json, "roads", problem.Roads, WriteLink);
        json.Optional("roadSpacing", problem.RoadSpacing);
        json.Optional("roadSnap", problem.Roads.Count > 0 ? problem.RoadSnap : null);
    }

    private static void WriteLink(Utf8JsonWriter json, Link link)
    {
        json.Optional("name", link.Name);
        json.WriteNumber("pace", link.Pace);
        json.Optional("toll", link.Toll == 0 ? null : link.Toll);
        if (link.OneWay)
        {
            json.WriteBoolean("oneWay", true);
        }

        json.Geometry("shape", link.Geometry);
    }

    private static void WriteExisting(Utf8JsonWriter json, Scenario scenario)
    {
        var (problem, names) = (scenario.Stated, scenario.ExistingNames);
        var sites = problem.Existing.Select((at, k) =>
            new Candidate(at, names.ElementAtOrDefault(k), capacity: problem.ExistingCapacities.ElementAtOrDefault(k)));
        if (sites.Any(site => site.Name is not null || site.Capacity is not null))
        {
            json.Rows("existing", sites, WriteSite);
        }
        else if (problem.Existing.Count > 0)
        {
            json.Positions("existing", problem.Existing);
        }
    }

    private static void WriteSite(Utf8JsonWriter json, Candidate site)
    {
        json.Optional("name", site.Name);
        json.Position("at", site.At);
        json.Optional("cost", site.Cost);
        json.Optional("capacity", site.Capacity);
    }

    private static void List<T>(
        Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<Utf8JsonWriter, T> write)
    {
        if (items.Count > 0)
        {
            json.Rows(name, items, write);
        }
    }

    private static void WritePoint(Utf8JsonWriter json, Demand point)
    {
        json.Optional("name", point.Name);
        json.Position("at", point.At);
        json.Optional("weight", point.Weight == 1 ? null : point.Weight);
        json.Optional("addend", point.Addend == 0 ? null : point.Addend);
        json.Optional("load", point.Load);
        WriteMetric(json, point.Metric);
    }

    private static void WriteCriterion(Utf8JsonWriter json, Criterion criterion)
    {
        json.Optional("name", criterion.Name);
        json.Optional("objective", criterion.Objective?.Word());
        WriteMetric(json, criterion.Metric);
        json.Numbers("weights", criterion.Weights);
    }

    private static void WriteMetric(Utf8JsonWriter json, Metric? metric)
    {
        if (metric is null || metric.Word() is not null)
        {
            json.Optional("metric", metric?.Word());
            return;
        }

        json.WriteStartObject("metric");
        json.Optional("p", metric.P);
        if (metric.P is null)
        {
            json.Positions("ball", metric.Corners);
        }

        json.WriteEndObject();
    }

    private static void WriteShape(Utf8JsonWriter json, Shape shape)
    {
        json.Optional("name", shape.Name);
        switch (shape)
        {
            case Circle circle:
                json.Position("circle", circle.Center);
                json.WriteNumber("radius", circle.Radius);
                break;
            case EndlessWall wall:
                json.Positions("line", [wall.First, wall.Second]);
                json.Positions("passages", wall.Passages);
                break;
            case Outline outline:
                json.GeometryMembers(outline.Geometry);
                break;
        }
    }
}
