namespace Varignon.IO.Layers;

/// <summary>What a layer is read for, which decides among the layers of a file.</summary>
internal enum Purpose
{
    Points,
    Barriers,
    Regions,
}

/// <summary>What the user has said about a file, beyond its name.</summary>
/// <param name="Purpose">What it is read for.</param>
/// <param name="Layer">The layer or sheet.</param>
/// <param name="X">A table's eastward column.</param>
/// <param name="Y">Its northward column.</param>
/// <param name="DecimalMark">A point or a comma; null to tell from the numbers.</param>
internal sealed record Request(Purpose Purpose = Purpose.Points, string? Layer = null, string? X = null, string? Y = null, char? DecimalMark = null)
{
    /// <summary>Reads a file that lies beside this one, by the ending that takes the place of its extension; null if there is none.</summary>
    public Func<string, byte[]?> Beside { get; init; } = _ => null;

    /// <summary>Parts "file.gpkg:layer". A colon that belongs to the file's name stays there.</summary>
    public static (string File, string? Layer) Split(string path)
    {
        for (int colon = path.IndexOf(':', StringComparison.Ordinal); colon >= 0 && !File.Exists(path); colon = path.IndexOf(':', colon + 1))
        {
            if (File.Exists(path[..colon]))
            {
                return (path[..colon], colon + 1 < path.Length ? path[(colon + 1)..] : null);
            }
        }

        return (path, null);
    }

    /// <summary>The layer that was asked for, or else the only one that is likely to be meant.</summary>
    /// <param name="file">What messages call the file.</param>
    /// <param name="noun">What it calls its layers.</param>
    /// <param name="names">All of them.</param>
    /// <param name="likely">Those that hold what is wanted.</param>
    /// <param name="warnings">Told of a choice among several.</param>
    public string Choose(string file, string noun, List<string> names, List<string> likely, List<string> warnings)
    {
        if (names.Count == 0)
        {
            throw new InputException($"{file} holds no {noun} that can be read. Check that it is the right file, and complete.");
        }

        if (Layer is not null)
        {
            return names.Find(name => name == Layer) ?? names.Find(name => name.Equals(Layer, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"{file} has no {noun} {Wording.Quote(Layer)}. {Wording.Suggest(Layer, names)}");
        }

        if (names.Count > 1 && likely is [var only])
        {
            warnings.Add($"{file}: of {Wording.Count(names.Count, noun)}, {Wording.Quote(only)} is read. To choose another, write its name after the file's and a colon.");
            return only;
        }

        return names is [var single]
            ? single
            : throw new InputException($"{file} has {Wording.Count(names.Count, noun)}: {Wording.Few(names, 100)}. Choose one, as in '{file}:{(likely.Count > 0 ? likely : names)[0]}'.");
    }
}
