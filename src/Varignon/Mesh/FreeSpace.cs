using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Mesh;

/// <summary>The triangulated plane: which triangles are free, and how they hang together.</summary>
internal sealed class FreeSpace
{
    private readonly EdgeLabel[] cover;
    private readonly LinkedRegions? linked;

    public FreeSpace(MapShapes map, Frame frame, bool exactCircles, Workers workers)
    {
        Shapes = map;
        Frame = frame;
        PslgBuilder pslg = new(map, frame, exactCircles);
        pslg.Lines.Node(frame.Snap, workers);
        Mesh = new(pslg.Lines, frame.Bounds, SteinerPoints.For(pslg.Lines, frame, map.Links), workers.Abort);
        if (map.Enclosure.Circles.Count > 0 && map.Enclosure.Circles.Count + map.Enclosure.Parts.Count > 1)
        {
            // A circle's many sides, left inside another part of the enclosure, would split every passing beam.
            pslg.Lines.Replace(Mesh.WithEnclosuresJoined());
            Mesh = new(pslg.Lines, frame.Bounds, SteinerPoints.For(pslg.Lines, frame, map.Links), workers.Abort);
        }

        cover = Mesh.CountCover();
        Across = new int[3 * Mesh.Count];
        for (int edge = 0; edge < Across.Length; edge++)
        {
            int twin = Mesh.Twin[edge];
            bool canCross = twin >= 0 && IsFree(edge / 3) && IsFree(twin / 3) && Mesh.LabelOf(edge).Wall == 0;
            Across[edge] = canCross ? twin : -1;
        }

        WedgeOf = new int[Across.Length];
        Wedges = FindWedges();
        BeamSteps = new BeamStep[Across.Length];
        for (int edge = 0; edge < Across.Length; edge++)
        {
            int back = Previous(edge);
            BeamSteps[edge] = new(Mesh.Start(back), Mesh.Corner[back], WedgeOf[back], Across[Next(edge)], Across[back]);
        }

        foreach (var (at, wall) in pslg.Passages)
        {
            OpenPassage(Mesh.VertexOf(pslg.Lines.Number(at)), wall);
        }

        Region = FindRegions();
        Locator = new(this);
        Circles = new(this, pslg.Rings, exactCircles);
        Links = new(this, map.Links);
        Notices = [.. map.Notices, .. pslg.Notices, .. Links.Notices];
        if (!Links.IsEmpty)
        {
            linked = new(Region, RegionCount, Links);
            Region = Array.ConvertAll(Region, region => region < 0 ? region : linked.NumberOf[region]);
            RegionCount = linked.Count;
        }
    }

    public MapShapes Shapes { get; }

    public Frame Frame { get; }

    public Triangulation Mesh { get; }

    public Locator Locator { get; }

    public CircleBarriers Circles { get; }

    public LinkNetwork Links { get; }

    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>For each half-edge: its twin if travel may cross it, otherwise −1.</summary>
    public int[] Across { get; }

    /// <summary>For each half-edge of a free triangle: the wedge at its start.</summary>
    public int[] WedgeOf { get; }

    public Wedge[] Wedges { get; }

    public BeamStep[] BeamSteps { get; }

    /// <summary>The pairs of wedges that a passage joins.</summary>
    public List<(int, int)> Passages { get; } = [];

    /// <summary>For each triangle: its region, within which all travel is possible; −1 in a barrier.</summary>
    public int[] Region { get; }

    public int RegionCount { get; private set; }

    /// <summary>Whether a trip can start in one region and end in another: the same, or by one-way links.</summary>
    public bool Leads(int from, int to) => from == to || linked?.Leads(from, to) == true;

    /// <summary>The regions in which a trip can end that starts at a place, its own first.</summary>
    public IEnumerable<int> RegionsReached(LocatedPoint place) =>
        [Region[place.Triangle], .. linked?.Downstream(Region[place.Triangle]) ?? []];

    public bool IsFree(int triangle) =>
        cover[triangle].Barrier <= 0 && (cover[triangle].Enclosure > 0 || !Shapes.Enclosure.IsGiven);

    /// <summary>Whether a forbidden polygon covers the triangle.</summary>
    public bool IsForbidden(int triangle) => cover[triangle].Forbidden > 0;

