using System.Buffers.Binary;
using System.Text;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class ShapefileTests : ReaderTest
{
    private static readonly double[] Large = Clockwise(0, 10), Middle = Clockwise(2, 8), Small = Clockwise(4, 6);

    [Fact]
    public void Holes_and_islands_find_their_shells_in_any_order()
    {
        var lake = BarriersOf(Shapefile(Polygon(Small, Reversed(Middle), Clockwise(20, 21), Large))).Single();
        Assert.Equal((100 - 36 + 4 + 1, true), (lake.Area, lake.IsValid));
    }

    [Fact]
    public void A_polygon_with_all_rings_the_wrong_way_round_keeps_its_hole() =>
        Assert.Equal(64, BarriersOf(Shapefile(Polygon(Reversed(Large), Middle))).Single().Area);

    [Fact]
    public void A_clockwise_ring_in_a_shell_is_solid_with_a_warning()
    {
        Assert.Equal(2, BarriersOf(Shapefile(Polygon(Large, Middle))).Single().NumGeometries);
        AssertWarning("took rings within others as solid");
    }

    [Fact]
    public void A_ring_that_touches_itself_is_kept()
    {
        double[] ring = [0, 0, 0, 10, 10, 10, 10, 0, 5, 0, 7, 4, 3, 4, 5, 0, 0, 0];
        Assert.Equal(92, BarriersOf(Shapefile(Polygon(ring))).Single().Area);
    }

    [Fact]
    public void The_index_says_which_records_count()
    {
        string file = Shapefile(Polygon(Large), Polygon(Small));
        int secondRecordInWords = (100 + 8 + Polygon(Large).Length) / 2;
        Save("s.shx", WithHeader([.. BigEndian(secondRecordInWords), .. BigEndian(Polygon(Small).Length / 2)]));
        Assert.Equal(4, BarriersOf(file).Single().Area);
    }

    [Theory]
    [InlineData("Växjö", 1252, 0x57, null)]
    [InlineData("Łódź", 1250, 0xC8, null)]
    [InlineData("Тверь", 866, 0x65, null)]
    [InlineData("Umeå", 1252, 0, null)]
    [InlineData("Łódź", 65001, 0x57, null)]
    [InlineData("Växjö", 1252, 0x57, "UTF-8")]
    [InlineData("Łódź", 65001, 0, "65001")]
    [InlineData("Łódź", 28592, 0x57, "88592")]
    [InlineData("Тверь", 1251, 0, "ANSI 1251\r\n")]
    [InlineData("Тверь", 866, 0, "OEM 866")]
    [InlineData("Тверь", 20866, 0, "KOI8-R")]
    [InlineData("Тверь", 1251, 0xC9, "System")]
    [InlineData("Тверь", 1251, 0, "LDID/201")]
    [InlineData("北京", 936, 0, "GB2312")]
    [InlineData("北京", 936, 0, "GBK")]
    [InlineData("北京", 54936, 0, "GB18030")]
    [InlineData("臺北", 950, 0, "Big5")]
    [InlineData("東京", 932, 0, "SJIS")]
    [InlineData("서울", 949, 0, "EUC-KR")]
    public void Names_are_decoded_by_the_cpg_or_the_language_driver(string name, int page, byte driver, string? cpg)
    {
        Save("s.dbf", Table(TextEncoding.OfCodePage(page), driver, name, "1"));
        Write("s.cpg", cpg ?? "");
        Assert.Equal(name, DemandOf(Shapefile(Polygon(Large))).Single().Name);
    }

    [Fact]
    public void A_bad_value_matters_only_in_a_column_that_is_used()
    {
        string file = Shapefile(Polygon(Large));
        Save("s.dbf", Table(Encoding.UTF8, 0, "A", "n/a"));
        Assert.Equal(new Position(5, 5), DemandOf(file).Single().At);
        Refuses(() => DemandOf(file, "w"), "feature 0 (A): w is \"n/a\"");
        Save("s.dbf", Table(Encoding.UTF8, 0, "A", "4294967296"));
        Assert.Equal(4294967296, DemandOf(file, "w").Single().Weight);
    }

    [Fact]
    public void A_zipped_Shapefile_brings_its_columns_and_its_feet()
    {
        var (shp, dbf) = Samples.Shapefile();
        byte[] zip = Samples.Zip(("a/s.shp", shp), ("a/s.DBF", dbf), ("a/s.prj", Samples.Bytes(Samples.Prj)));
        var scenario = new ProblemSpec { DemandFile = Save("s.zip", zip), WeightColumn = "w" }.Load();
        Assert.Equal(new Demand(984_050, 200_050, 2.5, name: "Łódź"), scenario.Problem.Demand.Single());
        Assert.Equal(("EPSG:2263", "US ft"), (scenario.Crs, scenario.Problem.Unit));
        Refuses(() => DemandOf(Save("cut.shp", shp[..^8])), "cut.shp", "cut short");
    }

    private static double[] Clockwise(double low, double high) =>
        [low, low, low, high, high, high, high, low, low, low];

    private static double[] Reversed(double[] ring) => [.. ring.Chunk(2).Reverse().SelectMany(point => point)];

    private static byte[] BigEndian(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));

    private static byte[] WithHeader(byte[] body) =>
        [.. BigEndian(9994), .. new byte[20], .. BigEndian((100 + body.Length) / 2), .. new byte[72], .. body];

    private static byte[] Polygon(params double[][] rings)
    {
        int[] starts = [.. Enumerable.Range(0, rings.Length + 1).Select(k => rings[..k].Sum(ring => ring.Length / 2))];
        int[] integers = [5, .. new int[8], rings.Length, starts[^1], .. starts[..^1]];
        var coordinates = rings.SelectMany(ring => ring).SelectMany(BitConverter.GetBytes);
        return [.. integers.SelectMany(BitConverter.GetBytes), .. coordinates];
    }

    /// <summary>One row, with the columns name and w of 20 bytes each.</summary>
    private static byte[] Table(Encoding encoding, byte driver, string name, string weight)
    {
        byte[] header = [3, 0, 0, 0, 1, 0, 0, 0, 97, 0, 41, 0, .. new byte[17], driver, 0, 0];
        return [.. header, .. Field("name", 'C'), .. Field("w", 'N'), 0x0D, (byte)' ', .. Cell(name), .. Cell(weight)];

        byte[] Field(string column, char type) =>
            [.. Samples.Bytes(column.PadRight(11, '\0') + type), 0, 0, 0, 0, 20, .. new byte[15]];

        IEnumerable<byte> Cell(string text) => encoding.GetBytes(text + new string(' ', 20)).Take(20);
    }

    private string Shapefile(params byte[][] records)
    {
        var body = records.SelectMany((record, k) => BigEndian(k).Concat(BigEndian(record.Length / 2)).Concat(record));
        return Save("s.shp", WithHeader([.. body]));
    }
}
