using Varignon.IO.Coordinates;

namespace Varignon.IO;

/// <summary>A problem in the user's coordinates: the planar <see cref="Problem"/> to solve, and the way back for its results.</summary>
public sealed class Scenario
{
    /// <summary>Places a problem in a coordinate system.</summary>
    /// <param name="problem">Its positions are in <paramref name="crs"/>. Its radii, clearances and facility shape are in that system's unit, or in metres if it is in degrees or Mercator's.</param>
    /// <param name="crs">"planar", a code such as "EPSG:4326" (longitude, latitude) or "EPSG:25832", or WKT.</param>
    /// <exception cref="InputException">The system is unknown, or a position does not fit it.</exception>
    public Scenario(Problem problem, string crs = "planar")
        : this(problem, CoordinateSystem.Parse(crs), [])
    {
    }

    internal Scenario(Problem stated, CoordinateSystem system, List<string> warnings)
    {
        (Stated, System, Warnings) = (stated, system, warnings);
        Projection = system.IsFlat ? null : new(system, stated);
        Problem = Projection?.ToPlane(stated, warnings) ?? (system.OnGlobe && stated.Unit is null ? stated with { Unit = Units.Name(system.Metres) } : stated);
    }

    private Scenario(Scenario whole, GroupSolution group)
    {
        (System, Projection, Warnings, ExistingNames, Problem) = (whole.System, whole.Projection, [], whole.ExistingNames, group.Problem);
        Stated = whole.Stated with { Demand = [.. group.Points.Select(point => whole.Stated.Demand[point])], Criteria = Problem.Criteria };
    }

    /// <summary>What to hand to the <see cref="Solver"/>. Degrees and Mercator positions have been projected to metres.</summary>
    public Problem Problem { get; }

    /// <summary>The user's coordinate system: "planar", "EPSG:n", or the WKT of a system that has no code.</summary>
    public string Crs => System.Name;

    /// <summary>The projection's largest relative error of length within the data's extent; null if nothing was projected.</summary>
    public double? ScaleError => Projection?.ScaleError;

    /// <summary>A sentence for everything that was skipped, mended, assumed or approximated in reading.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The problem in the user's coordinates.</summary>
    internal Problem Stated { get; }

    internal CoordinateSystem System { get; }

    internal WorkingProjection? Projection { get; }

    /// <summary>The files that were read, which no output may overwrite.</summary>
    internal IReadOnlyList<string> Inputs { get; init; } = [];

    internal TimeSpan ReadTime { get; init; }

    /// <summary>What their files call the existing sites; null for one without a name, and empty if no file was read.</summary>
    internal IReadOnlyList<string?> ExistingNames { get; init; } = [];

    /// <summary>Each demand point's group, if a column was named for that.</summary>
    internal IReadOnlyList<string>? GroupKeys { get; init; }

    /// <summary>Takes a position from the user's coordinates to those of <see cref="Problem"/>.</summary>
    /// <exception cref="InputException">It is no position in the user's system, or more than 10,000 km from the demand.</exception>
    public Position ToPlane(Position at) => Projection?.ToPlane(at) ?? at;

    /// <summary>Takes a position of a result back to the user's coordinates.</summary>
    public Position FromPlane(Position at) => Projection?.FromPlane(at) ?? at;

    /// <summary>Takes a route or a set back to the user's coordinates, with corners added where a straight edge comes out curved.</summary>
    public NetTopologySuite.Geometries.Geometry FromPlane(NetTopologySuite.Geometries.Geometry geometry) => Projection?.FromPlane(geometry) ?? geometry;

    /// <summary>One group's problem, on the map of the whole.</summary>
    internal Scenario Part(GroupSolution group) => new(this, group);
}
