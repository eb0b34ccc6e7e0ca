using System.CommandLine;
using System.Text;
using Varignon.IO;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>varignon matrix.</summary>
internal sealed class MatrixCommand : TravelVerb
{
    private readonly Option from = Flag.One(
        "--from", "file", "The starts, in any format of points. Default: the problem file's demand.");
    private readonly Option to = Flag.One("--to", "file", "The ends. Default: the starts.");
    private readonly Option wide = Flag.Switch(
        "--wide", "Give a row for each start and a column for each end, instead of a row for each pair.");

    public MatrixCommand()
        : base("matrix", "Give the shortest distance from each of some points to each of others.") =>
        AddFlags([from, to, wide], alsoShown: ["--demand", "--x", "--y"]);

    public override string Examples => """
          varignon matrix --barriers lakes.geojson --from towns.csv --wide --out matrix.csv
          varignon matrix --barriers lakes.geojson --from towns.csv --to depots.csv --out routes.geojson
        """;

    protected override int Run(Arguments arguments, Terminal terminal)
    {
        var spec = ToSpec(arguments);
        spec.Inputs.AddRange(spec.NamedFiles());
        spec.DemandFile = arguments.Text(from) ?? spec.DemandFile;
        if (spec is { DemandFile: null, Demand: null })
        {
            throw new InputException("There are no points to measure from. Give --from and a file of points.");
        }

        var points = MatrixPoints.Read(spec, arguments.Text(to));
        terminal.Warn(points.Whole.Notices);
        CheckOutputs(arguments, spec, points.Whole);
        var options = Flags.Options(arguments);
        var answer = points.Measure(StrandedRule(arguments), options);
        terminal.Warn(answer.Notices);
        int count = points.Rows * points.Columns;
        Deliver(arguments, terminal, points.Whole, new(count, WriteCsv, answer.WriteJson, answer.Routes()));
        return Exit.Found;

        void WriteCsv(Stream stream, bool isFile)
        {
            // Excel takes a file without a byte-order mark for the local code page.
            stream.Write(isFile && !answer.HasOnlyAscii ? Encoding.UTF8.Preamble : []);
            answer.WriteCsv(stream, arguments.Has(wide), options.Threads);
        }
    }
}
