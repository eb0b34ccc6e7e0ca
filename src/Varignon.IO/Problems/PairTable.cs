using System.Globalization;
using System.Text;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>A table of trips to be measured, with columns x1, y1, x2, y2. Its other columns are kept for the output.</summary>
internal sealed class PairTable
{
    private readonly List<string?[]> rows = [];

    /// <summary>Reads the table and the draft's barriers. The trips' ends take the place of the demand, so that they are projected with the rest.</summary>
    public PairTable(string path, Draft draft)
    {
        var layer = draft.Open(path);
        if (CoordinateColumns.Find(layer, "1") is not { } from || CoordinateColumns.Find(layer, "2") is not { } to || from.Claim != to.Claim)
        {
            throw new InputException($"{path} does not have the columns x1, y1, x2, y2, or lon1, lat1, lon2, lat2. Name them so in its first row.");
        }

        int old = layer.Find("distance");
        if (old >= 0)
        {
            draft.Warnings.Add($"{path} has a column \"{layer.Columns[old]}\" already. The output has the new distances instead.");
        }

        rows.Add(Cells(column => layer.Columns[column]));
        List<Demand> ends = [];
        List<string> skipped = [];
        while (layer.Read())
        {
            if (!Array.Exists([from.X, from.Y, to.X, to.Y], column => Numeral.Parse(layer.Text(column)) is not null || Angle.Parse(layer.Text(column)) is not null))
            {
                skipped.Add(layer.Place);
                continue;
            }

            var (start, end) = (from.Read(layer), to.Read(layer));
            ends.AddRange(Wording.At<Demand[]>($"{path}, {layer.Place}", () => [new(start.X, start.Y), new(end.X, end.Y)]));
            rows.Add(Cells(layer.Text));
        }

        if (skipped.Count > 0)
        {
            draft.Warnings.Add($"{path}: skipped {Wording.Count(skipped.Count, "row")} without coordinates: {Wording.Few(skipped, 3)}.");
        }

        (draft.Criteria, draft.Existing, draft.Forbidden, draft.Within) = ([], [], [], []);
        Scenario = ends.Count > 0 ? draft.Load(new(path, from.Claim, [.. ends])) : throw new InputException($"{path} holds no pairs. Add a row for each trip.");

        string?[] Cells(Func<int, string?> text)
        {
            List<string?> cells = [];
            for (int column = 0; column < layer.Columns.Count; column++)
            {
                if (column != old)
                {
                    cells.Add(text(column));
                }
            }

            return [.. cells];
        }
    }

    public Scenario Scenario { get; }

    public PairDistances Measure(SolveOptions options)
    {
        var problem = Scenario.Problem;
        var pairs = new (Position, Position)[problem.Demand.Count / 2];
        for (int k = 0; k < pairs.Length; k++)
        {
            pairs[k] = (problem.Demand[2 * k].At, problem.Demand[(2 * k) + 1].At);
        }

        return Solver.Distances(pairs, problem.Barriers, problem.Enclosure, problem.Metric, problem.Clearance, options);
    }

    /// <summary>Writes the table with a distance column, which is empty where there is no way.</summary>
    public void WriteCsv(Stream stream, PairDistances distances)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        CsvOutput.Row(text, [.. rows[0], "distance"]);
        for (int k = 1; k < rows.Count; k++)
        {
            CsvOutput.Row(text, [.. rows[k], distances.Values[k - 1]?.ToString("R", CultureInfo.InvariantCulture)]);
        }
    }

    public void WriteJson(Stream stream, PairDistances distances) => JsonOutput.Document(stream, json =>
    {
        json.Numbers("distances", distances.Values);
        ResultDocument.WriteContext(json, Scenario, [.. Scenario.Warnings, .. distances.Warnings]);
    });
}
