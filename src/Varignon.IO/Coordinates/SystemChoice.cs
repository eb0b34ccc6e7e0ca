namespace Varignon.IO.Coordinates;

/// <summary>Some positions from one source, and what that says about them.</summary>
/// <param name="name">What messages call the source.</param>
/// <param name="claim">What it says.</param>
/// <param name="positions">Its positions.</param>
internal sealed class Origin(string name, Claim claim, IEnumerable<Position> positions)
{
    public string Name { get; } = name;

    public Claim Claim { get; } = claim;

    /// <summary>Takes its positions to the problem's system; null if they are in it already.</summary>
    public Func<Position, Position>? Conversion { get; set; }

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

/// <summary>Settles the one coordinate system in which a problem is stated and answered.</summary>
internal static class SystemChoice
{
    /// <summary>Chooses the system, and gives each origin its conversion.</summary>
    /// <param name="origins">Everything with coordinates, the demand first.</param>
    /// <param name="asked">The user's choice, if any.</param>
    /// <param name="problemFile">Whether there is a problem file, in which coordinates are planar unless it says otherwise.</param>
    /// <param name="warnings">Told of each assumption.</param>
    public static CoordinateSystem Settle(List<Origin> origins, CoordinateSystem? asked, bool problemFile, List<string> warnings)
    {
        var system = asked ?? Infer(origins, problemFile, warnings);
        if (system == CoordinateSystem.Planar)
        {
            return system;
        }

        foreach (var origin in origins)
        {
            var own = origin.Claim.System ?? system;
            if (origin.Claim.Implied && asked is not null && origin.Misfit(own) is not null)
            {
                own = asked;
            }

            if (!Wording.At(origin.Name, own.Known).OnGlobe)
            {
                throw new InputException($"{origin.Name} is planar, and the rest is in {system.Description}. Export it in that system, or use --crs planar if all numbers are planar.");
            }

            if (origin.Misfit(own) is var (x, y))
            {
                throw new InputException(Invariant($"{origin.Name}: ({x}, {y}) is no position in {own.Description}. ")
                    + "If the numbers are projected or from a drawing, use --crs planar; otherwise check that the eastward coordinate comes first.");
            }

            if (asked is null && origin.Claim.System is null)
            {
                warnings.Add($"{origin.Name} names no coordinate system and is taken to be in {system.Description}, like the other input. Use --crs {system.Name} to confirm that, or --crs planar.");
            }

            origin.Conversion = own == system ? null : at => system.FromDegrees(own.ToDegrees(at));
        }

        return system;
    }

    private static CoordinateSystem Infer(List<Origin> origins, bool problemFile, List<string> warnings)
    {
        var stating = origins.FindAll(o => o.Claim.System is not null);
        if (stating.Count == 0)
        {
            return CoordinateSystem.Planar;
        }

        var planar = origins.Find(o => o.Claim.System == CoordinateSystem.Planar
            || (problemFile && (o.Claim.System is null || (o.Claim.Implied && o.Misfit(o.Claim.System) is not null))));
        if (planar is null)
        {
            return Wording.At(stating[0].Name, stating[0].Claim.System!.Known);
        }

        foreach (var origin in stating.Where(o => o.Claim.System != CoordinateSystem.Planar))
        {
            var system = origin.Claim.System!;
            if (!origin.Claim.Implied)
            {
                throw new InputException($"{origin.Name} is in {system.Description}, but {planar.Name} is planar unless told otherwise. "
                    + $"Set crs to {system.Name} or to planar, in the problem file or with --crs.");
            }

            if (origin.Misfit(system) is null)
            {
                warnings.Add($"{origin.Name} is taken as planar, like {planar.Name}. If both are in {system.Description}, set crs to {system.Name}; if not, to planar.");
            }
        }

        return CoordinateSystem.Planar;
    }
}
