using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Links;

/// <summary>Draws tens of barriers, and roads that wind and branch among them and through them, in pieces.</summary>
internal sealed class RoadMapDraw(Random random, bool onGrid)
{
    private const int Size = 100, Barriers = 26, Points = 30;
    private readonly List<Vec> junctions = [];

    /// <summary>A problem with about so many road vertices. The model gives metrics, weights and objective.</summary>
    public Problem Like(Problem model, int vertices)
    {
        Shape[] barriers = [.. Enumerable.Range(0, Barriers).Select(_ => Barrier())];
        Shape[] discs = [.. model.Barriers.OfType<Circle>().Select(disc => new Circle(Anywhere(), 3 * disc.Radius))];
        Shape[] river = Chance(0.3) ? [new EndlessWall(new(0, Size / 2), new(4, 1 + (Size / 2)), [])] : [];
        double oneWayShare = Chance(0.5) ? 0.3 : 0, fastest = Chance(0.5) ? 0.05 : 0.3;
        List<Link> roads = [];
        while (junctions.Count < vertices)
        {
            double pace = Chance(0.1) ? 2 : fastest * random.Next(1, 4);
            roads.Add(new(Road(), pace, oneWay: Chance(oneWayShare)));
        }

        Link Ferry() => new(LinkDraw.Line(Jittered(), Jittered()), fastest, random.Next(9), Chance(oneWayShare));
        Problem problem = new(model.Demand)
        {
            Objective = model.Objective,
            Metric = model.Metric,
            Barriers = [.. barriers, .. discs, .. river],
            Roads = roads,
            Crossings = [.. Enumerable.Range(0, random.Next(4)).Select(_ => Ferry())],
        };
        Vec[] places = [.. Enumerable.Range(0, 2 * Points).Select(_ => Chance(0.2) ? Junction() : Anywhere())];
        return LinkDraw.WithDemandAt(problem, places, Points);
    }

    private bool Chance(double p) => random.NextDouble() < p;

    private Vec Placed(Vec at) => onGrid ? new(Math.Round(at.X), Math.Round(at.Y)) : at;

    private Vec Jittered() => new(Size * random.NextDouble(), Size * random.NextDouble());

    private Vec Anywhere() => Placed(Jittered());

    private Vec Junction() => junctions[random.Next(junctions.Count)];

    private Outline Barrier()
    {
        Vec at = Anywhere(), along = Vec.Degrees(onGrid ? 90 * random.Next(4) : 360 * random.NextDouble());
        Vec side = along * random.Next(2, 14), up = along.Left * random.Next(2, 9);
        Vec[] corners = Chance(0.5) ? [at, at + side, at + up] : [at, at + side, at + side + up, at + up];
        return Chance(0.25)
            ? new(LinkDraw.Line(at - side, at + side, at + up))
            : new(new Polygon(new LinearRing(LinkDraw.Line([.. corners, at]).Coordinates)));
    }

    private LineString Road()
    {
        List<Vec> path = [junctions.Count > 0 && Chance(0.75) ? Junction() : Anywhere()];
        double heading = 360 * random.NextDouble();
        for (int steps = random.Next(5, 45); steps > 0; steps--)
        {
            Vec inwards = new Vec(Size / 2, Size / 2) - path[^1];
            heading = inwards.Length > 0.6 * Size ? double.RadiansToDegrees(inwards.Angle) : heading;
            heading += 70 * (random.NextDouble() - 0.5);
            path.Add(Placed(path[^1] + (Vec.Degrees(heading) * (1.5 + (2 * random.NextDouble())))));
        }

        if (junctions.Count > 0 && Chance(0.5))
        {
            path.Add(junctions.MinBy(path[^1].To));
        }

        junctions.AddRange(path);
        return LinkDraw.Line(path);
    }
}
