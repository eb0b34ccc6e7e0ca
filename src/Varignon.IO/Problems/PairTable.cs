using System.Text;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;
using Varignon.IO.Outputs;

namespace Varignon.IO.Problems;

/// <summary>A table of trips to be measured. Its columns are kept for the output.</summary>
internal sealed class PairTable
{
    private readonly string?[] header;
    private readonly List<string?[]> rows = [];

    /// <summary>The index in <see cref="rows"/> of each trip that has both ends.</summary>
    private readonly List<int> complete = [];

    /// <summary>Reads the table and the barriers. The trips' ends take the place of the demand.</summary>
    /// <param name="path">The table.</param>
    /// <param name="spec">The rest of the problem.</param>
    /// <param name="named">The columns of the start's x and y and the end's x and y, if the user names them.</param>
    public PairTable(string path, ProblemSpec spec, string[]? named = null)
    {
        var layer = spec.Open(path, new(X: named?[0], Y: named?[1]) { IsPairs = true });
        var (from, to) = PairColumns.Find(layer, named, spec.Notices);
        int old = layer.Find("distance");
        if (old >= 0)
        {
            spec.Notices.Add(new(
                NoticeCodes.ColumnReplaced,
                $"{path} has a column \"{layer.Columns[old]}\" already. The output has the new distances instead."));
        }

        int[] kept = [.. Enumerable.Range(0, layer.Columns.Count).Where(column => column != old)];
        header = [.. kept.Select(column => layer.Columns[column]), "distance"];
        List<Demand> ends = [];
        List<string> skipped = [], incomplete = [];
        while (layer.Read())
        {
            if (!from.HasPosition(layer) && !to.HasPosition(layer) && IsRemark(layer, from, to))
            {
                skipped.Add(layer.Place);
                continue;
            }

            if (from.HasEmptyCell(layer) || to.HasEmptyCell(layer))
            {
                incomplete.Add(layer.Place);
            }
            else
            {
                complete.Add(rows.Count);
                ends.AddRange(End(layer, from), End(layer, to));
            }

            rows.Add(Array.ConvertAll(kept, layer.Text));
        }

        if (EndsInTotal(ends))
        {
            spec.Notices.Add(new(
                NoticeCodes.RowsSkipped,
                $"{path}: skipped the last trip, a total whose coordinates are the sums of the others."));
            rows.RemoveAt(complete[^1]);
            complete.RemoveAt(complete.Count - 1);
            ends.RemoveRange(ends.Count - 2, 2);
        }

        Warn(NoticeCodes.RowsSkipped, skipped, $"skipped {Wording.Count(skipped.Count, "row")} without coordinates");
        Warn(
            NoticeCodes.PairsIncomplete,
            incomplete,
            $"no distance for {Wording.Count(incomplete.Count, "pair")} with an empty end");
        (spec.Criteria, spec.Existing, spec.Forbidden, spec.Within) = ([], [], [], []);
        (spec.Candidates, spec.Range, spec.CostColumn, spec.CapacityColumn) = ([], null, null, null);
        Scenario = ends.Count > 0
            ? spec.Load(new(path, from.Declared, [.. ends]), inParts: true)
            : throw new InputException($"{path} holds no pairs. Add a row for each trip, with both its ends.");

        void Warn(string code, List<string> places, string what) =>
            spec.Notices.AddRange(places.Count == 0 ? [] : [new(code, $"{path}: {what}: {Wording.Few(places, 3)}.")]);
    }

    public Scenario Scenario { get; }

    /// <summary>A length for each row.</summary>
    /// <param name="stranded">What becomes of a trip with an end in a barrier or cut off.</param>
    /// <param name="options">The threads.</param>
    /// <param name="keepsRoutes">Whether <see cref="Routes"/> will be called.</param>
    public PairLengths Measure(Stranded stranded, SolveOptions options, bool keepsRoutes = false)
    {
        var measured = new PairMeasurer(Scenario, stranded, options, keepsRoutes).Measure(pair => complete[pair] + 1);
        double?[] values = new double?[rows.Count];
        foreach (var (row, length) in complete.Zip(measured.Values))
        {
            values[row] = length;
        }

        return measured with { Values = values };
    }

    /// <summary>Writes the table with a distance column, which is empty where there is no way.</summary>
    public void WriteCsv(Stream stream, PairLengths lengths)
    {
        using var text = new StreamWriter(stream, new UTF8Encoding(false), CsvOutput.BufferSize, leaveOpen: true);
        CsvOutput.Row(text, header);
        foreach (var (row, length) in rows.Zip(lengths.Values))
        {
            CsvOutput.Row(text, [.. row, ResultTable.Cell(length)]);
        }
    }

    /// <summary>A route for each pair that has a way, with its number among the rows, from 1.</summary>
    public IEnumerable<ResultFeature> Routes(PairLengths lengths) =>
        from pair in complete.Zip(lengths.Trips)
        let distance = lengths.Values[pair.First]
        where distance is not null
        select PairRoute.Of(
            pair.Second.Map, pair.Second.Trip, [new("pair", pair.First + 1), new("distance", distance)]);

    public void WriteJson(Stream stream, PairLengths lengths) => JsonOutput.Document(stream, json =>
    {
        json.Numbers("distances", lengths.Values);
        ResultDocument.WriteContext(json, Scenario, [.. Scenario.Notices, .. lengths.Notices], lengths.WidestMap);
    });

    /// <summary>Whether a row without coordinates is a footnote or a repeated header, and not a trip.</summary>
    private static bool IsRemark(Layer layer, PositionColumns from, PositionColumns to)
    {
        string[] cells = [.. Enumerable.Range(0, layer.Columns.Count).Select(layer.Text).OfType<string>()];
        bool isSentence = cells is [var only] && only.Contains(' ', StringComparison.Ordinal);
        return isSentence || !from.HasEmptyCell(layer) || !to.HasEmptyCell(layer);
    }

    private static Demand End(Layer layer, PositionColumns columns)
    {
        var (x, y) = layer is TableLayer table ? table.InCommonSystem(columns.Read(layer)) : columns.Read(layer);
        try
        {
            return new(x, y);
        }
        catch (InputException fault)
        {
            throw layer.Fault(fault.Message, fault);
        }
    }

    private bool EndsInTotal(List<Demand> ends)
    {
        string? label = complete.Count > 0 ? rows[complete[^1]][0] : null;
        return FalseRows.IsCalledTotal(label) && FalseRows.EndsInSums([.. ends.Where((_, k) => k % 2 == 0)]);
    }
}
