using NetTopologySuite.Geometries;

namespace Varignon.IO.Coordinates;

/// <summary>Some positions from one source, and what that says about them.</summary>
/// <param name="name">What messages call the source.</param>
/// <param name="declared">What it says.</param>
/// <param name="positions">Its positions.</param>
internal sealed class CoordinateSource(string name, DeclaredSystem declared, IEnumerable<Position> positions)
{
    public string Name { get; } = name;

    public DeclaredSystem Declared { get; } = declared;

    /// <summary>Takes its positions to the problem's system; null if they are in it already.</summary>
    public Conversion? Conversion { get; set; }

    public IEnumerable<Position> Positions => positions;

    /// <summary>The box around its positions, in its own coordinates.</summary>
    public Envelope Extent()
    {
        var box = new Envelope();
        foreach (var (x, y) in positions)
        {
            box.ExpandToInclude(x, y);
        }

        return box;
    }

    /// <summary>A position that cannot be in this system, if there is one.</summary>
    public Position? Misfit(CoordinateSystem system)
    {
        foreach (var at in positions)
        {
            if (!system.Holds(at))
            {
                return at;
            }
        }

        return null;
    }
}
