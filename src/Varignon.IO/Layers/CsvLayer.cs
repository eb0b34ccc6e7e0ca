using System.Globalization;
using System.Runtime.InteropServices;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>A table with a header row, whose rows are points.</summary>
internal sealed class CsvLayer : Layer
{
    private readonly CsvReader rows;
    private readonly string[] columns;
    private readonly CoordinateColumns? coordinates;

    public CsvLayer(string name, ReadOnlyMemory<byte> content)
        : base(name)
    {
        rows = new(name, MemoryMarshal.TryGetArray(content, out var bytes) ? bytes : content.ToArray());
        if (!rows.Read())
        {
            throw new InputException($"{name} is empty. Give a header row such as name,x,y and a row for each point.");
        }

        columns = new string[rows.Count];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = rows.Text(column)?.Trim() ?? "";
        }

        coordinates = CoordinateColumns.Find(this);
    }

    private CsvLayer(CsvLayer whole, CsvReader part)
        : base(whole.Name) => (rows, columns, coordinates) = (part, whole.columns, whole.coordinates);

    public override IReadOnlyList<string> Columns => columns;

    public override Claim Claim => coordinates?.Claim ?? Claim.None;

    public override string Place => $"line {rows.Line}";

    public override int Capacity() => rows.CountLines();

    public override List<Layer> Split(int most) => rows.Split(most).ConvertAll<Layer>(part => new CsvLayer(this, part));

    public override bool Read()
    {
        if (!rows.Read())
        {
            return false;
        }

        // A surplus cell means that the others may have slipped into the wrong columns.
        for (int cell = columns.Length; cell < rows.Count; cell++)
        {
            if (!rows.Bytes(cell).IsEmpty)
            {
                throw Fault($"the row has {rows.Count} cells and the header has {columns.Length}. Quote cells that hold the separator, and write decimals with a point.");
            }
        }

        return true;
    }

    public override NetTopologySuite.Geometries.Geometry? Geometry() => TryPoint(out var at) ? new Point(at.X, at.Y) : null;

    public override bool TryPoint(out Position at)
    {
        if (coordinates is null)
        {
            throw new InputException($"{Name} has no coordinate columns among {Wording.Few(columns, 12)}. Name them x and y, or lon and lat.");
        }

        bool filled = !rows.Bytes(coordinates.X).IsEmpty || !rows.Bytes(coordinates.Y).IsEmpty;
        at = filled ? coordinates.Read(this) : default;
        return filled;
    }

    public override string? Text(int column) => rows.Text(column);

    public override double Number(int column, string cure)
    {
        var cell = rows.Bytes(column);
        return PlainNumber.TryParse(cell, out double value) || (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value))
            ? value
            : base.Number(column, cure);
    }
}
