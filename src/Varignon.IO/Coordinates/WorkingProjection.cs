using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Coordinates;

/// <summary>The flat map on which a problem from the globe is solved, and the way to it and back.</summary>
/// <remarks>
/// It is centered on the demand, so that neither the command nor the other layers change it. Shapes that reach far
/// beyond the demand are cut off at a rim; <see cref="RimClipper"/> says why that is safe.
/// </remarks>
internal sealed class WorkingProjection
{
    /// <summary>
    /// How far an edge may stray from its course, as a share of the data's radius, in what is solved.
    /// </summary>
    private const double InputSlack = 1e-5;

    /// <summary>The same in what is only drawn.</summary>
    private const double OutputSlack = 1e-4;

    /// <summary>No survey is finer than this, in metres.</summary>
    private const double Millimetre = 1e-3;

    /// <summary>Scale errors from which a warning is given, and from which it advises against the map.</summary>
    public const double NotableScaleError = 1e-3, GrossScaleError = 0.02;

    /// <summary>
    /// The first rim is so many times as far out as the demand, and at least so many metres beyond it.
    /// </summary>
    private const double RimFactor = 3, RimMargin = 1e6;

    private readonly CoordinateSystem system;
    private readonly LocalProjection projection;

    /// <summary>The radius of the data that counts: all of it, or the demand if shapes reach far beyond.</summary>
    private readonly double dataRadius;

    /// <summary>The radius of all shapes.</summary>
    private readonly double shapeRadius;

    /// <param name="system">The user's system.</param>
    /// <param name="problem">The problem in it.</param>
    /// <param name="center">For a part of a wide problem, its center. Given sites may then be anywhere.</param>
    public WorkingProjection(CoordinateSystem system, Problem problem, Position? center = null)
    {
        this.system = system;
        projection = center is { } given
            ? new(given)
            : LocalProjection.Around(problem.Demand.Select(point => system.ToDegrees(point.At)));
        foreach (var at in problem.Demand.Select(point => point.At).Concat(center is null ? Sites(problem) : []))
        {
            dataRadius = Math.Max(dataRadius, ToPlane(at).DistanceTo(default));
        }

        foreach (var shape in Shapes(problem))
        {
            shapeRadius = Math.Max(shapeRadius, Wording.At(shape.Name ?? "A shape", () => RadiusOf(shape)));
        }

        foreach (var link in Links(problem))
        {
            shapeRadius = Math.Max(shapeRadius, Wording.At(link.Name ?? "A link", () => RadiusOf(link)));
        }

        FirstRim = Math.Min(LocalProjection.MaximumReach, Math.Max(RimFactor * dataRadius, dataRadius + RimMargin));
        dataRadius = HasFarShapes ? dataRadius : Math.Max(dataRadius, shapeRadius);
    }

    /// <summary>Longitude and latitude of the origin.</summary>
    public Position Center => projection.Center;

    /// <summary>The largest relative error of a length within the data's extent.</summary>
    public double ScaleError => LocalProjection.ScaleError(dataRadius);

    /// <summary>The radius at which shapes are cut off in a first attempt.</summary>
    public double FirstRim { get; }

    public bool HasFarShapes => shapeRadius > FirstRim;

    /// <summary>What a user should hear of this scale error; null if it is too small to matter.</summary>
    public static Notice? ScaleWarning(double error, string where) => error < NotableScaleError
        ? null
        : new(
            NoticeCodes.ScaleError,
            $"Solved in metres on a local map projection, "
            + $"whose scale error {where} is at most {Wording.Percent(error)}."
            + (error > GrossScaleError ? " The area is too wide for one flat map to be accurate." : ""));

    /// <summary>Whether some shape reaches beyond this rim.</summary>
    public bool Cuts(double rim) => shapeRadius > rim;

    public Position ToPlane(Position at)
    {
        var metres = Forward(Checked(at));
        return metres.DistanceTo(default) <= LocalProjection.MaximumReach ? metres : throw new InputException(
            Invariant($"({at.X}, {at.Y}) is more than 10,000 km from the middle of the demand, ")
            + "too far for one flat map. Clip the data to the region in question, solve each region by itself with "
            + "--by or, if the numbers are not on the globe, use --crs planar.");
    }

    public Position FromPlane(Position at) => system.FromDegrees(projection.Inverse(at));

    /// <summary>The problem in metres. Radii, clearances and the facility's shape are in metres already.</summary>
    public Problem ToPlane(Problem problem, double rim, List<Notice> warnings)
    {
        var clipper = Cuts(rim) ? new RimClipper(system, projection, rim) : null;
        var clipped = clipper?.Clip(problem) ?? problem;
        EdgeJunctions? junctions = null;
        var projected = clipped with
        {
            Demand = [.. clipped.Demand.Select(point => point.MovedTo(Forward(point.At)))],
            Existing = [.. clipped.Existing.Select(Forward)],
            Candidates = [.. clipped.Candidates.Select(site => site.MovedTo(Forward(site.At)))],
            Barriers = [.. clipped.Barriers.Select(Project)],
            Enclosure = [.. clipped.Enclosure.Select(Project)],
            Forbidden = [.. clipped.Forbidden.Select(Project)],
            Within = [.. clipped.Within.Select(Project)],
            Crossings = [.. clipped.Crossings.Select(link => link.Map(Forward))],
            Roads = [.. clipped.Roads.Select(link => link.Map(Forward))],
            Unit = "m",
        };
        return clipper?.OpenRim(projected) ?? projected;

        Shape Project(Shape shape)
        {
            if (shape is not Outline outline)
            {
                return ProjectRigidly(shape, warnings);
            }

            junctions ??= new(Positions(clipped));
            var image = outline.Geometry.MapPaths(path =>
                Mapping.Follow(junctions.Insert(path), Forward, system.Middle, IsBent));
            return new Outline(MeetsItself(outline.Geometry) ? GeometryFixer.Fix(image) : image, shape.Name);
        }
    }

