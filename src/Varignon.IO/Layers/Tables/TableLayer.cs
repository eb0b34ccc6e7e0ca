using System.Text;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Tables;

/// <summary>A table as people save it, whose rows have two coordinates or a shape.</summary>
internal abstract class TableLayer : Layer
{
    private readonly Header header;
    private readonly LayerQuery query;
    private readonly List<Notice> warnings;

    /// <summary>The first rows of data, from which the columns' meaning is told.</summary>
    private readonly List<Row> sample;

    /// <summary>The columns of shapes and of each row's system, or -1.</summary>
    private readonly int shapeColumn, systemColumn;

    private readonly bool readsShapes;
    private readonly RowSystems rowSystems;
    private WellKnownBinary? decoder;

    /// <param name="name">What messages call it.</param>
    /// <param name="start">Its first filled rows.</param>
    /// <param name="header">The header among them.</param>
    /// <param name="query">What the user has said about it.</param>
    /// <param name="textRows">Reads the text of all its data rows afresh.</param>
    /// <param name="warnings">Told of each guess.</param>
    protected TableLayer(
        string name,
        List<Row> start,
        Header header,
        LayerQuery query,
        Func<IEnumerable<Row>> textRows,
        List<Notice> warnings)
        : base(name)
    {
        (this.header, this.query, this.warnings) = (header, query, warnings);
        (sample, Marks) = (start[header.Rows..], new(name, textRows, warnings));
        shapeColumn = query.X is null && !query.IsPairs ? FindShapes() : -1;
        systemColumn = RowSystems.FindColumn(this, sample);

        // An export often has both. The outline is what a barrier needs, and the point what demand needs.
        var found = shapeColumn >= 0 && query.Purpose != Purpose.Points ? null : FindPositions();
        readsShapes = found is null && shapeColumn >= 0;
        Positions = found is null ? null : Settle(found);
        Declared = Positions?.Declared ?? new(StatedSystem());
        systemColumn = Declared.System == StatedSystem() ? systemColumn : -1;
        rowSystems = new(Declared.System, warnings);
    }

    protected TableLayer(TableLayer whole)
        : base(whole.Name)
    {
        (header, query, warnings, sample) = (whole.header, whole.query, whole.warnings, whole.sample);
        (shapeColumn, systemColumn, rowSystems) = (whole.shapeColumn, whole.systemColumn, whole.rowSystems);
        (Marks, Positions, Declared) = (whole.Marks, whole.Positions, whole.Declared);
    }

    public sealed override IReadOnlyList<string> Columns => header.Names;

    public sealed override DeclaredSystem Declared { get; }

    /// <summary>Whether columns of coordinates or of shapes were found.</summary>
    public bool IsPlaced => Positions is not null || shapeColumn >= 0;

    /// <summary>Whether rows may name systems of their own, which one thread must then keep track of.</summary>
    protected bool HasRowSystems => systemColumn >= 0 || readsShapes;

    protected PositionColumns? Positions { get; }

    protected DecimalMarks Marks { get; }

    public sealed override NtsGeometry? Geometry()
    {
        if (Positions is not null)
        {
            return TryPoint(out var at) ? new Point(at.X, at.Y) : null;
        }

        decoder ??= new(new());
        int curvesBefore = decoder.CurveCount;
        var shape = shapeColumn >= 0 ? ShapeCell.Read(this, shapeColumn, decoder) : throw NoCoordinates();
        if (curvesBefore == 0 && decoder.CurveCount > 0)
        {
            warnings.Add(Chords.Warning(Name, curves: null));
        }

        return shape is null ? null : RowConversion()?.Apply(shape) ?? shape;
    }

    public override bool TryPoint(out Position at)
    {
        if (Positions is null)
        {
            return base.TryPoint(out at);
        }

        bool placed = HasPosition();
        at = placed ? InCommonSystem(Positions.Read(this)) : default;
        return placed;
    }

    /// <summary>A position of the current row, in the system of the table as a whole.</summary>
    public Position InCommonSystem(Position at) => RowConversion()?.Apply(at) ?? at;

    public override double Number(int column, string cure)
    {
        string? text = Text(column);
        if (Numeral.Parse(text) is not { } numeral)
        {
            throw NoNumber(column, cure);
        }

        return query.DecimalMark is { } mark
            ? (mark == ',' ? numeral.WithComma : numeral.WithPoint) ?? numeral.Value!.Value
            : numeral.Value ?? Marks.Resolve(numeral, text!, column, Columns[column]) ?? throw Doubtful(column);
    }

