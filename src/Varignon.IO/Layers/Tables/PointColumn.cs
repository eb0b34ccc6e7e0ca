using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>A column whose cells hold one end of a trip as a shape, such as POINT (3 4).</summary>
/// <param name="Column">The column.</param>
/// <param name="Srid">The code of the system that its first shape names, if any.</param>
internal sealed record PointColumn(int Column, string? Srid)
    : PositionColumns(new DeclaredSystem(Srid is null ? null : CoordinateSystem.Named(Srid)))
{
    public override string Describe(Layer layer) => Wording.Quote(layer.Columns[Column]);

    public override bool HasPosition(Layer layer) => ShapeCell.IsShape(layer.Text(Column));

    public override bool HasEmptyCell(Layer layer) =>
        IsMissing(layer.Text(Column)) || ShapeOf(layer) is { IsEmpty: true };

    public override Position Read(Layer layer)
    {
        if (ShapeOf(layer) is not Point point)
        {
            throw layer.Fault($"{layer.Columns[Column]} is not a point. Write it like POINT (3 4).");
        }

        return ShapeCell.Srid(layer.Text(Column)) == Srid
            ? point.Coordinate.ToPosition()
            : throw layer.Fault($"{layer.Columns[Column]} is in another system than above. Export all rows in one.");
    }

    private NetTopologySuite.Geometries.Geometry? ShapeOf(Layer layer) => ShapeCell.Read(layer, Column, new(new()));
}
