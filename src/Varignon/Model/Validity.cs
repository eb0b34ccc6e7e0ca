using NetTopologySuite.Operation.Valid;

namespace Varignon;

/// <summary>The check of a geometry by the OGC's rules, which must not throw on users' shapes.</summary>
/// <remarks>Varignon.IO compiles this file too.</remarks>
internal static class Validity
{
    /// <summary>What is wrong with a geometry; null if it is valid.</summary>
    public static string? FaultOf(NetTopologySuite.Geometries.Geometry geometry)
    {
        try
        {
            return new IsValidOp(geometry).ValidationError?.Message.ToLowerInvariant();
        }
        catch (ArgumentException)
        {
            // The check throws when two of its own tests disagree on whether a vertex lies on another ring.
            return "rings that touch within rounding";
        }
    }
}
