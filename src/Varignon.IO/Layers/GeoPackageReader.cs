using System.Globalization;
using Microsoft.Data.Sqlite;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>Reads one table or view of features from a GeoPackage.</summary>
internal static class GeoPackageReader
{
    private const string Kind = "a GeoPackage";

    /// <summary>A view is a program, and may never end.</summary>
    /// <remarks>It gets this many of SQLite's steps, and more in a large file.</remarks>
    private const long ViewSteps = 20_000_000, ViewStepsPerByte = 100;

    private const int StepsBetweenChecks = 100_000;

    /// <summary>
    /// Works on a copy, with the edits that a GIS still holds in its log, so that the file is not touched.
    /// </summary>
    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        if (!FileKind.IsSqlite(content))
        {
            throw FileKind.Mismatch(name, content, Kind);
        }

        Layer? layer = null;
        Disk.InTemporaryFolder(folder => layer = FileKind.Guard(name, Kind, () => ReadCopyIn(folder)));
        return layer!;

        Layer ReadCopyIn(string folder)
        {
            string copy = Path.Combine(folder, "copy.gpkg");
            byte[] log = query.Beside(".gpkg-wal") ?? [];
            File.WriteAllBytes(copy, content);
            if (log.Length > 0)
            {
                File.WriteAllBytes(copy + "-wal", log);
            }

            using var database = Connect(copy);
            LimitSteps(database, ViewSteps + (ViewStepsPerByte * ((long)content.Length + log.Length)));
            var tables = Tables(database);
            var table = Choose(name, tables, warnings, query);
            string layerName = tables.Count > 1 ? $"{name}:{table.Name}" : name;
            try
            {
                return ReadTable(layerName, database, table, warnings);
            }
            catch (SqliteException fault) when (table.IsView)
            {
                bool stopped = fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_INTERRUPT;
                string cause = stopped ? "it takes too long" : fault.Message;
                throw new InputException(
                    $"{layerName} is a view that cannot be run ({Wording.Printable(cause.TrimEnd('.'))}). "
                    + "Export it as a layer of its own.",
                    fault);
            }
        }
    }

    public static SqliteConnection Connect(string path)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false };
        var database = new SqliteConnection(settings.ToString());
        database.Open();
        return database;
    }

    public static string Quote(string identifier) =>
        $"\"{identifier.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static void LimitSteps(SqliteConnection database, long steps)
    {
        SQLitePCL.raw.sqlite3_progress_handler(database.Handle, StepsBetweenChecks, ShouldStop, null);

        int ShouldStop(object state) => (steps -= StepsBetweenChecks) < 0 ? 1 : 0;
    }

    private static Table Choose(string name, List<Table> tables, List<Notice> warnings, LayerQuery query)
    {
        var likely = tables.FindAll(table => query.Purpose switch
        {
            Purpose.Points => table.HasPoints,
            Purpose.Barriers => !table.HasPoints,
            Purpose.Crossings or Purpose.Roads => table.HasLines,
            _ => !table.HasPoints && !table.HasLines,
        });
        if (likely.Exists(table => !table.IsView))
        {
            likely.RemoveAll(table => table.IsView);
        }

        string chosen = query.Choose(name, "layer", Names(tables), Names(likely), warnings);
        return tables.Find(table => table.Name == chosen)!;

        static List<string> Names(List<Table> some) => some.ConvertAll(table => table.Name);
    }

    private static FeatureLayer ReadTable(string name, SqliteConnection database, Table table, List<Notice> warnings)
    {
        using var select = new SqliteCommand($"SELECT * FROM {Quote(table.Name)}", database);
        using var rows = select.ExecuteReader();
        int geometryField = rows.GetOrdinal(table.GeometryColumn);
        int keyField = table.KeyColumn is null ? -1 : rows.GetOrdinal(table.KeyColumn);
        var columns = new ColumnNames();
        var valueFields = Enumerable.Range(0, rows.FieldCount).Where(field => field != geometryField)
            .Select(field => (Field: field, Column: columns.Include(rows.GetName(field)))).ToList();
        var builder = new GeometryBuilder();
        var decoder = new WellKnownBinary(builder);
        List<Feature> features = [];
        while (rows.Read())
        {
            string place = Invariant($"feature {(keyField < 0 ? features.Count + 1 : rows.GetValue(keyField))}");
            var geometry = rows.GetValue(geometryField) is byte[] blob
                ? Wording.At($"{name}, {place}", () => decoder.Read(WithoutHeader(blob)))
                : null;
            builder.EndFeature(() => place);
            var feature = new Feature(place, geometry);
            foreach (var (field, column) in valueFields)
            {
                object value = rows.GetValue(field);
                feature.Values[column] = value is byte[]? null : Convert.ToString(value, CultureInfo.InvariantCulture);
            }

            features.Add(feature);
        }

        builder.Report(name, warnings);
        if (decoder.CurveCount > 0)
        {
            warnings.Add(Chords.Warning(name, decoder.CurveCount));
        }

        return new(name, Wording.At(name, () => SystemOf(table)), columns, features);
    }

    /// <summary>The well-known binary follows eight bytes and an envelope, whose size the flags give.</summary>
    private static ReadOnlyMemory<byte> WithoutHeader(byte[] blob)
    {
        if (blob is not [(byte)'G', (byte)'P', _, var flags, ..])
        {
            throw new InputException("the geometry is not in a GeoPackage's form. Export the layer again.");
        }

        int envelopeNumbers = ((flags >> 1) & 7) switch { 0 => 0, 1 => 4, 4 => 8, _ => 6 };
        return blob.AsMemory(Math.Min(blob.Length, 8 + (envelopeNumbers * sizeof(double))));
    }

    private static DeclaredSystem SystemOf(Table table)
    {
        var coded = table.Code is null ? null : CoordinateSystem.Named(table.Code);
        bool defined = table.Wkt.Contains('[', StringComparison.Ordinal);
        var system = coded is not { OnGlobe: true } && defined ? CoordinateSystem.Named(table.Wkt) : coded;
        return system is null || system == CoordinateSystem.Planar ? DeclaredSystem.None : new(system);
    }

    private static List<Table> Tables(SqliteConnection database)
    {
        using var select = new SqliteCommand(
            """
            SELECT g.table_name, m.type = 'view', g.column_name, upper(g.geometry_type_name),
                iif(m.type = 'table', (SELECT name FROM pragma_table_info(m.name) WHERE pk = 1), NULL),
                iif(upper(s.organization) = 'EPSG', 'EPSG:' || s.organization_coordsys_id, NULL),
                iif(g.srs_id > 0, ifnull(s.definition, ''), '')
            FROM gpkg_geometry_columns g
            JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type IN ('table', 'view')
            LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id)
            ORDER BY 1
            """,
            database);
        using var rows = select.ExecuteReader();
        List<Table> tables = [];
        while (rows.Read())
        {
            tables.Add(new(
                Name: rows.GetString(0),
                IsView: rows.GetBoolean(1),
                GeometryColumn: rows.GetString(2),
                GeometryType: rows.GetString(3),
                KeyColumn: rows.GetValue(4) as string,
                Code: rows.GetValue(5) as string,
                Wkt: rows.GetString(6)));
        }

        return tables;
    }

    private sealed record Table(
        string Name,
        bool IsView,
        string GeometryColumn,
        string GeometryType,
        string? KeyColumn,
        string? Code,
        string Wkt)
    {
        public bool HasPoints => GeometryType is "POINT" or "MULTIPOINT";

        public bool HasLines =>
            GeometryType.EndsWith("STRING", StringComparison.Ordinal)
            || GeometryType.EndsWith("CURVE", StringComparison.Ordinal);
    }
}
