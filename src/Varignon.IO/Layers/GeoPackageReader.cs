using System.Globalization;
using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>Reads one table of features from a GeoPackage.</summary>
internal static class GeoPackageReader
{
    /// <summary>Works on a copy, with the edits that a GIS still holds in its log, so that nothing is locked or written beside the user's file.</summary>
    public static Layer Read(string name, byte[] content, List<string> warnings, Request request)
    {
        if (!FileKind.IsSqlite(content))
        {
            throw FileKind.Mismatch(name, content, "a GeoPackage");
        }

        Layer? layer = null;
        Disk.InTemporaryFolder(folder => layer = FileKind.Guard(name, "a GeoPackage", () =>
        {
            string copy = Path.Combine(folder, "copy.gpkg");
            File.WriteAllBytes(copy, content);
            if (request.Beside(".gpkg-wal") is { } log)
            {
                File.WriteAllBytes(copy + "-wal", log);
            }

            using var database = Connect(copy);
            return ReadTable(name, database, warnings, request);
        }));
        return layer!;
    }

    public static SqliteConnection Connect(string path)
    {
        var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        database.Open();
        return database;
    }

    public static string Quote(string identifier) => $"\"{identifier.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static FeatureLayer ReadTable(string name, SqliteConnection database, List<string> warnings, Request request)
    {
        var tables = Tables(database);
        var likely = tables.FindAll(t => request.Purpose switch
        {
            Purpose.Points => t.Kind.EndsWith("POINT", StringComparison.Ordinal),
            Purpose.Barriers => !t.Kind.EndsWith("POINT", StringComparison.Ordinal),
            _ => !t.Kind.EndsWith("POINT", StringComparison.Ordinal) && !t.Kind.EndsWith("LINESTRING", StringComparison.Ordinal),
        });
        string chosen = request.Choose(name, "layer", tables.ConvertAll(t => t.Name), likely.ConvertAll(t => t.Name), warnings);
        var table = tables.Find(t => t.Name == chosen)!;
        name = tables.Count > 1 ? $"{name}:{chosen}" : name;

        using var select = new SqliteCommand($"SELECT rowid, {Quote(table.Column)}, * FROM {Quote(chosen)}", database);
        using var rows = select.ExecuteReader();
        int[] fields = [.. Enumerable.Range(2, rows.FieldCount - 2).Where(k => !rows.GetName(k).Equals(table.Column, StringComparison.OrdinalIgnoreCase))];
        var decoder = new GeoPackageGeoReader { RepairRings = true };
        List<Feature> features = [];
        while (rows.Read())
        {
            string place = Invariant($"feature {rows.GetInt64(0)}");
            var geometry = rows.GetValue(1) is byte[] blob ? decoder.Read(WellKnownBinary.Checked(blob, $"{name}, {place}")) : null;
            features.Add(new(place, geometry, [.. fields.Select(k => rows.GetValue(k) is not byte[] and var value ? Convert.ToString(value, CultureInfo.InvariantCulture) : null)]));
        }

        return new(name, Wording.At(name, () => ClaimOf(table)), [.. fields.Select(rows.GetName)], features);
    }

    private static Claim ClaimOf(Table table)
    {
        var coded = table.Code is null ? null : CoordinateSystem.Named(table.Code);
        var system = coded is not { OnGlobe: true } && table.Wkt.Contains('[', StringComparison.Ordinal) ? CoordinateSystem.Named(table.Wkt) : coded;
        return system is null || system == CoordinateSystem.Planar ? Claim.None : new(system);
    }

    private static List<Table> Tables(SqliteConnection database)
    {
        using var select = new SqliteCommand(
            """
            SELECT g.table_name, column_name, upper(geometry_type_name), iif(upper(organization) = 'EPSG', 'EPSG:' || organization_coordsys_id, NULL), iif(g.srs_id > 0, ifnull(definition, ''), '')
            FROM gpkg_geometry_columns g JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type = 'table' LEFT JOIN gpkg_spatial_ref_sys s USING (srs_id)
            ORDER BY 1
            """,
            database);
        using var rows = select.ExecuteReader();
        List<Table> tables = [];
        while (rows.Read())
        {
            tables.Add(new(rows.GetString(0), rows.GetString(1), rows.GetString(2), rows.GetValue(3) as string, rows.GetString(4)));
        }

        return tables;
    }

    private sealed record Table(string Name, string Column, string Kind, string? Code, string Wkt);
}
