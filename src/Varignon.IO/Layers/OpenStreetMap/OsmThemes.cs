namespace Varignon.IO.Layers.OpenStreetMap;

/// <summary>Which tags put an element of OpenStreetMap in which layer.</summary>
internal static class OsmThemes
{
    public const string Buildings = "buildings", Water = "water", Roads = "roads";

    /// <summary>The layer of a closed way or a multipolygon that is an area; null if it is in none.</summary>
    public static string? OfArea(Dictionary<string, string> tags)
    {
        bool water = tags.GetValueOrDefault("natural") is "water"
            || tags.GetValueOrDefault("waterway") is "riverbank" or "dock"
            || tags.GetValueOrDefault("landuse") is "reservoir" or "basin";
        if (Has(tags, "building"))
        {
            return Buildings;
        }

        return water && !Has(tags, "tunnel") ? Water : null;
    }

    /// <summary>The layer of a way that is a line; null if it is in none.</summary>
    public static string? OfLine(Dictionary<string, string> tags)
    {
        bool unbuilt = tags.GetValueOrDefault("highway") is "proposed" or "construction" or "abandoned" or "razed";
        if (Has(tags, "highway") && !unbuilt && !Has(tags, "area"))
        {
            return Roads;
        }

        bool water = tags.GetValueOrDefault("waterway") is "river" or "canal"
            || tags.GetValueOrDefault("natural") is "coastline";
        return water && !Has(tags, "tunnel") ? Water : null;
    }

    private static bool Has(Dictionary<string, string> tags, string key) =>
        tags.GetValueOrDefault(key) is not (null or "no");
}
