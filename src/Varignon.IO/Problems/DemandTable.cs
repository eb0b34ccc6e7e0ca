using System.Runtime.InteropServices;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;

namespace Varignon.IO.Problems;

/// <summary>Demand points as they were read, with the further columns that were asked for.</summary>
internal sealed class DemandTable(
    string name,
    DeclaredSystem declared,
    Demand[] points,
    Dictionary<string, double[]>? columns = null,
    string?[]? groups = null)
{
    private const int ColumnsInMessage = 20;

    public CoordinateSource Source { get; } = new(name, declared, Positions(points));

    public int Count => points.Length;

    public static DemandTable Read(ProblemSpec spec)
    {
        if (spec.DemandFile is { } path)
        {
            return ReadFile(spec, path);
        }

        if (spec.Demand is null)
        {
            throw new InputException(spec.ProblemFile is null
                ? "There is no demand. Give a problem file, or a file of points with --demand."
                : $"{spec.ProblemFile} has no demand. Add \"demand\": [{{\"at\": [3, 4]}}], "
                    + "or give a file of points with --demand.");
        }

        return (spec.WeightColumn ?? spec.AddendColumn ?? spec.LoadColumn ?? spec.XColumn ?? spec.YColumn) is { } column
            ? throw NoColumns(column)
            : new($"{spec.ProblemFile}, demand", DeclaredSystem.None, spec.Demand);
    }

    /// <summary>The points in the problem's coordinate system, once that is settled.</summary>
    public IReadOnlyList<Demand> Points()
    {
        var converted = Source.Conversion is { } conversion
            ? Array.ConvertAll(points, point => point.MovedTo(conversion.Apply(point.At)))
            : points;
        return ImmutableCollectionsMarshal.AsImmutableArray(converted);
    }

    public double[] Column(string column) => columns?[column] ?? throw NoColumns(column);

    public bool Has(string column) => columns?.ContainsKey(column) ?? false;

    /// <summary>Each point's cell in <see cref="ProblemSpec.GroupColumn"/>. Empty ones make one group.</summary>
    public string[] Groups(string column, List<Notice> warnings)
    {
        string[] keys = Array.ConvertAll(groups ?? throw NoColumns(column), key => key?.Trim() ?? "");
        if (keys.Count(key => key.Length == 0) is > 0 and var empty)
        {
            warnings.Add(new(
                NoticeCodes.GroupEmpty,
                $"{name}: {Wording.Quote(column)} is empty in {Wording.Count(empty, "row")}. "
                + "Such rows are solved as a group without a name."));
        }

        return keys;
    }

    /// <summary>Whether a layer that gives shapes is also the demand's, as far as the paths tell.</summary>
    public static bool IsSameLayer(string? demandPath, string? shapePath)
    {
        if (string.IsNullOrEmpty(demandPath) || string.IsNullOrEmpty(shapePath))
        {
            return false;
        }

        var (demand, shapes) = (LayerQuery.Split(demandPath), LayerQuery.Split(shapePath));
        bool otherLayer = demand.Layer is not null && shapes.Layer is not null
            && !demand.Layer.Equals(shapes.Layer, StringComparison.OrdinalIgnoreCase);
        return !otherLayer && File.Exists(demand.File) && File.Exists(shapes.File)
            && Path.GetFullPath(demand.File) == Path.GetFullPath(shapes.File);
    }

    private static DemandTable ReadFile(ProblemSpec spec, string path)
    {
        List<ShapeSource> shapeSources = [.. spec.Barriers, .. spec.Enclosure, .. spec.Forbidden, .. spec.Within];
        bool alsoShapes = shapeSources.Exists(source => IsSameLayer(path, source.File));
        var query = new LayerQuery(X: spec.XColumn, Y: spec.YColumn) { AlsoReadAsShapes = alsoShapes };
        var layer = spec.Open(path, query);
        if (layer is TableLayer { IsPlaced: false } && layer.Columns.Any(Addresses.IsColumn))
        {
            throw new InputException(Addresses.WithoutCoordinates(layer.Name).Message
                + $" If it does have coordinate columns among {Wording.Few(layer.Columns, ColumnsInMessage)}, "
                + "choose them with --x and --y.");
        }

        // A layer is read forwards once, so this opens it again. A drawing's reader tells points from circles itself.
        bool pointsOnly = alsoShapes && !layer.Declared.Drawing
            && HasPoints(new ProblemSpec { DecimalMark = spec.DecimalMark }.Open(path, query));
        return new DemandReader(layer, spec, pointsOnly).Read();
    }

    private static bool HasPoints(Layer layer)
    {
        while (layer.Read())
        {
            if (layer.Geometry() is { } geometry && FeaturePoints.HasPoints(geometry))
            {
                return true;
            }
        }

        return false;
    }

    private static InputException NoColumns(string column) =>
        new($"The column {Wording.Quote(column)} is asked for, but the demand is written in the problem file "
            + "and has no columns. Give the values there, or read the demand from a file.");

    private static IEnumerable<Position> Positions(Demand[] points)
    {
        foreach (var point in points)
        {
            yield return point.At;
        }
    }
}
