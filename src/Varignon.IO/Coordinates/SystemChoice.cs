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

/// <summary>Settles the one coordinate system in which a problem is stated and answered.</summary>
internal static class SystemChoice
{
    /// <summary>Chooses the system, and gives each origin its conversion.</summary>
    /// <param name="sources">Everything with coordinates, the demand first.</param>
    /// <param name="asked">The user's choice, if any.</param>
    /// <param name="problemFile">
    /// Whether there is a problem file, in which coordinates are planar unless it says otherwise.
    /// </param>
    /// <param name="warnings">Told of each assumption.</param>
    public static CoordinateSystem Settle(
        List<CoordinateSource> sources, CoordinateSystem? asked, bool problemFile, List<string> warnings)
    {
        var system = asked ?? Infer(sources, problemFile, warnings);
        if (system == CoordinateSystem.Planar)
        {
            return system;
        }

        foreach (var origin in sources)
        {
            var own = origin.Declared.System ?? system;
            if (origin.Declared.Implied && asked is not null && origin.Misfit(own) is not null)
            {
                own = asked;
            }

            bool isLoneDrawing = origin.Declared.Drawing && asked is null && !system.IsFlat;
            if (!Wording.At(origin.Name, own.Known).OnGlobe || isLoneDrawing)
            {
                throw new InputException(
                    $"{origin.Name} is planar, and the rest is in {system.Description}. Export it in that system, "
                    + "name the grid that it is drawn on with --crs EPSG:n, "
                    + "or use --crs planar if all numbers are planar.");
            }

            if (origin.Misfit(own) is var (x, y))
            {
                bool mayBeSwapped = own.InDegrees && Math.Abs(x) <= 90 && Math.Abs(y) <= 360;
                throw new InputException(Invariant($"{origin.Name}: ({x}, {y}) is no position in {own.Description}. ")
                    + (mayBeSwapped ? "Its latitude is beyond 90, so the axes may be swapped: longitude comes "
                    + "first. " : "")
                    + "If the numbers are projected or from a drawing, use --crs planar, "
                    + "or --crs EPSG:n to name their system.");
            }

            if (asked is null && origin.Declared.System is null)
            {
                warnings.Add($"{origin.Name} names no coordinate system and is taken to be in {system.Description}, "
                    + $"like the other input. Use --crs {Short(system)} to confirm that, or --crs planar.");
            }

            const double SameUnit = 1e-5; // A drawing in feet may mean US survey feet, 2e-6 longer.
            double? drawn = origin.Declared.Drawing ? Units.Metres(origin.Declared.Unit) : null;
            if (drawn is not null && Math.Abs((drawn.Value / system.Metres) - 1) > SameUnit)
            {
                warnings.Add($"{origin.Name} says that it is drawn in {origin.Declared.Unit}, "
                    + $"but its numbers are taken as they stand in {system.Description}.");
            }

            if (own != system)
            {
                var neighbours = sources.Where(o => o.Declared == origin.Declared).SelectMany(o => o.Positions);
                origin.Conversion = new(origin.Name, own, system, own.Metres / system.Metres, neighbours);
                WarnOfShift(origin.Name, own, system, warnings);
            }
        }

        return system;
    }

