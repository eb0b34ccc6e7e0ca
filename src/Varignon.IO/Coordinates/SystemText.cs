using System.Globalization;

namespace Varignon.IO.Coordinates;

/// <summary>Reads a coordinate system from WKT, as OGC and Esri write it in .prj files.</summary>
/// <remarks>The projection library's own parser refuses several of Esri's names, and knows no datum by name.</remarks>
internal static class SystemText
{
    /// <summary>A system that cannot be computed comes back known by its title alone.</summary>
    public static CoordinateSystem Read(string wkt)
    {
        int at = 0;
        var root = Parse(wkt = wkt.Trim(), ref at, 0);
        root = root.Word is "COMPD_CS" or "COMPOUNDCRS" && root.Parts.Count > 1 ? root.Parts[1] : root;
        if (root.Word is "LOCAL_CS" or "ENGCRS")
        {
            return CoordinateSystem.Planar;
        }

        if ((root["AUTHORITY"] ?? root["ID"]) is { Title: "EPSG", Parts: [_, var code, ..] } && CoordinateSystem.Named("EPSG:" + code.Word.Replace('[', ' ')) is { OnGlobe: true } listed)
        {
            return listed;
        }

        var degrees = root.Word == "GEOGCS" ? root : root["GEOGCS"];
        if (ReadDatum(degrees) is not { } datum)
        {
            return new(root.Title.Length > 0 ? root.Title : wkt);
        }

        return degrees != root ? ReadGrid(wkt, root, datum)
            : datum.Code > 0 ? CoordinateSystem.Named(Invariant($"EPSG:{datum.Code}"))
            : new OtherDegrees(wkt, root.Title, datum);
    }

    private static Datum? ReadDatum(Term? degrees)
    {
        if (degrees?["DATUM"] is not { } datum || datum["SPHEROID"] is not { } shape || degrees["PRIMEM"]?.Number(1) != 0
            || !(Math.Abs((degrees["UNIT"]?.Number(1) ?? 0) - (Math.PI / 180)) < 1e-9) || shape.Number(1) is not (> 6e6 and < 7e6) || shape.Number(2) is not (0 or (> 100 and < 1e9)))
        {
            return null;
        }

        double[]? shift = datum["TOWGS84"] is { } given ? [.. Enumerable.Range(0, 7).Select(k => k < given.Parts.Count ? given.Number(k) : 0)] : null;
        return Catalogue.FindDatum(datum.Title) is { } known && Math.Abs(known.Radius - shape.Number(1)) < 0.01
            ? known
            : new(0, datum.Title, shape.Number(1), shape.Number(2), shift?.All(double.IsFinite) == true ? shift : null, 0);
    }

    private static CoordinateSystem ReadGrid(string wkt, Term root, Datum datum)
    {
        string method = root["PROJECTION"]?.Title.ToLowerInvariant() ?? "";
        double unit = root["UNIT"]?.Number(1) ?? 1;
        var given = root.Parts.FindAll(part => part.Word == "PARAMETER");
        double[] values = Array.ConvertAll(Grid.Parameters, names => Value(names) ?? (names[0] == "scale_factor" ? 1 : 0));
        (values[3], values[4]) = (values[3] * unit, values[4] * unit);
        bool spherical = method is "mercator_auxiliary_sphere" or "popular_visualisation_pseudo_mercator"
            || (method.StartsWith("mercator", StringComparison.Ordinal) && (datum.InverseFlattening == 0 || Wording.Letters(root.Title).Contains("pseudomercator", StringComparison.Ordinal)));
        if (spherical)
        {
            return unit == 1 && datum.Radius == LocalProjection.EquatorialRadius && values is [0, 0, 1, 0, 0, 0, ..] ? CoordinateSystem.WebMercator : new(root.Title);
        }

        method = method switch
        {
            "gauss_kruger" => "transverse_mercator",
            "lambert_conformal_conic" when Value(["standard_parallel_2"]) is not null && values[2] == 1 => "lambert_conformal_conic_2sp",
            "albers" => "albers_conic_equal_area",
            "double_stereographic" => "oblique_stereographic",
            "mercator" when values[5] == 0 => "mercator_1sp",
            _ => method,
        };
        values[8] = method == "hotine_oblique_mercator_azimuth_center" ? Value(["rectified_grid_angle"]) ?? values[7] : 0;

        // Krovak's grid comes in several orientations. Only that with x to the east is computed.
        bool turned = root.Parts.Exists(part => part is { Word: "AXIS", Parts: [_, { Word: "SOUTH" or "WEST" }] })
            || (method == "krovak" && root["AXIS"] is null && Value(["xy_plane_rotation"]) is not (null or 90));
        var grid = new Grid(wkt, root.Title, datum, method, unit, values);
        return Grid.Knows(method) && !turned && unit is > 1e-4 and < 1e4 && values.All(double.IsFinite) && values[2] > 0 ? Catalogue.Match(grid) ?? grid : new CoordinateSystem(root.Title);

        double? Value(string[] names) => given.Find(part => names.Contains(part.Title, StringComparer.OrdinalIgnoreCase))?.Number(1);
    }

    /// <summary>Reads a word or quoted text, and the list in brackets after it.</summary>
    private static Term Parse(string text, ref int at, int depth)
    {
        int start = at;
        for (bool quoted = false; at < text.Length && (quoted || text[at] is not ('[' or ']' or ',')); at++)
        {
            quoted ^= text[at] == '"';
        }

        var term = new Term(text[start..at].Trim().Trim('"'), []);
        if (at < text.Length && text[at] == '[')
        {
            do
            {
                at++;
                term.Parts.Add(depth < Limits.Nesting ? Parse(text, ref at, depth + 1) : throw Limits.TooDeep("The coordinate system's WKT"));
            }
            while (at < text.Length && text[at] == ',');

            if (at == text.Length || text[at] != ']')
            {
                throw new InputException("The coordinate system's WKT is cut short. Export the file again, or leave the system out and give --crs.");
            }

            for (at++; at < text.Length && char.IsWhiteSpace(text[at]);)
            {
                at++;
            }
        }

        return term;
    }

    private sealed class Term(string word, List<Term> parts)
    {
        public string Word => word;

        public List<Term> Parts => parts;

        public string Title => parts.Count > 0 ? parts[0].Word.Replace("\"", "", StringComparison.Ordinal) : "";

        public Term? this[string name] => parts.Find(part => part.Word == name && part.Parts.Count > 0);

        public double Number(int k) => k < parts.Count && double.TryParse(parts[k].Word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
    }
}
