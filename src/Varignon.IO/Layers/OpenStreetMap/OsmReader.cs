using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.OpenStreetMap;

/// <summary>Reads the buildings, water or roads of an OpenStreetMap extract.</summary>
/// <remarks>Tags are columns, and ways keep their direction.</remarks>
internal sealed class OsmReader
{
    private const int NamedInWarning = 3;

    private readonly PbfFile file;
    private readonly List<Item> items = [];
    private readonly GeometryBuilder builder = new();

    /// <summary>The nodes of the ways that outline multipolygons; null for a way that the file lacks.</summary>
    private readonly Dictionary<long, List<long>?> memberWays = [];

    private Dictionary<long, Coordinate> nodes = [];

    private OsmReader(PbfFile file) => this.file = file;

    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        var file = PbfFile.IsPbf(content)
            ? new PbfFile(name, content)
            : throw FileKind.Mismatch(name, content, PbfFile.Kind);
        return FileKind.Guard(name, PbfFile.Kind, () => new OsmReader(file).ReadLayers(name, warnings, query));
    }

    /// <summary>Joins ways end to end, in any order and direction; null if they do not all close.</summary>
    private static List<List<long>>? Rings(List<List<long>> ways)
    {
        var byEnd = ways.SelectMany(way => new[] { (End: way[0], Way: way), (End: way[^1], Way: way) })
            .ToLookup(entry => entry.End, entry => entry.Way);
        HashSet<List<long>> unused = [.. ways.Where(way => way[0] != way[^1])];
        var rings = ways.FindAll(way => way[0] == way[^1]);
        foreach (var first in ways.Where(unused.Remove))
        {
            List<long> ring = [.. first];
            while (ring[0] != ring[^1])
            {
                if (byEnd[ring[^1]].FirstOrDefault(unused.Remove) is not { } next)
                {
                    return null;
                }

                ring.AddRange((next[0] == ring[^1] ? next : Enumerable.Reverse(next)).Skip(1));
            }

            rings.Add(ring);
        }

        return rings;
    }

    private FeatureLayer ReadLayers(string name, List<Notice> warnings, LayerQuery query)
    {
        FindItems();
        List<string> layers = [.. items.Select(item => item.Layer).Distinct().Order(StringComparer.Ordinal)];
        var likely = layers.FindAll(layer => query.Purpose switch
        {
            Purpose.Roads => layer == OsmThemes.Roads,
            Purpose.Crossings => false,
            _ => layer != OsmThemes.Roads,
        });
        var chosen = query.ChooseSeveral(name, "layer", layers, likely, warnings);
        name = query.Layer is null ? name : $"{name}:{query.Layer}";

        // A river's center line blocks travel, but is neither a place nor a region.
        bool wantsLines = query.Purpose is not (Purpose.Points or Purpose.Regions);
        items.RemoveAll(item => !chosen.Contains(item.Layer)
            || (item is { Layer: OsmThemes.Water, IsArea: false } && !wantsLines));
        nodes = file.Nodes([.. items.SelectMany(WaysOf).SelectMany(way => way ?? [])]);

        var columns = new ColumnNames();
        List<Feature> features = [];
        List<string> cut = [];
        foreach (var item in items)
        {
            var geometry = item.IsArea ? Area(item) : Line(item.Element.Members);
            builder.EndFeature(() => item.Place);
            if (geometry is null || !IsComplete(item))
            {
                cut.Add(item.Place);
            }

            if (geometry is not null)
            {
                features.Add(item.ToFeature(geometry, columns));
            }
        }

        builder.Report(name, warnings);
        if (cut.Count > 0)
        {
            warnings.Add(new(
                NoticeCodes.FeaturesSkipped,
                $"{name}: skipped incomplete areas, or the missing stretches of lines, in "
                + $"{Wording.Count(cut.Count, "feature")}: {Wording.Few(cut, NamedInWarning)}. "
                + "If they matter, take a larger extract."));
        }

        return new(name, new(CoordinateSystem.Degrees), columns, features);
    }

    private void FindItems()
    {
        foreach (var relation in file.Relations())
        {
            bool isMultipolygon = relation.Tags.GetValueOrDefault("type") == "multipolygon";
            if (isMultipolygon && OsmThemes.OfArea(relation.Tags) is { } layer)
            {
                items.Add(new(relation, layer, IsArea: true, IsRelation: true));
                relation.Members.ForEach(id => memberWays[id] = null);
            }
        }

        foreach (var way in file.Ways().Where(way => way.Members.Count > 1))
        {
            if (memberWays.ContainsKey(way.Id))
            {
                memberWays[way.Id] = way.Members;
            }

            if (OsmThemes.OfArea(way.Tags) is { } areaLayer)
            {
                items.Add(new(way, areaLayer, IsArea: true));
            }

            if (OsmThemes.OfLine(way.Tags) is { } lineLayer)
            {
                items.Add(new(way, lineLayer, IsArea: false));
            }
        }
    }

    private IEnumerable<List<long>?> WaysOf(Item item) =>
        item.IsRelation ? item.Element.Members.Distinct().Select(id => memberWays[id]) : [item.Element.Members];

    private bool IsComplete(Item item) => WaysOf(item).All(way => way is not null && way.TrueForAll(nodes.ContainsKey));

    /// <summary>Null if the extract's edge cuts it, or its outline is open.</summary>
    private NtsGeometry? Area(Item item)
    {
        if (!IsComplete(item) || Rings([.. WaysOf(item).OfType<List<long>>()]) is not { } rings)
        {
            return null;
        }

        var polygons = builder.Polygons(rings.Select(ring => ring.Select(id => nodes[id]).ToArray()), FillRule.EvenOdd);
        return polygons is [var only] ? only : new MultiPolygon(polygons);
    }

    /// <summary>The stretches whose nodes the extract has; null if there is none.</summary>
    private NtsGeometry? Line(List<long> way)
    {
        List<List<Coordinate>> stretches = [[]];
        foreach (long id in way)
        {
            if (nodes.TryGetValue(id, out var at))
            {
                stretches[^1].Add(at);
            }
            else
            {
                stretches.Add([]);
            }
        }

        var lines = builder.Lines(stretches.Where(stretch => stretch.Count > 1).Select(stretch => stretch.ToArray()));
        return lines.Count switch { 0 => null, 1 => lines[0], _ => lines };
    }

    private sealed record Item(OsmElement Element, string Layer, bool IsArea, bool IsRelation = false)
    {
        public string Place => Invariant($"{(IsRelation ? "relation" : "way")} {Element.Id}");

        public Feature ToFeature(NtsGeometry geometry, ColumnNames columns)
        {
            var feature = new Feature(Place, geometry);
            feature.Values[columns.Include("osm_id")] = Invariant($"{Element.Id}");
            foreach (var (key, value) in Element.Tags)
            {
                feature.Values[columns.Include(key)] = value;
            }

            return feature;
        }
    }
}