    /// <summary>
    /// The unit of a flat problem: that of its grid, or else the one asked for, or else the first drawing's. Drawings
    /// in another are scaled to it.
    /// </summary>
    /// <param name="sources">Everything with coordinates.</param>
    /// <param name="system">The system that was settled.</param>
    /// <param name="asked">The unit that the user names, if any.</param>
    /// <param name="literal">Whether the user said planar, so that no number may change.</param>
    /// <param name="warnings">Told of each assumption.</param>
    public static string? SettleUnit(
        List<CoordinateSource> sources, CoordinateSystem system, string? asked, bool literal, List<string> warnings)
    {
        if (system.OnGlobe)
        {
            string own = Units.Name(system.Metres);
            return asked is null || asked == own || (asked, own) == ("ft", "US ft")
                ? own
                : throw new InputException(
                    $"The unit is given as {Wording.Quote(asked)}, but lengths in {system.Description} are in {own}. "
                    + "Leave the unit out.");
        }

        var measured = sources.FindAll(o => UnitOf(o) is not null);
        string? unit = asked ?? (measured.Count > 0 ? UnitOf(measured[0]) : null);
        foreach (var origin in measured.FindAll(o => UnitOf(o) != unit))
        {
            if (!literal && Units.Metres(unit) is { } target && Units.Metres(UnitOf(origin)) is { } source)
            {
                var neighbours = sources.Where(o => o.Declared == origin.Declared).SelectMany(o => o.Positions);
                origin.Conversion = new(origin.Name, system, system, source / target, neighbours);
                warnings.Add($"{origin.Name} is drawn in {UnitOf(origin)}, and is converted to {unit}. "
                    + "Use --crs planar to keep its numbers.");
            }
            else
            {
                warnings.Add($"{origin.Name} says that it is in {UnitOf(origin)}, "
                    + $"but its numbers are taken as they stand, as {unit}.");
            }
        }

        if (asked is null && !literal && measured.Count > 0 && sources.Find(o => UnitOf(o) is null) is { } bare)
        {
            warnings.Add($"{bare.Name} names no unit and is taken to be in {unit}, like {measured[0].Name}. "
                + "If it is not, give its unit with --unit.");
        }

        return unit;

        static string? UnitOf(CoordinateSource origin) => origin.Declared.System is { OnGlobe: true, IsFlat: true } grid
            ? Units.Name(grid.Metres)
            : origin.Declared.Unit;
    }

    private static string Short(CoordinateSystem system) => system.Code is null ? "its WKT" : system.Name;

    public static void WarnOfShift(string name, CoordinateSystem from, CoordinateSystem to, List<string> warnings)
    {
        Datum[] datums = from.Datum?.Name == to.Datum?.Name ? [] : [.. new[] { from.Datum, to.Datum }.OfType<Datum>()];
        double error = datums.Sum(datum => datum.Error);
        var unknown = Array.Find(datums, datum => datum.Shift is null);
        warnings.Add($"{name} is converted from {from.Description} to {to.Description}." + (unknown is not null
            ? $" The datum {Wording.Quote(unknown.Name)} is not known and is not shifted, "
                + "so positions may be off by hundreds of metres."
            : error > 0 ? $" The change of datum is good to about {Wording.Digits(error, 2)} m." : ""));
    }

    private static CoordinateSystem Infer(List<CoordinateSource> sources, bool problemFile, List<string> warnings)
    {
        var stating = sources.FindAll(o => o.Declared.System is not null);
        if (stating.Count == 0)
        {
            return CoordinateSystem.Planar;
        }

        var planar = sources.Find(o => o.Declared.System == CoordinateSystem.Planar
            || (problemFile && o.Declared.System is null)
            || (problemFile && o.Declared is { Implied: true, System: { } implied } && o.Misfit(implied) is not null));
        if (planar is null)
        {
            return Wording.At(stating[0].Name, stating[0].Declared.System!.Known);
        }

        foreach (var origin in stating.Where(o => o.Declared.System != CoordinateSystem.Planar))
        {
            var system = origin.Declared.System!;
            if (!origin.Declared.Implied)
            {
                throw new InputException(
                    $"{origin.Name} is in {system.Description}, but {planar.Name} is planar unless told otherwise. "
                    + $"Set crs to {Short(system)} or to planar, in the problem file or with --crs.");
            }

            if (origin.Misfit(system) is null)
            {
                warnings.Add($"{origin.Name} is taken as planar, like {planar.Name}. "
                    + $"If both are in {system.Description}, set crs to {system.Name}; if not, to planar.");
            }
        }

        return CoordinateSystem.Planar;
    }
}
