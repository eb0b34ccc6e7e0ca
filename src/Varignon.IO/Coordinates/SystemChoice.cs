namespace Varignon.IO.Coordinates;

/// <summary>Settles the one coordinate system in which a problem is stated and answered.</summary>
internal static class SystemChoice
{
    /// <summary>Chooses the system, and gives each source its conversion.</summary>
    /// <param name="sources">Everything with coordinates, the demand first.</param>
    /// <param name="asked">The user's choice, if any.</param>
    /// <param name="problemFile">
    /// Whether there is a problem file, in which coordinates are planar unless it says otherwise.
    /// </param>
    /// <param name="warnings">Told of each assumption.</param>
    public static CoordinateSystem Settle(
        List<CoordinateSource> sources, CoordinateSystem? asked, bool problemFile, List<Notice> warnings)
    {
        var system = asked ?? Infer(sources, problemFile, warnings);
        if (system == CoordinateSystem.Planar)
        {
            return system;
        }

        foreach (var source in sources)
        {
            var own = source.Declared.System ?? system;
            if (source.Declared.Implied && asked is not null && source.Misfit(own) is not null)
            {
                own = asked;
            }

            bool isLoneDrawing = source.Declared.Drawing && asked is null && !system.IsFlat;
            if (!Wording.At(source.Name, own.Known).OnGlobe || isLoneDrawing)
            {
                throw new InputException(
                    $"{source.Name} is planar, and the rest is in {system.Description}. Export it in that system, "
                    + "name the grid that it is drawn on with --crs EPSG:n, "
                    + "or use --crs planar if all numbers are planar.");
            }

            if (source.Misfit(own) is var (x, y))
            {
                const string Swapped = "Its latitude is beyond 90, so the axes may be swapped: longitude comes first. ";
                bool mayBeSwapped = own.InDegrees && Math.Abs(x) <= 90 && Math.Abs(y) <= 360;
                throw new InputException(Invariant($"{source.Name}: ({x}, {y}) is no position in {own.Description}. ")
                    + (mayBeSwapped ? Swapped : "")
                    + "If the numbers are projected or from a drawing, use --crs planar, "
                    + "or --crs EPSG:n to name their system.");
            }

            if (asked is null && source.Declared.System is null)
            {
                warnings.Add(new(
                    NoticeCodes.CrsAssumed,
                    $"{source.Name} names no coordinate system and is taken to be in {system.Description}, "
                    + $"like the other input. Use --crs {Short(system)} to confirm that, or --crs planar."));
            }

            const double SameUnit = 1e-5; // A drawing in feet may mean US survey feet, 2e-6 longer.
            double? drawn = source.Declared.Drawing ? Units.Metres(source.Declared.Unit) : null;
            if (drawn is not null && Math.Abs((drawn.Value / system.Metres) - 1) > SameUnit)
            {
                warnings.Add(new(
                    NoticeCodes.UnitAssumed,
                    $"{source.Name} says that it is drawn in {source.Declared.Unit}, "
                    + $"but its numbers are taken as they stand in {system.Description}."));
            }

            if (own != system)
            {
                var neighbours = sources.Where(o => o.Declared == source.Declared).SelectMany(o => o.Positions);
                source.Conversion = new(source.Name, own, system, own.Metres / system.Metres, neighbours);
                WarnOfShift(source.Name, own, system, warnings);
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
        List<CoordinateSource> sources, CoordinateSystem system, string? asked, bool literal, List<Notice> warnings)
    {
        if (system.OnGlobe)
        {
            string native = Units.Name(system.Metres);
            return asked is null || asked == native || (asked, native) == ("ft", "US ft")
                ? native
                : throw new InputException(
                    $"The unit is given as {Wording.Quote(asked)}, but lengths in {system.Description} are in "
                    + $"{native}. Leave the unit out.");
        }

        var measured = sources.FindAll(o => UnitOf(o) is not null);
        string? unit = asked ?? (measured.Count > 0 ? UnitOf(measured[0]) : null);
        foreach (var source in measured.FindAll(o => UnitOf(o) != unit))
        {
            if (!literal && Units.Metres(unit) is { } target && Units.Metres(UnitOf(source)) is { } own)
            {
                var neighbours = sources.Where(o => o.Declared == source.Declared).SelectMany(o => o.Positions);
                source.Conversion = new(source.Name, system, system, own / target, neighbours);
                warnings.Add(new(
                    NoticeCodes.UnitConverted,
                    $"{source.Name} is drawn in {UnitOf(source)}, and is converted to {unit}. "
                    + "Use --crs planar to keep its numbers."));
            }
            else
            {
                warnings.Add(new(
                    NoticeCodes.UnitAssumed,
                    $"{source.Name} says that it is in {UnitOf(source)}, "
                    + $"but its numbers are taken as they stand, as {unit}."));
            }
        }

        if (asked is null && !literal && measured.Count > 0 && sources.Find(o => UnitOf(o) is null) is { } bare)
        {
            warnings.Add(new(
                NoticeCodes.UnitAssumed,
                $"{bare.Name} names no unit and is taken to be in {unit}, like {measured[0].Name}. "
                + "If it is not, give its unit with --unit."));
        }

        return unit;

        static string? UnitOf(CoordinateSource source) => source.Declared.System is { OnGlobe: true, IsFlat: true } grid
            ? Units.Name(grid.Metres)
            : source.Declared.Unit;
    }

    private static string Short(CoordinateSystem system) => system.Code is null ? "its WKT" : system.Name;

    public static void WarnOfShift(string name, CoordinateSystem from, CoordinateSystem to, List<Notice> warnings)
    {
        Datum[] datums = from.Datum?.Name == to.Datum?.Name ? [] : [.. new[] { from.Datum, to.Datum }.OfType<Datum>()];
        double error = datums.Sum(datum => datum.Error);
        var unknown = Array.Find(datums, datum => datum.Shift is null);
        warnings.Add(new(
            NoticeCodes.CrsConverted,
            $"{name} is converted from {from.Description} to {to.Description}." + (unknown is not null
            ? $" The datum {Wording.Quote(unknown.Name)} is not known and is not shifted, "
                + $"so positions may be off by {(unknown.IsModern ? "a few" : "hundreds of")} metres."
            : error > 0 ? $" The change of datum is good to about {Wording.Digits(error, 2)} m." : "")));
    }

    private static CoordinateSystem Infer(List<CoordinateSource> sources, bool problemFile, List<Notice> warnings)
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

        foreach (var source in stating.Where(o => o.Declared.System != CoordinateSystem.Planar))
        {
            var system = source.Declared.System!;
            if (!source.Declared.Implied)
            {
                throw new InputException(
                    $"{source.Name} is in {system.Description}, but {planar.Name} is planar unless told otherwise. "
                    + $"Set crs to {Short(system)} or to planar, in the problem file or with --crs.");
            }

            if (source.Misfit(system) is null)
            {
                warnings.Add(new(
                    NoticeCodes.CrsAssumed,
                    $"{source.Name} is taken as planar, like {planar.Name}. "
                    + $"If both are in {system.Description}, set crs to {system.Name}; if not, to planar."));
            }
        }

        return CoordinateSystem.Planar;
    }
}
