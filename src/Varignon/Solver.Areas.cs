using NetTopologySuite.Geometries;
using Varignon.Instances;
using Varignon.Solvers.Areas;

namespace Varignon;

public static partial class Solver
{
    /// <summary>Finds for each site the free space from which it is the nearest by true travel.</summary>
    /// <remarks>
    /// Travel runs to the site, under the problem's metric. Areas end at its range or, without one, a little beyond the
    /// demand and the sites. Limits on the site and capacities play no part. A place is on the wrong side of an edge
    /// only if its distances to the two sites, or its distance and the range, are within 0.2% of each other.
    /// </remarks>
    /// <param name="problem">The problem.</param>
    /// <param name="sites">The new sites.</param>
    /// <param name="options">Only the threads and <see cref="SolveOptions.Abort"/> count.</param>
    /// <returns>An area for each new site and then each existing one. It may be empty.</returns>
    /// <exception cref="InputException">
    /// The problem is wrong or has criteria or a shape, there is no site, or a new site is in a barrier.
    /// </exception>
    public static IReadOnlyList<MultiPolygon> ServiceAreas(
        Problem problem, IReadOnlyList<Position> sites, SolveOptions? options = null) =>
        ServiceAreasOn(null, Require.NotNull(problem), sites, options);

    internal static IReadOnlyList<MultiPolygon> ServiceAreasOn(
        MapCache? map, Problem problem, IReadOnlyList<Position> sites, SolveOptions? options)
    {
        if (Require.NotNull(sites).Count + problem.Existing.Count == 0)
        {
            throw new InputException("There is no site to find the area of. Give at least one.");
        }

        Position[] given = [.. sites.Select(site => Require.Finite(site, "A site"))];
        return ServiceAreaSolver.Solve(problem, given, map, Budget.Of(options, default));
    }
}
