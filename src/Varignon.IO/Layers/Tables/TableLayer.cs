using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Tables;

/// <summary>A table as people save it, whose rows have two coordinates or a shape in WKT.</summary>
internal abstract class TableLayer : Layer
{
    private readonly Header header;
    private readonly Request request;
    private readonly DecimalMarks marks;
    private readonly int shape;

    /// <param name="name">What messages call it.</param>
    /// <param name="start">Its first filled rows.</param>
    /// <param name="header">The header among them.</param>
    /// <param name="request">What the user has said about it.</param>
    /// <param name="marks">Decides doubtful numbers.</param>
    protected TableLayer(string name, List<Row> start, Header header, Request request, DecimalMarks marks)
        : base(name)
    {
        (this.header, this.request, this.marks) = (header, request, marks);
        var data = start[header.Rows..];
        shape = request.X is null ? FindShapes(data) : -1;
        Coordinates = request is { X: { } x, Y: { } y }
            ? new(Require(x), Require(y), CoordinateColumns.NameDegrees(x, y) ? new(CoordinateSystem.Degrees) : Claim.None)
            : CoordinateColumns.Find(this);

        // An export often has both. The outline is what a barrier needs, and the point what demand needs.
        Coordinates = shape >= 0 && request.Purpose != Purpose.Points ? null : Coordinates;
        if (Coordinates is { Claim.System: null } found && data.Exists(row => Angle.Parse(row[found.X]) is not null && Angle.Parse(row[found.Y]) is not null))
        {
            Coordinates = found with { Claim = new(CoordinateSystem.Degrees) };
        }

        string? extended = shape < 0 ? null : data.Select(row => row[shape]).FirstOrDefault(HasSystem);
        Claim = Coordinates?.Claim ?? (extended is null ? Claim.None : new(CoordinateSystem.Named("EPSG:" + extended[5..extended.IndexOf(';', StringComparison.Ordinal)])));
    }

    protected TableLayer(TableLayer whole)
        : base(whole.Name) => (header, request, marks, shape, Coordinates, Claim) = (whole.header, whole.request, whole.marks, whole.shape, whole.Coordinates, whole.Claim);

    public sealed override IReadOnlyList<string> Columns => header.Names;

    public sealed override Claim Claim { get; }

    /// <summary>Whether columns of coordinates or of shapes were found.</summary>
    public bool IsPlaced => Coordinates is not null || shape >= 0;

    protected CoordinateColumns? Coordinates { get; }

    protected DecimalMarks Marks => marks;

    public sealed override NtsGeometry? Geometry() => Coordinates is not null ? (TryPoint(out var at) ? new Point(at.X, at.Y) : null)
        : shape >= 0 ? ReadShape()
        : throw new InputException($"{Name} has no coordinate columns among {Wording.Few(header.Names, 20)}. Name them x and y, or lon and lat, or choose them with --x and --y.");

    public override bool TryPoint(out Position at)
    {
        if (Coordinates is null)
        {
            return base.TryPoint(out at);
        }

        bool placed = HasPosition();
        at = placed ? Coordinates.Read(this) : default;
        return placed;
    }

    public override double Number(int column, string cure)
    {
        string? text = Text(column);
        if (Numeral.Parse(text) is not { } numeral)
        {
            throw NoNumber(column, cure);
        }

        return request.DecimalMark is { } mark
            ? (mark == ',' ? numeral.WithComma : numeral.WithPoint) ?? numeral.Value!.Value
            : numeral.Value ?? marks.Resolve(numeral, text!, column, Columns[column]) ?? throw Doubtful(column);
    }