    /// <summary>Whether an allowed polygon covers the triangle, or no allowed regions are given.</summary>
    public bool IsWithin(int triangle) => cover[triangle].Within > 0 || !Shapes.Within.IsGiven;

    /// <summary>Whether a wedge is wider than half a turn.</summary>
    public bool IsReflex(in Wedge w) =>
        w.First >= 0 && (w.First == w.Last || Predicates.Side(w.At, Mesh.Points[w.First], Mesh.Points[w.Last]) < 0);

    /// <summary>Whether the line from a point to a wedge's vertex has the barrier on one side only.</summary>
    /// <remarks>
    /// Among exact circles, visibility is decided within the snap and the narrowest beams are not followed.
    /// A vertex that rounding has put just off a straight edge then relays no path.
    /// So the line past it must count as a tangent too.
    /// </remarks>
    public bool IsTangent(in Wedge w, Vec from)
    {
        Vec first = Mesh.Points[w.First], last = Mesh.Points[w.Last];
        return Predicates.Side(w.At, first, from) * Predicates.Side(w.At, last, from) >= 0
            || (Circles.IsExact && (AreNearlyCollinear(w.At, first, from) || AreNearlyCollinear(w.At, last, from)));
    }

    private bool AreNearlyCollinear(Vec apex, Vec a, Vec b) =>
        Math.Abs((a - apex).Cross(b - apex))
            <= Tolerances.CoincidenceInSnaps * Frame.Snap * Math.Max(apex.DistanceTo(a), apex.DistanceTo(b));

    private Wedge[] FindWedges()
    {
        List<Wedge> wedges = new(Mesh.Points.Length);
        List<int> around = [];
        Array.Fill(WedgeOf, -1);
        for (int vertex = 0; vertex < Mesh.Points.Length; vertex++)
        {
            Mesh.Around(vertex, around);
            bool open = true;
            foreach (int edge in around)
            {
                open &= Across[edge] >= 0;
            }

            foreach (int first in around)
            {
                if (IsFree(first / 3) && WedgeOf[first] < 0 && (open || Across[first] < 0))
                {
                    int last = first;
                    for (int edge = first; edge >= 0 && WedgeOf[edge] < 0; edge = Across[Previous(edge)])
                    {
                        WedgeOf[edge] = wedges.Count;
                        last = edge;
                    }

                    int firstVertex = open ? -1 : Mesh.Corner[Next(first)];
                    wedges.Add(new(Mesh.Points[vertex], first, firstVertex, Mesh.Corner[Previous(last)]));
                }
            }
        }

        return [.. wedges];
    }

    private void OpenPassage(int vertex, int wall)
    {
        foreach (int edge in Mesh.Around(vertex, []))
        {
            int twin = Mesh.Twin[edge];
            if (twin >= 0 && Mesh.LabelOf(edge).Wall == wall && IsFree(edge / 3) && IsFree(twin / 3))
            {
                Passages.Add((WedgeOf[edge], WedgeOf[Next(twin)]));
            }
        }
    }

    private int[] FindRegions()
    {
        var region = new int[Mesh.Count];
        Array.Fill(region, -1);
        Dictionary<int, List<int>> beyondPassages = [];
        foreach (var (a, b) in Passages)
        {
            int near = Wedges[a].Edge / 3, far = Wedges[b].Edge / 3;
            beyondPassages[near] = [.. beyondPassages.GetValueOrDefault(near, []), far];
            beyondPassages[far] = [.. beyondPassages.GetValueOrDefault(far, []), near];
        }

        Stack<int> open = new();
        for (int seed = 0; seed < region.Length; seed++)
        {
            if (region[seed] >= 0 || !IsFree(seed))
            {
                continue;
            }

            AddToRegion(seed);
            while (open.TryPop(out int triangle))
            {
                for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
                {
                    AddToRegion(Across[edge] < 0 ? triangle : Across[edge] / 3);
                }

                beyondPassages.GetValueOrDefault(triangle)?.ForEach(AddToRegion);
            }

            RegionCount++;
        }

        return region;

        void AddToRegion(int triangle)
        {
            if (region[triangle] < 0)
            {
                region[triangle] = RegionCount;
                open.Push(triangle);
            }
        }
    }
}
