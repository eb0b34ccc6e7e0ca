using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Coordinates;

/// <summary>The flat map on which a problem from the globe is solved, and the way to it and back.</summary>
internal sealed class WorkingProjection
{
    /// <summary>How far an edge may stray from its true course, as a share of <see cref="reach"/>: in what is solved, and in what is only drawn.</summary>
    private const double InputSlack = 1e-5, OutputSlack = 1e-4;

    private readonly CoordinateSystem system;
    private readonly LocalProjection projection;
    private readonly double reach, turn;

    /// <summary>Centers the map on the demand, so that neither the command nor the other layers change it.</summary>
    public WorkingProjection(CoordinateSystem system, Problem problem)
    {
        this.system = system;
        turn = system.Turn;
        projection = LocalProjection.Around(problem.Demand.Select(d => system.ToDegrees(d.At)));
        foreach (var at in problem.Demand.Select(d => d.At).Concat(problem.Existing))
        {
            reach = Math.Max(reach, ToPlane(at).DistanceTo(default));
        }

        foreach (var shape in Shapes(problem))
        {
            double farthest = Wording.At(shape.Name ?? "A shape", () => shape.Positions().Select(p => ToPlane(p).DistanceTo(default)).DefaultIfEmpty().Max());
            reach = Math.Max(reach, Math.Min(LocalProjection.MaximumReach, farthest + (shape is Circle circle ? circle.Radius : 0)));
        }
    }

    /// <summary>Longitude and latitude of the origin.</summary>
    public Position Center => projection.Center;

    /// <summary>The largest relative error of a length within the data's extent.</summary>
    public double ScaleError => LocalProjection.ScaleError(reach);

    public Position ToPlane(Position at)
    {
        if (!system.Holds(at))
        {
            throw new InputException(Invariant($"({at.X}, {at.Y}) is no position in {system.Description}. Give the eastward coordinate first, in the system of the input."));
        }

        var metres = Forward(at);
        return metres.DistanceTo(default) <= LocalProjection.MaximumReach
            ? metres
            : throw new InputException(Invariant($"({at.X}, {at.Y}) is more than 10,000 km from the middle of the demand, too far for one flat map. ")
                + "Clip the data to the region in question or, if the numbers are not on the globe, use --crs planar.");
    }

    public Position FromPlane(Position at) => system.FromDegrees(projection.Inverse(at));

    /// <summary>The problem in metres. Radii, clearances and the facility's shape are in metres already.</summary>
    public Problem ToPlane(Problem problem, List<string> warnings)
    {
        warnings.Add($"Solved in metres on a local map projection, whose scale error within the data is at most {Wording.Percent(ScaleError)}."
            + (ScaleError > 0.02 ? " The area is too wide for one flat map to be accurate: clip the data to the region in question." : ""));
        Junctions? junctions = null;
        return problem with
        {
            Demand = [.. problem.Demand.Select(d => d.MovedTo(Forward(d.At)))],
            Existing = [.. problem.Existing.Select(Forward)],
            Barriers = [.. problem.Barriers.Select(Project)],
            Enclosure = [.. problem.Enclosure.Select(Project)],
            Forbidden = [.. problem.Forbidden.Select(Project)],
            Within = [.. problem.Within.Select(Project)],
            Unit = "m",
        };

        Shape Project(Shape shape)
        {
            if (shape is Outline outline)
            {
                junctions ??= new(Shapes(problem).SelectMany(s => s.Positions()).Concat(problem.Demand.Select(d => d.At)).Concat(problem.Existing));
                return new Outline(outline.Geometry.MapPaths(path => Mapping.Follow(junctions.Insert(path), Forward, system.Middle, (_, image) => Bent(image, InputSlack))), shape.Name);
            }

            var projected = shape.Map(Forward);
            if (shape is EndlessWall { Passages.Count: > 0 } wall && wall.Passages.Zip(((EndlessWall)projected).Passages, (a, b) => Forward(a).DistanceTo(b)).Max() is > 1e-3 and var moved)
            {
                warnings.Add($"{shape.Name ?? "An endless line"} is taken as straight on the local map, which moves its passages by up to {Wording.Digits(moved, 2)} m.");
            }

            return projected;
        }
    }

    /// <summary>A geometry in the user's coordinates, with corners added where straight edges come out curved.</summary>
    public NtsGeometry FromPlane(NtsGeometry geometry) => geometry.MapPaths(path =>
    {
        var image = Mapping.Follow(Array.ConvertAll(path, Mapping.ToPosition), FromPlane, Mapping.Middle, (edge, back) =>
            Forward(system.Middle(back.Start, back.End)).DistanceTo(edge.Middle) > Tolerance(OutputSlack));

        // Longitudes run on past 180 instead of jumping, which a map would draw as a line round the world. A route's end, the site, stays put.
        for (int k = image.Length - 2; k >= 0; k--)
        {
            image[k].X -= turn * Math.Round((image[k].X - image[k + 1].X) / turn);
        }

        // A ring around a pole has now gone one full turn, and is closed over the pole.
        if (path.Length > 3 && path[0].Equals2D(path[^1]) && !image[0].Equals2D(image[^1]))
        {
            double pole = system.FromDegrees(new(0, Math.CopySign(90, Center.Y))).Y;
            return [.. image, new Coordinate(image[^1].X, pole), new Coordinate(image[0].X, pole), image[0].Copy()];
        }

        return image;
    });

    private static IEnumerable<Shape> Shapes(Problem problem) => problem.Barriers.Concat(problem.Enclosure).Concat(problem.Forbidden).Concat(problem.Within);

    private Position Forward(Position at) => projection.Forward(system.ToDegrees(at));

    private double Tolerance(double slack) => Math.Max(1e-3, slack * reach);

    private bool Bent(Mapping.Edge image, double slack) => Mapping.Middle(image.Start, image.End).DistanceTo(image.Middle) > Tolerance(slack);
}