    /// <summary>
    /// A geometry in the user's coordinates, with corners added where straight edges come out curved.
    /// </summary>
    public NtsGeometry FromPlane(NtsGeometry geometry) => geometry.MapPaths(path =>
    {
        var image = Mapping.Follow(Array.ConvertAll(path, Mapping.ToPosition), FromPlane, Mapping.Middle, IsBentBack);

        // Longitudes run on past 180 instead of jumping, which a map would draw as a line round the world.
        // A route's end, the site, stays put.
        double turn = system.Turn;
        for (int k = image.Length - 2; k >= 0; k--)
        {
            image[k].X -= turn * Math.Round((image[k].X - image[k + 1].X) / turn);
        }

        // A ring around a pole has now gone one full turn.
        bool isRing = path.Length > 3 && path[0].Equals2D(path[^1]);
        return isRing && !image[0].Equals2D(image[^1]) ? Mapping.CloseOverPole(image, system, Center.Y) : image;
    });

    /// <summary>
    /// A path's length on the WGS 84 ellipsoid, with geodesics between its corners, over that on the map.
    /// </summary>
    public double GroundRatio(ReadOnlySpan<Position> path)
    {
        double onGround = 0, onMap = 0;
        for (int k = 1; k < path.Length; k++)
        {
            onGround += GroundLength(path[k - 1], path[k]);
            onMap += path[k - 1].DistanceTo(path[k]);
        }

        return onMap > Millimetre ? onGround / onMap : 1;
    }

    private static IEnumerable<Shape> Shapes(Problem problem) =>
        problem.Barriers.Concat(problem.Enclosure).Concat(problem.Forbidden).Concat(problem.Within);

    private static IEnumerable<Link> Links(Problem problem) => problem.Crossings.Concat(problem.Roads);

    private static IEnumerable<Position> Positions(Problem problem) => Shapes(problem)
        .SelectMany(shape => shape.Positions())
        .Concat(Links(problem).SelectMany(Mapping.Positions))
        .Concat(problem.Demand.Select(point => point.At))
        .Concat(Sites(problem));

    private static IEnumerable<Position> Sites(Problem problem) =>
        problem.Existing.Concat(problem.Candidates.Select(candidate => candidate.At));

    /// <summary>
    /// Whether it is a sound polygon that goes all the way round, as Antarctica does. Its edges at -180 and 180 are one
    /// line on the map, which is no fault of its file.
    /// </summary>
    private bool MeetsItself(NtsGeometry geometry) =>
        geometry is IPolygonal && geometry.EnvelopeInternal.Width >= system.Turn
        && Validity.FaultOf(geometry) is null;

    private double GroundLength(Position from, Position to) =>
        Ellipsoid.Wgs84.Geodesic(projection.Inverse(from), projection.Inverse(to))
        ?? (GroundLength(from, Mapping.Middle(from, to)) + GroundLength(Mapping.Middle(from, to), to));

    private Position Checked(Position at) => system.Holds(at) ? at : throw new InputException(
        Invariant($"({at.X}, {at.Y}) is no position in {system.Description}. ")
        + "Give the eastward coordinate first, in the system of the input.");

    /// <summary>An endless wall cannot be cut off, so it must lie on the map.</summary>
    private double RadiusOf(Shape shape)
    {
        double farthest = 0;
        foreach (var at in shape.Positions())
        {
            var metres = shape is EndlessWall ? ToPlane(at) : Forward(Checked(at));
            farthest = Math.Max(farthest, metres.DistanceTo(default));
        }

        return farthest + (shape is Circle circle ? circle.Radius : 0);
    }

    private double RadiusOf(Link link) =>
        link.Positions().Select(at => Forward(Checked(at)).DistanceTo(default)).DefaultIfEmpty().Max();

    private Shape ProjectRigidly(Shape shape, List<Notice> warnings)
    {
        var projected = shape.Map(Forward);
        if (shape is EndlessWall { Passages.Count: > 0 } wall && projected is EndlessWall straight)
        {
            double moved = wall.Passages.Zip(straight.Passages, (given, kept) => Forward(given).DistanceTo(kept)).Max();
            if (moved > Millimetre)
            {
                warnings.Add(new(
                    NoticeCodes.ShapeProjected,
                    $"{shape.Name ?? "An endless line"} is taken as straight on the local map, "
                    + $"which moves its passages by up to {Wording.Digits(moved, 2)} m."));
            }
        }

        return projected;
    }

    private Position Forward(Position at) => projection.Forward(system.ToDegrees(at));

    /// <summary>An edge far beyond the data may stray by a share of its own distance, whatever the rim is.</summary>
    private bool IsBent(Mapping.Edge edge, Mapping.Edge image)
    {
        double nearest = HasFarShapes ? image.Middle.DistanceTo(default) - image.Start.DistanceTo(image.End) : 0;
        double offCourse = Mapping.Middle(image.Start, image.End).DistanceTo(image.Middle);
        return offCourse > Math.Max(Millimetre, InputSlack * Math.Max(dataRadius, nearest));
    }

    private bool IsBentBack(Mapping.Edge edge, Mapping.Edge image)
    {
        double radius = Math.Max(dataRadius, edge.Middle.DistanceTo(default));
        double offCourse = Forward(system.Middle(image.Start, image.End)).DistanceTo(edge.Middle);
        return offCourse > Math.Max(Millimetre, OutputSlack * radius);
    }
}
