using NetTopologySuite.Geometries;

namespace Varignon.IO.Layers;

/// <summary>
/// Builds lines and polygons, mends what would make a strict reader refuse the whole file, and reports it.
/// </summary>
internal sealed class GeometryBuilder
{
    private const int NamedInWarning = 5;

    private readonly List<string> withDegenerateParts = [], withOpenRings = [], withNestedShells = [];
    private bool skippedPart, closedRing, nestedShell;

    /// <summary>An empty line if there are fewer than two different points.</summary>
    public LineString Line(Coordinate[] points)
    {
        bool degenerate = Array.TrueForAll(points, point => point.Equals2D(points[0]));
        skippedPart |= degenerate && points.Length > 0;
        return new(degenerate ? [] : points);
    }

    public MultiLineString Lines(IEnumerable<Coordinate[]> paths) =>
        new([.. paths.Select(Line).Where(line => !line.IsEmpty)]);

    /// <summary>A closed ring; null if there are fewer than three different points.</summary>
    public LinearRing? Ring(Coordinate[] points)
    {
        var second = Array.Find(points, point => !point.Equals2D(points[0]));
        if (second is null || !Array.Exists(points, point => !point.Equals2D(points[0]) && !point.Equals2D(second)))
        {
            skippedPart = true;
            return null;
        }

        bool open = !points[0].Equals2D(points[^1]);
        closedRing |= open;
        return new(open ? [.. points, points[0].Copy()] : points);
    }

    /// <summary>A polygon whose first ring is its shell.</summary>
    public Polygon Polygon(IEnumerable<Coordinate[]> paths)
    {
        List<LinearRing?> rings = [.. paths.Select(Ring)];
        return rings is [{ } shell, ..]
            ? new(shell, [.. rings.Skip(1).OfType<LinearRing>()])
            : GeometryFactory.Default.CreatePolygon();
    }

    /// <summary>The polygons of rings that come in any order.</summary>
    public Polygon[] Polygons(IEnumerable<Coordinate[]> paths, FillRule rule)
    {
        var polygons = RingAssembler.Assemble([.. paths.Select(Ring).OfType<LinearRing>()], rule, out bool doubtful);
        nestedShell |= doubtful;
        return polygons;
    }

    /// <summary>Puts the repairs since the last call down to a feature.</summary>
    public void EndFeature(Func<string> place)
    {
        if (skippedPart)
        {
            withDegenerateParts.Add(place());
        }

        if (closedRing)
        {
            withOpenRings.Add(place());
        }

        if (nestedShell)
        {
            withNestedShells.Add(place());
        }

        skippedPart = closedRing = nestedShell = false;
    }

    public void Report(string file, List<Notice> warnings)
    {
        Warn("skipped degenerate rings or lines, which have too few points", withDegenerateParts);
        Warn("closed rings that did not end where they start", withOpenRings);
        Warn("took rings within others as solid, since they run clockwise and a hole does not", withNestedShells);

        void Warn(string repair, List<string> features)
        {
            if (features.Count > 0)
            {
                string count = Wording.Count(features.Count, "feature");
                warnings.Add(new(
                    NoticeCodes.RingsRepaired,
                    $"{file}: {repair}, in {count}: {Wording.Few(features, NamedInWarning)}."));
            }
        }
    }
}
