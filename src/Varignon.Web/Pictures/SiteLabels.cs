namespace Varignon.Web.Pictures;

/// <summary>A label and a colour for each site.</summary>
/// <remarks>The new ones come first and then the existing ones, as <see cref="Trip.Site"/> counts them.</remarks>
internal sealed class SiteLabels
{
    private readonly int added;
    private readonly bool hasCapacities;

    public SiteLabels(Problem problem, IReadOnlyList<Site> sites)
    {
        added = sites.Count;
        hasCapacities = problem.HasCapacities();
        Places = [.. sites.Select(site => site.At), .. problem.Existing];
        var placesByColour = Theme.Sites.ToDictionary(colour => colour, _ => new List<Position>());
        foreach (var at in Places)
        {
            // Once the colours run out, a site takes the one that is used farthest away.
            double NearestUse(string colour) => placesByColour[colour]
                .Select(other => other.DistanceTo(at))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
            Colours.Add(Theme.Sites.MaxBy(NearestUse)!);
            placesByColour[Colours[^1]].Add(at);
        }
    }

    public List<Position> Places { get; }

    public List<string> Colours { get; } = [];

    /// <summary>Whether the picture must say whom each site serves: there is a choice, or a capacity.</summary>
    public bool AreNumbered => Places.Count > 1 || Places.Count > added || hasCapacities;

    public bool IsExisting(int site) => site >= added;

    public static string Label(int site) => $"{site + 1}";

    public string Name(int site) => $"{(IsExisting(site) ? "Existing site" : "Site")} {Label(site)}";

    public string Symbol(int site) => Symbols.NumberedSite(Label(site), Colours[site], IsExisting(site));
}
