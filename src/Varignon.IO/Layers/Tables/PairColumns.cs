namespace Varignon.IO.Layers.Tables;

/// <summary>Finds the columns of a trip's two ends.</summary>
internal static class PairColumns
{
    /// <param name="layer">The trips.</param>
    /// <param name="named">The columns of the start's x and y and the end's x and y, if the user names them.</param>
    /// <param name="warnings">Told of a guess.</param>
    public static (PositionColumns From, PositionColumns To) Find(Layer layer, string[]? named, List<Notice> warnings)
    {
        string[] names = [.. layer.Columns];
        var table = layer as TableLayer;
        List<PositionColumns> found = named is null ? ByName(layer, warnings) :
        [
            CoordinateColumns.Named(names, layer.Require(named[0]), layer.Require(named[1])),
            CoordinateColumns.Named(names, layer.Require(named[2]), layer.Require(named[3])),
        ];
        found = found.ConvertAll(columns => table?.Settle(columns) ?? columns);
        return found is [var from, var to] && from.Declared == to.Declared ? (from, to) : throw new InputException(
            $"{layer.Name} does not have the columns x1, y1, x2, y2, or lon1, lat1, lon2, lat2, or such columns for "
            + "from and to. Name them so in its first row, or choose them with --x1, --y1, --x2 and --y2.");
    }

    private static List<PositionColumns> ByName(Layer layer, List<Notice> warnings)
    {
        string[] names = [.. layer.Columns];
        var (first, second) = (CoordinateColumns.FindUsual(names, "1"), CoordinateColumns.FindUsual(names, "2"));
        if (first is not null && second is not null)
        {
            return [first, second];
        }

        List<PositionColumns> all = [.. CoordinateColumns.FindAll(names)];
        if (all.Count == 0 && layer is TableLayer table)
        {
            all.AddRange(table.CoordinateCells().Concat<PositionColumns>(table.PointColumns()));
            if (all.Count == 0 && table.UnnamedNumberColumns() is [var x1, var y1, var x2, var y2])
            {
                all.AddRange(CoordinateColumns.Named(names, x1, y1), CoordinateColumns.Named(names, x2, y2));
            }
        }

        var labelled = all.Where(ends => Order(ends) is not null).OrderBy(Order).ToList();
        if (labelled is [var from, var to] && Order(from) != Order(to))
        {
            return labelled;
        }

        if (all.Count == 2)
        {
            all = Order(all[0]) == 2 || Order(all[1]) < 2 ? [all[1], all[0]] : all;
            warnings.Add(new(
                NoticeCodes.ColumnsGuessed,
                $"{layer.Name}: trips are taken to run from {all[0].Describe(layer)} "
                + $"to {all[1].Describe(layer)}. --x1, --y1, --x2 and --y2 choose other columns."));
        }

        return all;
    }

    private static int? Order(PositionColumns end) => ColumnName.TripOrder(end.Label);
}
