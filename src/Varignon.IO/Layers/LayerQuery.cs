using System.IO.Enumeration;

namespace Varignon.IO.Layers;

/// <summary>What a layer is read for, which decides among the layers of a file.</summary>
internal enum Purpose
{
    Points,
    Barriers,
    Regions,
    Crossings,
    Roads,
}

/// <summary>What the user has said about a file, beyond its name.</summary>
/// <param name="Purpose">What it is read for.</param>
/// <param name="Layer">The layer or sheet.</param>
/// <param name="X">A table's eastward column.</param>
/// <param name="Y">Its northward column.</param>
/// <param name="DecimalMark">A point or a comma; null to tell from the numbers.</param>
internal sealed record LayerQuery(
    Purpose Purpose = Purpose.Points,
    string? Layer = null,
    string? X = null,
    string? Y = null,
    char? DecimalMark = null)
{
    private const int LayersInMessage = 100;

    /// <summary>
    /// Reads a file that lies beside this one, by the ending that takes the place of its extension; null if there is
    /// none.
    /// </summary>
    public Func<string, byte[]?> Beside { get; init; } = _ => null;

    /// <summary>Whether the demand's layer also gives barriers or regions.</summary>
    public bool AlsoReadAsShapes { get; init; }

    /// <summary>
    /// The names or wildcard patterns in <see cref="Layer"/>, for a format that can join several layers.
    /// </summary>
    public string[] LayerPatterns => Layer?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>Whether the user has chosen a system whose numbers are lengths.</summary>
    public bool IsPlanar { get; init; }

    /// <summary>Whether each row of a table is a trip, whose columns the caller finds.</summary>
    public bool IsPairs { get; init; }

    /// <summary>Parts "file.gpkg:layer". A colon that belongs to the file's name stays there.</summary>
    public static (string File, string? Layer) Split(string path)
    {
        int colon = File.Exists(path) ? -1 : path.IndexOf(':', StringComparison.Ordinal);
        while (colon >= 0 && !File.Exists(path[..colon]))
        {
            colon = path.IndexOf(':', colon + 1);
        }

        return colon < 0 ? (path, null) : (path[..colon], colon + 1 < path.Length ? path[(colon + 1)..] : null);
    }

    /// <summary>The layer that was asked for, or else the only one that is likely to be meant.</summary>
    /// <param name="file">What messages call the file.</param>
    /// <param name="noun">What it calls its layers.</param>
    /// <param name="names">All of them.</param>
    /// <param name="likely">Those that hold what is wanted.</param>
    /// <param name="warnings">Told of a choice among several.</param>
    public string Choose(string file, string noun, List<string> names, List<string> likely, List<Notice> warnings)
    {
        if (names.Count == 0)
        {
            throw new InputException(
                $"{file} holds no {noun} that can be read. Check that it is the right file, and complete.");
        }

        if (Layer is not null)
        {
            return names.Find(name => name == Layer) ?? names.Find(IsAskedFor) ?? throw new InputException(
                $"{file} has no {noun} {Wording.Quote(Layer)}. {Wording.Suggest(Layer, names)}");
        }

        if (names is [var single])
        {
            return single;
        }

        string count = Wording.Count(names.Count, noun);
        if (likely is [var only])
        {
            warnings.Add(new(
                NoticeCodes.LayerChosen,
                $"{file}: of {count}, {Wording.Quote(only)} is read. "
                + "To choose another, write its name after the file's and a colon."));
            return only;
        }

        string example = $"{file}:{likely.FirstOrDefault(names[0])}";
        throw new InputException(
            $"{file} has {count}: {Wording.Few(names, LayersInMessage)}. Choose one, as in '{example}'.");
    }

    /// <summary>
    /// The same as <see cref="Choose"/>, but a list such as "A,B" or a pattern such as "*WALL*" picks several.
    /// </summary>
    public List<string> ChooseSeveral(
        string file, string noun, List<string> names, List<string> likely, List<Notice> warnings)
    {
        return Layer is null || names.Exists(IsAskedFor)
            ? [Choose(file, noun, names, likely, warnings)]
            : [.. LayerPatterns.SelectMany(Matching)];

        List<string> Matching(string pattern) =>
            names.FindAll(name => FileSystemName.MatchesSimpleExpression(pattern, name)) is [_, ..] found
                ? found
                : [(this with { Layer = pattern }).Choose(file, noun, names, [], warnings)];
    }

    private bool IsAskedFor(string name) => name.Equals(Layer, StringComparison.OrdinalIgnoreCase);
}
