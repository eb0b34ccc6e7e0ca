using System.CommandLine;
using System.Globalization;
using Varignon.IO;
using Varignon.IO.Layers;

namespace Varignon.Cli;

/// <summary>
/// Makes flags. All take text, which <see cref="Arguments"/> converts, so that errors have our wording.
/// </summary>
internal static class Flag
{
    public static Option One(string name, string value, string description) =>
        new Option<string>(name) { HelpName = value, Description = description };

    public static Option Many(string name, string value, string description) =>
        new Option<string[]>(name) { HelpName = value, Description = description };

    public static Option Switch(string name, string description) =>
        new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
}

/// <summary>What was given on the command line.</summary>
internal sealed class Arguments(ParseResult parsed, string? problemFile)
{
    public string? ProblemFile { get; } = problemFile;

    public bool Has(Option flag) => parsed.GetResult(flag) is { Implicit: false };

    public List<string> All(Option flag) => [.. parsed.GetResult(flag)?.Tokens.Select(token => token.Value) ?? []];

    public string? Text(Option flag) => All(flag) is [.., var last] ? last : null;

    public double? Number(Option flag) =>
        Text(flag) is not { } text ? null : ToNumber(text) ?? throw Wanted(flag, text, "a number, such as 2.5");

    public int? Whole(Option flag) =>
        Text(flag) is not { } text ? null : ToWhole(text) ?? throw Wanted(flag, text, "a whole number");

    /// <summary>A count such as 3, or a range such as 1..8, which alone has a <c>Most</c>.</summary>
    public (int Fewest, int? Most)? Counts(Option flag) =>
        Text(flag) is not { } text ? null : Array.ConvertAll(text.Split(".."), ToWhole) switch
        {
            [{ } count] => (count, null),
            [{ } fewest and >= 1, { } most] when most >= fewest => (fewest, most),
            _ => throw Wanted(flag, text, "a whole number, or a rising range such as 1..8"),
        };

    public Position[] Positions(Option flag)
    {
        string wanted = $"x,y or longitude,latitude, such as {flag.Name}=3,-4";
        return [.. All(flag).Select(text => ToPair(text, ',') ?? throw Wanted(flag, text, wanted))];
    }

    /// <summary>Two numbers with one of these characters between them.</summary>
    public Position? Pair(Option flag, string separators, string wanted) =>
        Text(flag) is not { } text ? null : ToPair(text, [.. separators]) ?? throw Wanted(flag, text, wanted);

    /// <summary>The items between commas, each converted; null stands for one that is wrong.</summary>
    public T[] List<T>(Option flag, Func<string, T?> convert, string wanted)
        where T : struct => [.. All(flag).SelectMany(text => text
            .Split(',', StringSplitOptions.TrimEntries)
            .Select(item => convert(item) ?? throw Wanted(flag, text, wanted)))];

    /// <summary>Reads a flag's text with a parser that problem files share.</summary>
    public T Parse<T>(Option flag, Func<string, T> parse, T absent) =>
        Text(flag) is { } text ? Wording.At(flag.Name, () => parse(text)) : absent;

    /// <summary>Whether a flag for shapes gives one in place, and not a file.</summary>
    public static bool IsWkt(string text) => text.TrimEnd().EndsWith(')') && !File.Exists(LayerQuery.Split(text).File);

    public static double? ToNumber(string text) => FiniteNumber.Parse(text);

    private static int? ToWhole(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : null;

    private static Position? ToPair(string text, params char[] separators) =>
        Array.ConvertAll(text.Split(separators), ToNumber) is [{ } x, { } y] ? new(x, y) : null;

    private static InputException Wanted(Option flag, string text, string what) =>
        new($"{flag.Name} is {Wording.Quote(text)}. Give {what}.");
}
