using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>varignon distances.</summary>
internal sealed class DistancesCommand : Verb
{
    private readonly Option pairs = Flag.One(
        "--pairs", "file", "A table with the columns x1, y1, x2, y2, or lon1, lat1, lon2, lat2, or from and to.");

    private readonly Option[] columns =
    [
        Flag.One("--x1", "column", "The start's eastward column, if it has another name."),
        Flag.One("--y1", "column", "The start's northward column."),
        Flag.One("--x2", "column", "The end's eastward column."),
        Flag.One("--y2", "column", "The end's northward column."),
    ];

    public DistancesCommand()
        : base("distances", "Add the shortest distance around the barriers to each row of a table of trips.")
    {
        AddRange([pairs, .. columns, .. Flags.All]);
        Flags.Stranded.Description = "What becomes of a trip with an end in a barrier or cut off. Default: drop, "
            + "an empty cell.";
        Flags.Out.Description = "Save the table (.csv) or the distances alone (.json) instead of printing the table. "
            + "May be repeated.";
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
        var spec = Flags.ToSpec(arguments);
        var unused = Options.Where(flag => flag.Hidden && arguments.Has(flag));
        spec.Notices.AddRange(unused.Select(flag =>
            new Notice(NoticeCodes.NotUsed, $"{flag.Name} has no effect on distances.")));
        string trips = arguments.Text(pairs) ?? throw new InputException(
            "There are no trips to measure. Give --pairs and a CSV with the columns x1, y1, x2, y2.");
        var table = new PairTable(trips, spec, NamedColumns(arguments));
        terminal.Warn(table.Scenario.Notices);
        var outputs = arguments.All(Flags.Out);
        foreach (string path in outputs)
        {
            _ = Format(path);
            Disk.CheckOutput(path, [.. spec.Inputs, .. spec.NamedFiles()]);
        }

        var stranded = arguments.Parse(Flags.Stranded, Keywords.ParseStranded, Stranded.Drop);
        var distances = table.Measure(stranded, Flags.Options(arguments));
        terminal.Warn(distances.Notices);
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
            string files = string.Join(" and ", outputs);
            terminal.Print($"Saved {Wording.Count(distances.Values.Length, "distance")} in {files}.\n");
        }

        return Exit.Found;

        Action<Stream, PairLengths> Format(string path) => Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".CSV" => table.WriteCsv,
            ".JSON" => table.WriteJson,
            _ => throw new InputException(
                $"{Wording.Quote(path)} is not of a kind that distances writes. End its name in .csv or .json."),
        };
    }

    private string[]? NamedColumns(Arguments arguments) =>
        columns.Select(arguments.Text).OfType<string>().ToArray() switch
        {
            [] => null,
            { Length: 4 } all => all,
            _ => throw new InputException(
                "Only some columns of the trips are named. Give all of --x1, --y1, --x2 and --y2."),
        };
}