    /// <summary>The current row's coordinate in a column.</summary>
    public double Coordinate(int column, bool eastward, bool inDegrees)
    {
        string? text = Text(column);
        if (Angle.Parse(text, expected: inDegrees) is not { } angle)
        {
            // No longitude or latitude has thousands.
            return inDegrees && systemColumn < 0 && !IsTyped(column) && Numeral.Parse(text) is { Value: null } both
                ? Math.MinMagnitude(both.WithPoint!.Value, both.WithComma!.Value)
                : Number(column, CoordinateColumns.Cure);
        }

        string cell = $"{Columns[column]} is {Wording.Quote(text!)}";
        return angle.Side switch
        {
            'O' => throw Fault($"{cell}, and O is east in some languages and west in others. Write E or W."),
            { } side when side is 'E' or 'W' != eastward => throw Fault(
                $"{cell}, a {(eastward ? "latitude" : "longitude")}, so the axes are swapped. "
                + "Choose the columns with --x and --y."),
            _ => angle.Degrees,
        };
    }

    /// <summary>Adds to what the columns' names say: the system that the table states, and the hemispheres.</summary>
    public PositionColumns Settle(PositionColumns found)
    {
        bool inDegrees = found.Declared.System is not null || (found is CoordinateColumns plain && HoldsAngles(plain));
        var stated = StatedSystem();
        var system = inDegrees && stated is not { InDegrees: true } ? CoordinateSystem.Degrees : stated;
        found = found is PointColumn { Srid: not null } ? found : found with { Declared = new(system) };
        if (found is not CoordinateColumns columns || system is not { InDegrees: true })
        {
            return found;
        }

        if (query.X is not null)
        {
            WarnIfSwapped(columns);
        }

        columns = AngleColumns.MayBeIn(header.Names[columns.X], sample) ? WithAngleColumns(columns) : columns;
        return columns with
        {
            West = CountsBackwards(columns.X, columns.Y, eastward: true),
            South = CountsBackwards(columns.Y, columns.X, eastward: false),
        };
    }

    /// <summary>The columns that hold shapes, each as one end of a trip.</summary>
    public IEnumerable<PointColumn> PointColumns()
    {
        for (int column = 0; column < Columns.Count; column++)
        {
            if (sample.Find(row => ShapeCell.IsShape(row[column])) is { } first)
            {
                string label = string.Join(' ', new ColumnName(Columns[column]).AllWords);
                yield return new(column, ShapeCell.Srid(first[column])) { Label = label };
            }
        }
    }

    /// <summary>In a table without a header, the columns whose first cell is a number.</summary>
    public int[] UnnamedNumberColumns() => header.IsMissing
        ? [.. Enumerable.Range(0, Columns.Count).Where(column => CoordinateColumns.IsCoordinate(sample[0][column]))]
        : [];

    /// <summary>The columns whose cells hold both coordinates, the likeliest first.</summary>
    public IEnumerable<CoordinateCell> CoordinateCells()
    {
        bool planar = query.IsPlanar || StatedSystem() is { InDegrees: false };
        return sample.SelectMany(row => CoordinateCell.Candidates(new(0, header.Names), row))
            .Where(column => column < Columns.Count)
            .Distinct()
            .Select(column => CoordinateCell.Of(this, column, sample, planar, warnings));
    }

    /// <summary>Whether the cell is stored as a number, and not as text.</summary>
    protected virtual bool IsTyped(int column) => false;

    protected sealed override List<int> Resembling(string column) => header.Matching(column);

    /// <summary>False for a subtotal or a footnote.</summary>
    protected bool HasPosition() => Positions?.HasPosition(this) ?? (shapeColumn < 0 || Text(shapeColumn) is not null);

    protected InputException Doubtful(int column) => Fault(
        $"{Columns[column]} is {Wording.Quote(Text(column)!)}, and the table does not show whether its mark parts "
        + "thousands or decimals. Say which mark decimals have, with --decimal point or --decimal comma.");

    private PositionColumns? FindPositions()
    {
        if (query.IsPairs)
        {
            return null;
        }

        if (query is { X: { } x, Y: { } y })
        {
            return CoordinateColumns.Named(Columns, Require(x), Require(y));
        }

        if (CoordinateColumns.FindUsual(header.Names) is { } usual)
        {
            WarnOfUnusedDegrees(usual);

            // This refuses a name that two columns have.
            return usual with { X = Require(Columns[usual.X]), Y = Require(Columns[usual.Y]) };
        }

        return shapeColumn >= 0 ? null
            : header.IsMissing && Header.GuessCoordinates(sample) is { } guessed ? Announce(guessed)
            : CoordinateColumns.FindAll(header.Names) switch
            {
                [var only] => only,
                [] => CoordinateCells().FirstOrDefault(),
                _ => null,
            };
    }

    private void WarnOfUnusedDegrees(CoordinateColumns used)
    {
        if (used.Declared.System is null
            && !query.IsPlanar
            && ColumnName.MayHoldDegrees(header.Names)
            && CoordinateColumns.FindAll(header.Names) is [{ Declared.System: not null } other, ..])
        {
            warnings.Add(new(
                NoticeCodes.NotUsed,
                $"{Name}: the coordinates are taken from {used.Describe(this)}, and not from "
                + $"{other.Describe(this)}. To use those, choose them with --x and --y."));
        }
    }

