namespace Varignon.IO.Layers.Drawings;

/// <summary>The group codes that mean the same in most entities.</summary>
/// <remarks>A point's y and z have the codes 10 and 20 higher.</remarks>
internal static class Code
{
    public const int Text = 1, Name = 2, Layer = 8;
    public const int Point = 10, SecondPoint = 11, ThirdPoint = 12, FourthPoint = 13;
    public const int Y = 20, Z = 30, Elevation = 38;
    public const int Radius = 40, Bulge = 42, StartAngle = 50, EndAngle = 51;
    public const int Invisible = 60, Color = 62, PaperSpace = 67, Flags = 70, Extrusion = 210;
}

/// <summary>A record of a DXF file: its type, and its values by group code in the file's order.</summary>
internal sealed class Entity(string file, string type, int line)
{
    public string Type => type;

    public int Line => line;

    public List<(int Code, string Value)> Groups { get; } = [];

    /// <summary>A block's entities, a polyline's vertices, or an insert's attributes.</summary>
    public List<Entity> Parts { get; } = [];

    public string Name => Text(Code.Name) ?? "";

    /// <summary>The normal of the plane that it lies in.</summary>
    public Point3 Extrusion => new(Number(Code.Extrusion), Number(Code.Extrusion + 10), Number(Code.Extrusion + 20, 1));

    public string? Text(int code)
    {
        foreach (var group in Groups)
        {
            if (group.Code == code)
            {
                return group.Value;
            }
        }

        return null;
    }

    public double Number(int code, double absent = 0) => Text(code) is { } text ? Parse(text) : absent;

    public double[] Numbers(int code) =>
        [.. Groups.Where(group => group.Code == code).Select(group => Parse(group.Value))];

    public bool HasFlag(int flags, int code = Code.Flags) => ((long)Number(code) & (long)flags) != 0;

    public Point3 Point(int code) => new(Number(code), Number(code + 10), Number(code + 20));

    /// <summary>
    /// The runs of groups that each start with this code, such as a polyline's vertices, up to an end code.
    /// </summary>
    public List<Entity> Runs(int startCode, int endCode = 0)
    {
        List<Entity> runs = [];
        var fromFirstRun = Groups.SkipWhile(group => group.Code != startCode);
        foreach (var group in fromFirstRun.TakeWhile(group => group.Code != endCode))
        {
            if (group.Code == startCode)
            {
                runs.Add(new(file, type, line));
            }

            runs[^1].Groups.Add(group);
        }

        return runs;
    }

    public InputException Fault(string what) =>
        new(Invariant($"{file}, line {line}: the {Wording.Printable(type)} {what}. Save the drawing again as DXF."));

    private double Parse(string text) =>
        PlainNumber.Finite(text) ?? throw Fault($"has {Wording.Quote(text)} where a number belongs");
}
