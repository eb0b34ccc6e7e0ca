namespace Varignon.Web.Pictures;

/// <summary>Tints each site's service area in the site's colour, under all else.</summary>
internal static class ServiceAreaLayer
{
    private const string Key = "service-areas";

    public static void Draw(Drawing drawing, Answer? answer, SiteLabels labels)
    {
        foreach (var (site, area) in (answer?.Areas ?? []).Index().Where(entry => !entry.Item.IsEmpty))
        {
            foreach (var part in area.Geometries)
            {
                drawing.Add(Key, Depth.Bands, Theme.ServiceArea(labels.Colours[site]), part);
            }

            string meaning = answer!.Scenario.Problem.Range is null ? "Service area" : "Service area, within range";
            drawing.AddLegend(Key, Theme.ServiceArea(labels.AreNumbered ? Theme.Muted : labels.Colours[site]), meaning);
        }
    }
}
