using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>Reads a layer's features as demand points, straight into their final array, and a large one with several threads.</summary>
internal sealed class DemandReader
{
    private readonly Layer layer;
    private readonly Draft draft;
    private readonly int weight, addend, label, group;
    private readonly List<Part> parts = [];
    private readonly List<Column> columns = [];
    private readonly string?[]? groups;
    private readonly Demand[] points;
    private bool[]? placeholders;

    public DemandReader(Layer layer, Draft draft)
    {
        (this.layer, this.draft) = (layer, draft);
        weight = draft.WeightColumn is null ? -1 : layer.Require(draft.WeightColumn);
        addend = draft.AddendColumn is null ? -1 : layer.Require(draft.AddendColumn);
        label = draft.NameColumn is null ? layer.NameColumn : layer.Require(draft.NameColumn);
        int capacity = 0;
        foreach (var part in layer.Split(draft.Threads))
        {
            parts.Add(new(part, capacity));
            capacity += part.Capacity();
        }

        points = new Demand[capacity];
        group = draft.GroupColumn is null ? -1 : layer.Require(draft.GroupColumn);
        groups = group < 0 ? null : new string?[capacity];
        foreach (var criterion in draft.Criteria)
        {
            if (criterion.Column is { } name && (criterion.Otherwise is null || layer.Find(name) >= 0))
            {
                columns.Add(new(name, layer.Require(name), new double[capacity]));
            }
        }
    }

    public DemandTable Read()
    {
        if (parts is [var whole])
        {
            Fill(whole);
        }
        else
        {
            FillSideBySide();
        }

        if (parts.Find(part => part.Fault is not null) is { } first)
        {
            throw first.Fault!;
        }

        var packed = Pack(points);
        if (EndsInTotal(packed))
        {
            draft.Warnings.Add($"{layer.Name}: skipped the last row, {Wording.Quote(packed[^1].Name!)}, whose coordinates are the sums of the others.");
            parts.FindLast(part => part.Count > 0)!.Count--;
            packed = packed[..^1];
        }

        if (layer.Claim.System is { InDegrees: true } && !layer.Claim.Implied)
        {
            placeholders = Placeholders(packed);
            packed = Keep(packed);
        }

        if (packed.Length == 0)
        {
            throw new InputException($"{layer.Name} holds no demand. Give at least one point.");
        }

        if (parts.SelectMany(part => part.Skipped).ToList() is { Count: > 0 } skipped)
        {
            draft.Warnings.Add($"{layer.Name}: skipped {Wording.Count(skipped.Count, "row")} without coordinates: {Wording.Few(skipped, 3)}.");
        }

        if (weight < 0 && draft.Criteria.Count == 0 && layer.Find("weight") is >= 0 and var unused)
        {
            draft.Warnings.Add($"{layer.Name}: every point has weight 1. To use its column, add --weight {layer.Columns[unused]}.");
        }

        Dictionary<string, double[]> numbers = [];
        columns.ForEach(column => numbers.TryAdd(column.Name, Keep(Pack(column.Values))));
        return new(layer.Name, layer.Claim, packed, numbers, groups is null ? null : Keep(Pack(groups)));
    }

    /// <summary>
    /// Tables write 0, 0 for a place that is not known. That is what it means when it is rare and all else is far away,
    /// and it would pull the site and the map's center into the Atlantic. Null if there is none.
    /// </summary>
    private bool[]? Placeholders(Demand[] all)
    {
        int count = 0;
        foreach (var point in all)
        {
            if (Math.Abs(point.At.X) < 5 && Math.Abs(point.At.Y) < 5 && (point.At != default || 3 * ++count > all.Length))
            {
                return null;
            }
        }

        if (count == 0)
        {
            return null;
        }

        bool[] found = Array.ConvertAll(all, point => point.At == default);
        string first = all[Array.IndexOf(found, true)].Name is { } name ? $", first {Wording.Quote(name)}" : "";
        draft.Warnings.Add($"{layer.Name}: skipped {Wording.Count(count, "row")} at longitude 0 and latitude 0{first}. Far from all others, that stands for an unknown place.");
        return found;
    }

    private T[] Keep<T>(T[] values) => placeholders is null ? values : [.. values.Where((_, k) => !placeholders[k])];

    private static bool EndsInTotal(Demand[] all) => all is [_, _, .., { Name: { } name, At: var (x, y) }]
        && Wording.Letters(name) is "total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt" or "insgesamt" or "totale" or "totaal" or "suma" or "summa" or "razem"
        && Math.Abs(all.Sum(point => point.At.X) - (2 * x)) <= 1e-4 * Math.Abs(x) && Math.Abs(all.Sum(point => point.At.Y) - (2 * y)) <= 1e-4 * Math.Abs(y);

    /// <summary>A method of its own, so that small files do not pay for loading the thread pool.</summary>
    private void FillSideBySide() => Parallel.ForEach(parts, Fill);

    private void Fill(Part part)
    {
        var source = part.Layer;
        int next = part.Start;
        try
        {
            while (source.Read())
            {
                if (!source.TryPoint(out var at))
                {
                    part.Skipped.Add(source.Place);
                    continue;
                }

                for (int k = 0; k < columns.Count; k++)
                {
                    columns[k].Values[next] = source.Number(columns[k].Index, "Fill it in, or choose another column for the criterion.");
                }

                groups?[next] = source.Text(group);
                points[next++] = Point(source, at);
            }

            part.Count = next - part.Start;
        }
        catch (InputException fault)
        {
            // Kept, so that the user hears of the first fault in the file and not of the first that a thread met.
            part.Fault = fault;
        }
    }

    private Demand Point(Layer source, Position at)
    {
        double w = weight < 0 ? 1 : source.Number(weight, "Fill it in, or choose another column with --weight.");
        double a = addend < 0 ? 0 : source.Number(addend, "Fill it in, or choose another column with --addend.");
        try
        {
            return new(at.X, at.Y, w, a, label < 0 ? null : source.Text(label));
        }
        catch (InputException fault)
        {
            throw source.Fault(fault.Message, fault);
        }
    }

    /// <summary>Closes the gaps that parts leave when they have fewer points than lines.</summary>
    private T[] Pack<T>(T[] values)
    {
        int count = 0;
        foreach (var part in parts)
        {
            if (part.Start > count)
            {
                Array.Copy(values, part.Start, values, count, part.Count);
            }

            count += part.Count;
        }

        return count == values.Length ? values : values[..count];
    }

    private sealed record Column(string Name, int Index, double[] Values);

    private sealed record Part(Layer Layer, int Start)
    {
        public int Count { get; set; }

        public List<string> Skipped { get; } = [];

        public InputException? Fault { get; set; }
    }
}
