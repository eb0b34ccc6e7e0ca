namespace Varignon.Web.Pictures;

/// <summary>The new sites followed by the existing ones, as <see cref="Trip.Site"/> counts them, each with a label and a colour.</summary>
internal sealed class SiteLabels
{
    private readonly int added;

    public SiteLabels(Problem problem, IReadOnlyList<Site> sites)
    {
        added = sites.Count;
        Places = [.. sites.Select(site => site.At), .. problem.Existing];
        Dictionary<string, List<Position>> users = Theme.Sites.ToDictionary(colour => colour, _ => new List<Position>());
        foreach (var at in Places)
        {
            // Once the colours run out, a site takes the one that is used farthest away.
            Colours.Add(Theme.Sites.MaxBy(colour => users[colour].Select(other => other.DistanceTo(at)).DefaultIfEmpty(double.PositiveInfinity).Min())!);
            users[Colours[^1]].Add(at);
        }
    }

    public List<Position> Places { get; }

    public List<string> Colours { get; } = [];

    /// <summary>Whether there is a choice of sites, so that the picture must say who uses which.</summary>
    public bool IsPlural => Places.Count > 1 || Places.Count > added;

    public bool IsExisting(int site) => site >= added;

    public static string Label(int site) => $"{site + 1}";

    public string Name(int site) => $"{(IsExisting(site) ? "Existing site" : "Site")} {Label(site)}";

    public string Symbol(int site) => Theme.Numbered(Label(site), Colours[site], IsExisting(site));
}
