using Varignon.IO.Outputs;

namespace Varignon.IO;

/// <summary>Writes results in the user's coordinates.</summary>
public static class ResultFile
{
    /// <summary>Saves a solution: as the result document (.json), as sites, sets and routes (.geojson, .gpkg), or as a row for each demand point (.csv). The file appears whole or not at all.</summary>
    /// <exception cref="InputException">The extension is unknown, the file cannot be written, or it is one of the scenario's inputs.</exception>
    public static void Save(string path, Scenario scenario, Solution solution) => Save(path, new(scenario, solution));

    /// <inheritdoc cref="Save(string, Scenario, Solution)"/>
    public static void Save(string path, Scenario scenario, Evaluation evaluation) => Save(path, new(scenario, evaluation));

    /// <summary>Writes the result document as UTF-8 JSON.</summary>
    public static void Write(Stream stream, Scenario scenario, Solution solution) => ResultDocument.Write(stream, new(scenario, solution));

    /// <inheritdoc cref="Write(Stream, Scenario, Solution)"/>
    public static void Write(Stream stream, Scenario scenario, Evaluation evaluation) => ResultDocument.Write(stream, new(scenario, evaluation));

    /// <summary>Throws what <see cref="Save(string, Answer)"/> would, as far as that can be told before solving.</summary>
    internal static void Check(string path, Scenario scenario)
    {
        _ = Format(path);
        Disk.CheckOutput(path, scenario.Inputs);
    }

    internal static void Save(string path, Answer answer)
    {
        Check(path, answer.Scenario);
        Disk.Write(path, stream => Format(path)(stream, answer));
    }

    private static Action<Stream, Answer> Format(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".JSON" => ResultDocument.Write,
        ".GEOJSON" => (stream, answer) => GeoJsonOutput.Write(stream, answer.Scenario.System, ResultFeature.Of(answer)),
        ".GPKG" => (stream, answer) => GeoPackageOutput.Write(stream, answer.Scenario.System, ResultFeature.Of(answer)),
        ".CSV" => CsvOutput.Write,
        _ => throw new InputException($"{Wording.Quote(path)} is not of a kind that can be written. End its name in .geojson or .gpkg for the map, .csv for a table of distances, or .json for the result document."),
    };
}
