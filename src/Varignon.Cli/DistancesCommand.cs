using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>varignon distances.</summary>
internal sealed class DistancesCommand : Verb
{
    private readonly Option pairs = Flag.One("--pairs", "file", "A table with the columns x1, y1, x2, y2, or lon1, lat1, lon2, lat2.");

    public DistancesCommand()
        : base("distances", "Add the shortest distance around the barriers to each row of a table of trips.")
    {
        AddRange([pairs, .. Flags.All]);
        Flags.Out.Description = "Save the table (.csv) or the distances alone (.json) instead of printing the table. May be repeated.";
        Flags.Json.Description = "Print the distances as JSON instead of the table.";
        foreach (var flag in Flags.All.Except(Flags.OfTravel))
        {
            flag.Hidden = true;
        }
    }

    public override string Examples => """
          varignon distances --barriers lakes.geojson --pairs pairs.csv
          varignon distances --enclosure hall.geojson --crs planar --metric l1 --pairs pairs.csv --out distances.csv
        """;

    protected override int Run(Arguments arguments, Terminal terminal)
    {
        var draft = Flags.Draft(arguments);
        draft.Warnings.AddRange(Options.Where(flag => flag.Hidden && arguments.Has(flag)).Select(flag => $"{flag.Name} has no effect on distances."));
        var table = new PairTable(arguments.Text(pairs) ?? throw new InputException("There are no trips to measure. Give --pairs and a CSV with the columns x1, y1, x2, y2."), draft);
        terminal.Warn(table.Scenario.Warnings);
        var outputs = arguments.All(Flags.Out);
        foreach (string path in outputs)
        {
            _ = Format(path);
            Disk.CheckOutput(path, [.. draft.Inputs, .. draft.NamedFiles()]);
        }

        var distances = table.Measure(Flags.Options(arguments));
        terminal.Warn(distances.Warnings);
        outputs.ForEach(path => Disk.Write(path, stream => Format(path)(stream, distances)));
        if (arguments.Has(Flags.Json))
        {
            table.WriteJson(terminal.Output, distances);
        }
        else if (outputs.Count == 0)
        {
            table.WriteCsv(terminal.Output, distances);
        }
        else
        {
            terminal.Print($"Saved {Wording.Count(distances.Values.Count, "distance")} in {string.Join(" and ", outputs)}.\n");
        }

        return Exit.Found;

        Action<Stream, PairDistances> Format(string path) => Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => table.WriteCsv,
            ".JSON" => table.WriteJson,
            _ => throw new InputException($"{Wording.Quote(path)} is not of a kind that distances writes. End its name in .csv or .json."),
        };
    }
}
