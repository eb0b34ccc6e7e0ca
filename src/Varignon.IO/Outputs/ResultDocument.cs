using System.Text.Json;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Outputs;

/// <summary>The result as JSON, in the user's coordinates.</summary>
internal static class ResultDocument
{
    public static void Write(Stream stream, IResult result) => JsonOutput.Document(stream, result.WriteMembers);

    public static void WriteMembers(Utf8JsonWriter json, Answer answer)
    {
        WriteFindings(json, answer);
        WriteContext(json, answer.Scenario, answer.Notices, answer.Scenario.Projection, answer.GroundValue);
        if (answer.Solution is { } solution)
        {
            WriteSeconds(json, answer.Scenario, [solution]);
        }
    }

    /// <summary>The members that a document with several answers has for each.</summary>
    public static void WriteFindings(Utf8JsonWriter json, Answer answer)
    {
        var scenario = answer.Scenario;
        WriteCost(json, answer);
        WriteSites(json, answer);
        if (scenario.Stated.HasLinks() && answer.IsFound)
        {
            answer.Flows.WriteMembers(json);
        }

        if (answer.Solution is not { } solution)
        {
            json.Numbers("distances", answer.Trips.Select(trip => trip.Distance));
            return;
        }

        WriteSets(json, scenario, solution);
        if (solution.IgnoringBarriers is { } naive)
        {
            json.WriteStartObject("ignoringBarriers");
            json.Position("at", scenario.FromPlane(naive.At));
            json.Position("nearestAllowed", scenario.FromPlane(naive.NearestAllowed));
            json.Number("value", naive.Value);
            json.WriteEndObject();
        }
    }

    public static void WriteSeconds(Utf8JsonWriter json, Scenario scenario, IReadOnlyList<Solution> solutions)
    {
        TimeSpan prepare = default, solve = default;
        foreach (var solution in solutions)
        {
            (prepare, solve) = (prepare + solution.PrepareTime, solve + solution.SolveTime);
        }

        json.WriteStartObject("seconds");
        json.Number("read", Math.Round(scenario.ReadTime.TotalSeconds, 6));
        json.Number("prepare", Math.Round(prepare.TotalSeconds, 6));
        json.Number("solve", Math.Round(solve.TotalSeconds, 6));
        json.WriteEndObject();
    }

    /// <summary>What every document ends with: the meaning of its numbers, and the warnings.</summary>
    public static void WriteContext(
        Utf8JsonWriter json,
        Scenario scenario,
        IReadOnlyList<Notice> warnings,
        WorkingProjection? map,
        double? groundValue = null)
    {
        json.WriteString("crs", scenario.Crs);
        json.WriteString("unit", scenario.Problem.UnitOfTrips());
        json.Optional("lengthUnit", scenario.Problem.SeparateLengthUnit());
        WriteProjection(json, map, groundValue);
        json.WriteStartArray("warnings");
        foreach (Notice warning in warnings)
        {
            json.WriteStringValue(warning.Text);
        }

        json.WriteEndArray();
        json.WriteStartArray("notices");
        foreach (Notice warning in warnings)
        {
            json.WriteStartObject();
            json.WriteString("code", warning.Code);
            json.WriteString("text", warning.Text);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The members of one among several answers: its findings, its proof in words, and its map.</summary>
    public static void WriteEntry(Utf8JsonWriter json, Answer answer)
    {
        WriteFindings(json, answer);
        json.Optional("proof", answer.Scenario.Problem.Proof(answer.Solution!));
        WriteProjection(json, answer.Scenario.Projection, answer.GroundValue);
    }

    private static void WriteProjection(Utf8JsonWriter json, WorkingProjection? map, double? groundValue)
    {
        if (map is not null)
        {
            json.WriteStartObject("projection");
            json.WriteString("name", "azimuthal equidistant");
            json.Position("center", map.Center);
            json.Number("scaleError", map.ScaleError);
            json.Optional("groundValue", groundValue);
            json.WriteEndObject();
        }
    }

    private static void WriteCost(Utf8JsonWriter json, Answer answer)
    {
        json.Optional("status", answer.Solution?.Status.Word());
        json.Optional("stopped", answer.Solution?.Stopped?.Word());
        json.Optional("message", answer.Solution?.Message);
        if (answer.Evaluation?.Values is null)
        {
            json.Number("value", answer.Value);
        }

        if (answer.Values is { } values)
        {
            json.Numbers("values", values);
        }

        if (answer.Solution is { } solution)
        {
            json.Number("bound", solution.Bound);
            json.Number("gap", solution.Gap);
        }

        json.Optional("covered", answer.Covered);
    }

    private static void WriteSites(Utf8JsonWriter json, Answer answer)
    {
        int index = 0;
        json.Rows("sites", answer.Sites, (row, site) =>
        {
            row.Position("at", answer.PlaceOf(site));
            row.Optional("candidate", site.Candidate);
            row.Optional("name", site.Name);
            row.Optional("rotation", site.Rotation);
            if (site.Footprint is { } footprint)
            {
                row.Geometry("footprint", answer.Scenario.FromPlane(footprint));
            }

            if (answer.IsShared)
            {
                WriteLoad(row, answer.Catchments[index++]);
            }
        });
        if (answer.IsShared)
        {
            WriteShares(json, answer);
        }
    }

    private static void WriteShares(Utf8JsonWriter json, Answer answer)
    {
        if (answer.Scenario.Problem.Existing.Count > 0)
        {
            json.Rows("existing", answer.Catchments.Skip(answer.Sites.Count), (row, site) =>
            {
                row.Position("at", site.At);
                row.Optional("name", site.Name);
                WriteLoad(row, site);
            });
        }

        json.Numbers("servedBy", answer.Trips.Select(trip => (double?)trip.Site));
    }

    private static void WriteLoad(Utf8JsonWriter json, Catchment site)
    {
        json.WriteNumber("points", site.Points.Count);
        json.Number("load", site.Load);
        json.Optional("capacity", site.Capacity);
    }

    private static void WriteSets(Utf8JsonWriter json, Scenario scenario, Solution solution)
    {
        if (solution.OptimalSet is { } optimal)
        {
            json.Geometry("optimalSet", scenario.FromPlane(optimal));
        }

        if (solution.LocalOptima is { } optima)
        {
            json.Rows("localOptima", optima, (row, optimum) =>
            {
                row.Geometry("set", scenario.FromPlane(optimum.Set));
                row.Number("value", optimum.Value);
            });
        }

        if (solution.Tradeoffs is { } tradeoffs)
        {
            json.Rows("tradeoffs", tradeoffs, (row, tradeoff) =>
            {
                row.Position("at", scenario.FromPlane(tradeoff.At));
                row.Numbers("values", tradeoff.Values);
            });
        }

        if (solution.Front is { } front)
        {
            json.Paths("front", front);
        }

        if (solution.EfficientSet is { } efficient)
        {
            json.Geometry("efficientSet", scenario.FromPlane(efficient));
        }
    }
}
