using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Outputs;

/// <summary>
/// Writes features as a GeoPackage with the layers sites, routes and regions, and others where they have features.
/// </summary>
internal static class GeoPackageOutput
{
    private const string Tables = """
        PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200;
        PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
            column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
            srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id), z TINYINT NOT NULL, m TINYINT NOT NULL,
            PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES
            ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
        BEGIN;
        """;

    public static void Write(Stream stream, CoordinateSystem system, IEnumerable<ResultFeature> features) =>
        Disk.InTemporaryFolder(folder =>
    {
        string path = Path.Combine(folder, "result.gpkg");
        try
        {
            using var database = GeoPackageReader.Connect(path);
            Fill(database, system, features);
        }
        catch (SqliteException fault)
        {
            throw new IOException(fault.Message, fault);
        }

        using var file = File.OpenRead(path);
        file.CopyTo(stream);
    });

    private static void Fill(SqliteConnection database, CoordinateSystem system, IEnumerable<ResultFeature> features)
    {
        Run(database, Tables);
        Register(database, CoordinateSystem.Degrees);
        int id = system.OnGlobe ? Register(database, system) : -1;
        using Table sites = new(database, "sites", "POINT", id), routes = new(database, "routes", "LINESTRING", id);
        using Table regions = new(database, "regions", "GEOMETRY", id);
        Table? unreached = null, dropped = null, areas = null, links = null;
        foreach (var feature in features)
        {
            (feature.Role switch
            {
                "site" or "existing" or "tradeoff" => sites,
                "route" => routes,
                "unreached" => unreached ??= new(database, "unreached", "POINT", id),
                "dropped" => dropped ??= new(database, "dropped", "POINT", id),
                "serviceArea" => areas ??= new(database, "areas", "MULTIPOLYGON", id),
                "crossing" or "road" => links ??= new(database, "links", "GEOMETRY", id),
                _ => regions,
            }).Add(feature);
        }

        Array.ForEach([sites, routes, regions, unreached, dropped, areas, links], table => table?.SaveExtent());
        unreached?.Dispose();
        dropped?.Dispose();
        areas?.Dispose();
        links?.Dispose();
        Run(database, "COMMIT");
    }

    private static int Register(SqliteConnection database, CoordinateSystem system)
    {
        int id = system.Code ?? 100_000;
        const string Insert = "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ($0, $1, $2, $1, $3, NULL)";
        Run(database, Insert, system.Description, id, system.Code is null ? "NONE" : "EPSG", system.Wkt);
        return id;
    }

    private static void Run(SqliteConnection database, string sql, params object[] values)
    {
        using var command = new SqliteCommand(sql, database);
        command.Parameters.AddRange(values.Select((value, k) => new SqliteParameter(Invariant($"${k}"), value)));
        command.ExecuteNonQuery();
    }

    /// <summary>A layer, which gains a column when a feature first brings it.</summary>
    private sealed class Table : IDisposable
    {
        private readonly SqliteConnection database;
        private readonly SqliteCommand insert;
        private readonly string name;
        private readonly int system;
        private readonly List<string> columns = ["geom", "role"];
        private readonly Envelope extent = new();
        private readonly GeoPackageGeoWriter encoder = new() { HandleOrdinates = Ordinates.XY };

        public Table(SqliteConnection database, string name, string kind, int system)
        {
            (this.database, this.name, this.system, insert) = (database, name, system, database.CreateCommand());
            const string Key = "fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL";
            Run(database, $"CREATE TABLE {name} ({Key}, geom {kind}, role TEXT)");
            const string Contents = "gpkg_contents (table_name, data_type, identifier, srs_id)";
            Run(database, $"INSERT INTO {Contents} VALUES ($0, 'features', $0, $1)", name, system);
            Run(database, "INSERT INTO gpkg_geometry_columns VALUES ($0, 'geom', $1, $2, 0, 0)", name, kind, system);
        }

        public void Add(ResultFeature feature)
        {
            foreach (var (field, value) in feature.Fields.Where(field => !columns.Contains(field.Name)))
            {
                bool isText = value is string || field is "name" or "status" or "unit";
                string type = isText ? "TEXT" : value is int || field is "site" ? "INTEGER" : "DOUBLE";
                Run(database, $"ALTER TABLE {name} ADD COLUMN {GeoPackageReader.Quote(field)} {type}");
                columns.Add(field);
            }

            if (insert.Parameters.Count < columns.Count)
            {
                string[] slots = [.. columns.Select((_, k) => Invariant($"${k}"))];
                insert.CommandText = $"INSERT INTO {name} VALUES (NULL, {string.Join(", ", slots)})";
                var added = slots.Skip(insert.Parameters.Count);
                insert.Parameters.AddRange(added.Select(slot => new SqliteParameter(slot, DBNull.Value)).ToArray());
            }

            var geometry = feature.Geometry.Copy();
            geometry.SRID = system;
            extent.ExpandToInclude(geometry.EnvelopeInternal);
            (insert.Parameters[0].Value, insert.Parameters[1].Value) = (encoder.Write(geometry), feature.Role);
            for (int k = 2; k < columns.Count; k++)
            {
                var field = feature.Fields.FirstOrDefault(field => field.Name == columns[k]);
                insert.Parameters[k].Value = field?.Value ?? DBNull.Value;
            }

            insert.ExecuteNonQuery();
        }

        public void SaveExtent()
        {
            if (!extent.IsNull)
            {
                const string Update = "UPDATE gpkg_contents SET min_x = $0, min_y = $1, max_x = $2, "
                    + "max_y = $3 WHERE table_name = $4";
                Run(database, Update, extent.MinX, extent.MinY, extent.MaxX, extent.MaxY, name);
            }
        }

        public void Dispose() => insert.Dispose();
    }
}
