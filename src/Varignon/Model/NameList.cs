namespace Varignon;

/// <summary>The first few of many things, as a warning lists them.</summary>
internal static class NameList
{
    public const int MostNamed = 5;

    public static string Of<T>(IReadOnlyCollection<T> things, Func<T, string> nameOf) =>
        string.Join(", ", things.Take(MostNamed).Select(nameOf))
        + (things.Count > MostNamed ? $" and {things.Count - MostNamed} more" : "");
}
