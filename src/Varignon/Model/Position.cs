namespace Varignon;

/// <summary>A place in the plane. Both axes have the same unit of length.</summary>
/// <param name="X">Eastwards.</param>
/// <param name="Y">Northwards.</param>
public readonly record struct Position(double X, double Y);
