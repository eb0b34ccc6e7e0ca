namespace Varignon.Mesh;

/// <summary>A shape's name, or else its place in the problem.</summary>
internal sealed record ShapeLabel(string? Name, string List, int Index)
{
    public override string ToString() => Name ?? $"{List}[{Index}]";
}
