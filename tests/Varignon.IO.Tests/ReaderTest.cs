using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

/// <summary>Reads files in each role with their numbers as they stand, and keeps the warnings.</summary>
public abstract class ReaderTest : InFolder
{
    private readonly List<string> warnings = [];

    protected static Geometry Shape(string wkt) => Varignon.Shape.Parse(wkt).Geometry;

    protected IReadOnlyList<Demand> DemandOf(string file, string? weight = null) =>
        Load(new() { DemandFile = file, WeightColumn = weight }).Demand;

    protected Geometry[] BarriersOf(string file) =>
        Outlines(Load(new() { Demand = [new(0, 0)], Barriers = [new("", null, file)] }).Barriers);

    protected Geometry[] RegionsOf(string file) =>
        Outlines(Load(new() { Demand = [new(0, 0)], Forbidden = [new("", null, file)] }).Forbidden);

    protected void AssertWarning(string words) =>
        Assert.Contains(warnings, warning => warning.Contains(words, StringComparison.Ordinal));

    protected string Save(string name, byte[] content)
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    private protected Problem Load(ProblemSpec spec)
    {
        spec.Crs = CoordinateSystem.Planar;
        var scenario = spec.Load();
        warnings.AddRange(scenario.Warnings);
        return scenario.Problem;
    }

    private static Geometry[] Outlines(IEnumerable<Shape> shapes) =>
        [.. shapes.Select(shape => ((Outline)shape).Geometry)];
}