    private void WarnIfSwapped(CoordinateColumns columns)
    {
        ColumnName x = new(Columns[columns.X]), y = new(Columns[columns.Y]);
        if (ColumnName.AreDegrees(y, x) && !ColumnName.AreDegrees(x, y))
        {
            warnings.Add(new(
                NoticeCodes.AxesSwapped,
                $"{Name}: {Wording.Quote(Columns[columns.X])} is chosen as x, which is the longitude, and "
                + $"{Wording.Quote(Columns[columns.Y])} as y. Unless the names are wrong, the axes are swapped."));
        }
    }

    private CoordinateColumns WithAngleColumns(CoordinateColumns degrees)
    {
        var columns = AngleColumns.AddTo(degrees, header.Names, sample);
        if (columns is { XParts: { } x, YParts: { } y })
        {
            string further = string.Join(", ", x.All.Concat(y.All).Select(column => Columns[column]));
            warnings.Add(new(
                NoticeCodes.ColumnsGuessed,
                $"{Name}: the degrees in {columns.Describe(this)} are completed by the columns {further}."));
        }

        return columns;
    }

    private CoordinateColumns Announce(CoordinateColumns guessed)
    {
        warnings.Add(new(
            NoticeCodes.ColumnsGuessed,
            $"{Name} has no header, so x is taken from {Columns[guessed.X]} and y from {Columns[guessed.Y]}. "
            + "To choose others, give their numbers, as in --x 2 --y 1."));
        return guessed;
    }

    private InputException NoCoordinates()
    {
        var pairs = CoordinateColumns.FindAll(header.Names);
        var several = pairs.ConvertAll(pair => pair.Describe(this));
        return new(several.Count > 1
            ? $"{Name} has several pairs of coordinate columns: {Wording.Few(several, 5, "; ")}. "
                + "Choose one with --x and --y."
            : $"{Name} has no coordinate columns among {Wording.Few(header.Names, 20)}. "
                + "Name them x and y, or lon and lat, or choose them with --x and --y.");
    }

    private int FindShapes()
    {
        foreach (var row in sample)
        {
            if (Array.FindIndex(row.Cells, ShapeCell.IsShape) is >= 0 and var column && column < header.Names.Length)
            {
                return column;
            }
        }

        int named = Header.ShapeColumn(header.Names);
        bool hasOther = named < 0
            || CoordinateColumns.FindUsual(header.Names) is not null
            || CoordinateColumns.FindAll(header.Names).Count > 0;
        bool hasPairs = !hasOther && sample.Exists(row => CoordinateCell.Parse(row[named]) is not null);
        return hasOther || hasPairs ? -1 : named;
    }

    /// <summary>The first system that a row names, or else that of a .prj beside the table.</summary>
    private CoordinateSystem? StatedSystem()
    {
        string? code = sample.Select(row => SystemCode(column => row[column])).FirstOrDefault(code => code is not null);
        string? name = code ?? (query.Beside(".prj") is { Length: > 0 } prj ? Decode(prj) : null);
        return string.IsNullOrWhiteSpace(name) ? null : Wording.At(Name, () => CoordinateSystem.Named(name));

        string Decode(byte[] prj) => Encoding.UTF8.GetString(Disk.AsUtf8(prj, Name).Span);
    }

    private string? SystemCode(Func<int, string?> cell)
    {
        string? own = readsShapes ? ShapeCell.Srid(cell(shapeColumn)) : null;
        return own ?? (systemColumn >= 0 && RowSystems.IsCode(cell(systemColumn)) ? cell(systemColumn) : null);
    }

    private Conversion? RowConversion() => HasRowSystems ? rowSystems.For(this, SystemCode(Text)) : null;

    private bool HoldsAngles(CoordinateColumns columns) =>
        sample.Exists(row => Angle.Parse(row[columns.X]) is not null && Angle.Parse(row[columns.Y]) is not null);

    private bool CountsBackwards(int column, int other, bool eastward)
    {
        if (!new ColumnName(header.AllOf(column)).CountsBackwards(new(header.AllOf(other)), eastward))
        {
            return false;
        }

        // "Longitude (W)" over -84 only repeats the sign.
        var values = sample.Select(row => Numeral.Parse(row[column])?.WithPoint ?? Numeral.Parse(row[column])?.WithComma
            ?? Angle.Parse(row[column])?.Degrees).OfType<double>().ToList();
        bool isSigned = values.Exists(value => value < 0) && values.TrueForAll(value => value <= 0);
        if (!isSigned)
        {
            warnings.Add(new(
                NoticeCodes.NumbersGuessed,
                $"{Name}: the numbers in {Wording.Quote(Columns[column])} are counted to the "
                + $"{(eastward ? "west" : "south")}, as its header says."));
        }

        return !isSigned;
    }
}
