using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>
/// Reads a layer's features as barriers or regions: lines and polygons as they are, and points as circles.
/// </summary>
/// <param name="layer">The features.</param>
/// <param name="radiusName">The column of radii, if the user has named one.</param>
/// <param name="alsoDemand">
/// Whether the layer also gives the demand, so that points without a radius are expected.
/// </param>
internal sealed class ShapeReader(Layer layer, string? radiusName, bool alsoDemand)
{
    private const int NamedInWarning = 3;

    private readonly string fileName = Path.GetFileName(layer.Name);
    private readonly List<Shape> shapes = [];

    /// <summary>The places in the file of the features that give no shape.</summary>
    private readonly List<string> withoutGeometry = [], withoutRadius = [];

    /// <summary>Sought at the first point, since a file without points needs none; -1 if there is none.</summary>
    private int? radiusColumn;

    public List<Shape> Read(List<Notice> warnings)
    {
        while (layer.Read())
        {
            switch (layer.Geometry())
            {
                case null:
                    withoutGeometry.Add(layer.Place);
                    break;
                case { IsEmpty: true }:
                    break;
                case var points when points.Dimension == Dimension.Point:
                    AddCircles(points.Coordinates);
                    break;
                case var geometry:
                    // A pin that comes with an outline only carries its label.
                    bool mixed = geometry is GeometryCollection and not (IPolygonal or ILineal);
                    Add(name => new Outline(mixed ? FeaturePoints.WithoutPoints(geometry) : geometry, name));
                    break;
            }
        }

        Report(warnings);
        return shapes;
    }

    private void AddCircles(Coordinate[] centers)
    {
        int column = radiusColumn ??= radiusName is null || layer.Declared.Drawing
            ? layer.Find("radius", "rayon", "radio", "raggio", "raio", "straal", "r")
            : layer.Require(radiusName);
        if (column < 0 || (alsoDemand && layer.Text(column) is null))
        {
            withoutRadius.Add(layer.Place);
            return;
        }

        double radius = layer.Number(column, "Give each point the radius of its circle.");
        Array.ForEach(centers, center => Add(name => new Circle(center.ToPosition(), radius, name)));
    }

    private void Add(Func<string, Shape> build)
    {
        try
        {
            shapes.Add(build($"{fileName} {layer.Place}"));
        }
        catch (InputException fault)
        {
            throw layer.Fault(fault.Message, fault);
        }
    }

    private void Report(List<Notice> warnings)
    {
        if (shapes.Count == 0 && withoutRadius is [var point, ..])
        {
            throw new InputException($"{layer.Name}, {point}: a point has no extent, so it is no barrier or region. "
                + "Add a column \"radius\", or name one with --radius.");
        }

        if (shapes.Count == 0)
        {
            warnings.Add(new(NoticeCodes.NoShapes, $"{layer.Name} holds no shape."));
            return;
        }

        WarnOfSkipped(alsoDemand ? [] : withoutRadius, "point", "a radius");
        WarnOfSkipped(withoutGeometry, "feature", "a geometry");

        void WarnOfSkipped(List<string> places, string noun, string lacking)
        {
            if (places.Count > 0)
            {
                string count = Wording.Count(places.Count, noun);
                string first = Wording.Few(places, NamedInWarning);
                warnings.Add(new(
                    NoticeCodes.FeaturesSkipped,
                    $"{layer.Name}: skipped {count} without {lacking}: {first}."));
            }
        }
    }
}