    public sealed override double Coordinate(int column, bool eastward)
    {
        if (Angle.Parse(Text(column)) is not { } angle)
        {
            // No longitude or latitude has thousands.
            return Claim.System is { InDegrees: true } && !IsTyped(column) && Numeral.Parse(Text(column)) is { Value: null } both
                ? Math.MinMagnitude(both.WithPoint!.Value, both.WithComma!.Value)
                : Number(column, CoordinateColumns.Cure);
        }

        return angle.Side == 'O' ? throw Fault($"{Columns[column]} is {Wording.Quote(Text(column)!)}, and O is east in some languages and west in others. Write E or W.")
            : angle.Side is null || angle.Side is 'E' or 'W' == eastward ? angle.Degrees
            : throw Fault($"{Columns[column]} is {Wording.Quote(Text(column)!)}, a {(eastward ? "latitude" : "longitude")}, so the axes are swapped. Choose the columns with --x and --y.");
    }

    /// <summary>Whether the cell is stored as a number, and not as text.</summary>
    protected virtual bool IsTyped(int column) => false;

    protected sealed override List<int> Resembling(string column) => header.Matching(column);

    /// <summary>False for a subtotal or a footnote. A row with one coordinate, or two that look like damaged numbers, is meant to have a position.</summary>
    protected bool HasPosition()
    {
        if (Coordinates is null)
        {
            return shape < 0 || Text(shape) is not null;
        }

        string? x = Text(Coordinates.X), y = Text(Coordinates.Y);
        return IsNumber(x) || IsNumber(y) || (StartsLikeOne(x) && StartsLikeOne(y));

        static bool IsNumber(string? text) => Numeral.Parse(text) is not null || Angle.Parse(text) is not null;

        static bool StartsLikeOne(string? text) => text?.TrimStart('-', '+', '(') is [>= '0' and <= '9', ..];
    }

    protected InputException Doubtful(int column) =>
        Fault($"{Columns[column]} is {Wording.Quote(Text(column)!)}, and the table does not show whether its mark parts thousands or decimals. Say which mark decimals have, with --decimal point or --decimal comma.");

    private static bool HasSystem(string? wkt) => wkt is not null && wkt.StartsWith("SRID=", StringComparison.OrdinalIgnoreCase) && wkt.Contains(';', StringComparison.Ordinal);

    private static bool IsWkt(string? text) => text is not null && text.Contains('(', StringComparison.Ordinal)
        && Array.Exists(["POINT", "LINESTRING", "POLYGON", "MULTIP", "MULTIL", "GEOMETRYCOLLECTION", "SRID="], word => text.TrimStart().StartsWith(word, StringComparison.OrdinalIgnoreCase))
        && text.AsSpan(text.IndexOf('(', StringComparison.Ordinal)).ContainsAnyInRange('0', '9');

    private int FindShapes(List<Row> data)
    {
        foreach (var row in data)
        {
            if (Array.FindIndex(row.Cells, IsWkt) is >= 0 and var column && column < header.Names.Length)
            {
                return column;
            }
        }

        return CoordinateColumns.Find(header.Names) is null ? Header.ShapeColumn(header.Names) : -1;
    }

    private NtsGeometry? ReadShape()
    {
        // Text without brackets, such as a footnote in the first column, is no shape. Hexadecimal WKB is one, and is refused below.
        if (Text(shape) is not { } text || (!IsWkt(text) && !text.StartsWith("010", StringComparison.Ordinal) && !text.Contains("((", StringComparison.Ordinal)))
        {
            return null;
        }

        int depth = 0;
        if (text.Any(c => (depth += c == '(' ? 1 : c == ')' ? -1 : 0) > Limits.Nesting))
        {
            throw Limits.TooDeep($"{Name}, {Place}: the WKT");
        }

        try
        {
            return new WKTReader { FixStructure = true }.Read(HasSystem(text) ? text[(text.IndexOf(';', StringComparison.Ordinal) + 1)..] : text);
        }
        catch (Exception fault) when (fault is ParseException or ArgumentException or FormatException or IOException or OverflowException or IndexOutOfRangeException or NetTopologySuite.Utilities.AssertionFailedException)
        {
            throw Fault($"{Columns[shape]} is not valid WKT ({fault.Message.TrimEnd('.')}). Write it in quotes, like \"POLYGON ((0 0, 2 0, 2 2, 0 0))\".", fault);
        }
    }
}
