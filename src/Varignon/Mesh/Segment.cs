namespace Varignon.Mesh;

/// <summary>A labelled segment between two numbered points of a <see cref="Linework"/>.</summary>
internal readonly record struct Segment(int From, int To, EdgeLabel Label);
