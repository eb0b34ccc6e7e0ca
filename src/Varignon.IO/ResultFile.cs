using Varignon.IO.Outputs;

namespace Varignon.IO;

/// <summary>Writes results in the user's coordinates.</summary>
public static class ResultFile
{
    /// <summary>
    /// Saves a solution: as the result document (.json), as sites, sets and routes (.geojson, .gpkg), or as a row for
    /// each demand point or trade-off (.csv). The file appears whole or not at all.
    /// </summary>
    /// <exception cref="InputException">
    /// The extension is unknown, the file cannot be written, or it is one of the scenario's inputs.
    /// </exception>
    public static void Save(string path, Scenario scenario, Solution solution) =>
        Save(path, new Answer(scenario, solution));

    /// <inheritdoc cref="Save(string, Scenario, Solution)"/>
    public static void Save(string path, Scenario scenario, Evaluation evaluation) =>
        Save(path, new Answer(scenario, evaluation));

    /// <summary>Writes the result document as UTF-8 JSON.</summary>
    public static void Write(Stream stream, Scenario scenario, Solution solution) =>
        ResultDocument.Write(stream, new Answer(scenario, solution));

    /// <inheritdoc cref="Write(Stream, Scenario, Solution)"/>
    public static void Write(Stream stream, Scenario scenario, Evaluation evaluation) =>
        ResultDocument.Write(stream, new Answer(scenario, evaluation));

    /// <summary>
    /// Throws what <see cref="Save(string, IResult)"/> would, as far as that can be told before solving.
    /// </summary>
    internal static void Check(string path, Scenario scenario)
    {
        _ = Format(path);
        Disk.CheckOutput(path, scenario.Inputs);
        if (Path.GetExtension(path).Equals(".gpkg", StringComparison.OrdinalIgnoreCase))
        {
            CheckNotOpen(path);
        }
    }

    internal static void Save(string path, IResult result)
    {
        Check(path, result.Scenario);
        Disk.Write(path, stream => Format(path)(stream, result));
    }

    /// <summary>
    /// SQLite would lay the old file's log over the new one, and a program that has it open would see no change.
    /// </summary>
    private static void CheckNotOpen(string path)
    {
        if (Array.Find([path + "-wal", path + "-journal"], File.Exists) is { } log)
        {
            throw new InputException($"{path} is open in another program, as {Path.GetFileName(log)} beside it shows. "
                + "Close it there, or choose another name for the output. If nothing has it open, delete both files.");
        }
    }

    private static Action<Stream, IResult> Format(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".JSON" => ResultDocument.Write,
        ".GEOJSON" => (stream, result) => GeoJsonOutput.Write(stream, result.Scenario.System, result.Features()),
        ".GPKG" => (stream, result) => GeoPackageOutput.Write(stream, result.Scenario.System, result.Features()),
        ".CSV" => (stream, result) => CsvOutput.Write(stream, result.Table()),
        _ => throw new InputException(
            $"{Wording.Quote(path)} is not of a kind that can be written. "
            + "End its name in .geojson or .gpkg for the map, .csv for a table, or .json for the result document. "
            + "Pictures from solve and evaluate end in .svg or .html."),
    };
}
