using System.Text.Json;

namespace Varignon.IO.Outputs;

/// <summary>What a command found, in the three forms that files hold: a document, a map and a table.</summary>
internal interface IResult
{
    Scenario Scenario { get; }

    /// <summary>Those of the reading, then those of the solver.</summary>
    IReadOnlyList<Notice> Notices { get; }

    /// <summary>Writes the result document's members into the open object.</summary>
    void WriteMembers(Utf8JsonWriter json);

    IEnumerable<ResultFeature> Features();

    ResultTable Table();
}
