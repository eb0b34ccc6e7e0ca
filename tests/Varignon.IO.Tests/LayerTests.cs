using System.Globalization;
using System.Text;
using Varignon.IO.Layers;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class LayerTests : InFolder
{
    [Theory]
    [InlineData("name,x,y,w\nA,1.5,-2,3\nB,4,5e1,6\n")]
    [InlineData("\uFEFFName,X,Y,W\r\nA,1.5,-2,3\r\nB,4,50,6")]
    [InlineData("name;x;y;w\rA;1.5;-2;3\rB;4;50;6\r")]
    [InlineData("\nw\ty\tx\tname\n3\t-2\t1.5\tA\n\n\t\t\t\n6\t50\t+4\tB\t\n")]
    [InlineData(
        "\"name\", \"x\", \"y\", \"w\", \"a;b\"\n A , 1.5 ,\"-2\" ,3,\"two\nlines, \"\"quoted\"\"\"\nB,4,50,6\n")]
    [InlineData("Towns, 2024\n\nNAME;Rechtswert;Hochwert;W\nA;1,5;-2;3\nB;4;50;6,0\nTotal;;;9\n1) Estimated\n")]
    [InlineData("sep=|\n|Place||Load\nname|X [m]|Y [m]|w (t)\n|m|m|t\nA|1.5|\u22122|3\nB|4|50|6\n")]
    [InlineData("name,geometry,w\nA,POINT (1.5 -2),3\nB,\"POLYGON ((3 49, 5 49, 5 51, 3 51, 3 49))\",6\n")]
    [InlineData("name,x,y,w\nA,１．５,-2,3\nB,4,50,6\nTotal,5.5,48,9\n")]
    public void Tables_in_the_usual_dialects_give_the_same_points(string table) =>
        Assert.Equal([new(1.5, -2, 3, name: "A"), new Demand(4, 50, 6, name: "B")], Load(table).Problem.Demand);

    [Theory]
    [InlineData(
        "x,y,w\n1,2,3\n\n4,5,n/a\n",
        "t.csv, line 4: w is \"n/a\", not a number. Fill it in, or choose another column with --weight.")]
    [InlineData("name,x,y,w\n\"a\nb\",1,2,3\nc,4,5\n", "line 4: w is empty")]
    [InlineData("x,y,w\nNaN,2,3\n", "line 2: x is \"NaN\"")]
    [InlineData("x,y,w\n1,,3\n", "line 2: y is empty")]
    [InlineData("x,y,w\n1,2,1e60\n", "line 2: weight is 1E+60")]
    [InlineData("x,y,w\n1,5,2,5,3\n", "the row has 5 cells and the header has 3")]
    [InlineData("x;y;w\n1;2;3,500\n", "w is \"3,500\", and the table does not show whether")]
    [InlineData("lon,lat,w\n50 N,10 E,3\n", "a latitude, so the axes are swapped")]
    [InlineData("lon,lat,w\n10 O,50 N,3\n", "Write E or W")]
    [InlineData("x,y,w\n1.2.3,4.5.6,3\n", "x is \"1.2.3\"")]
    [InlineData("x,y,w\n1,2,\"3\n", "never closed")]
    [InlineData("x,y,ww\n1,2,3\n", "has no column \"w\". Did you mean \"ww\"?")]
    [InlineData("x,y,w,w\n1,2,3,4\n", "several columns")]
    [InlineData("a,b,w\n1,2,3\n", "no coordinate columns among a, b, w")]
    [InlineData("x,y,w\n", "holds no demand")]
    [InlineData("", "is empty")]
    public void A_wrong_table_is_refused_with_the_line_and_the_cause(string table, string message) =>
        Refuses(() => Load(table), message);

    [Fact]
    public void Skipped_rows_and_unused_weights_get_a_warning()
    {
        Assert.Contains(
            "skipped 1 row without coordinates: line 3",
            Load("name,x,y,w\nA,1,2,3\nTotal,,,3\n").Warnings.Single(),
            StringComparison.Ordinal);
        Assert.Contains(
            "--weight Weight",
            new ProblemSpec { DemandFile = Write("u.csv", "x,y,Weight\n1,2,3\n") }.Load().Warnings.Single(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Threads_read_a_large_table_to_the_same_points_and_the_same_first_error()
    {
        string[] rows = [.. Enumerable.Range(0, 150_000).Select(k =>
            k % 40_000 == 7 ? "subtotal,,,1" : $"point {k},{k}.25,-{k},{k % 9}")];
        string Table() => "name,x,y,w\r\n" + string.Join("\r\n", rows);
        Assert.Equal(3, Layer.Open("t.csv", Encoding.UTF8.GetBytes(Table()), []).Split(3).Count);
        Scenario alone = Load(Table(), 1), together = Load(Table(), 3);

        Assert.Equal(149_996, together.Problem.Demand.Count);
        Assert.True(alone.Problem.Demand.SequenceEqual(together.Problem.Demand));
        Assert.Equal(alone.Warnings, together.Warnings);
        rows[90_000] = rows[110_000] = "bad,1,2,?";
        Refuses(() => Load(Table(), 3), "line 90002:");
    }

    [Fact]
    public void The_quick_number_parser_gives_the_same_bits_as_the_framework()
    {
        var random = new Random(3);
        for (int round = 0; round < 20_000; round++)
        {
            string digits = random.GetString("0123456789", random.Next(1, 22));
            string text = (round % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");
            bool quick = PlainNumber.TryParse(Encoding.UTF8.GetBytes(text), out double value);
            Assert.Equal(digits.Length <= 15, quick);
            Assert.True(!quick || value == double.Parse(text, CultureInfo.InvariantCulture), text);
        }
    }

    private Scenario Load(string table, int threads = 1) =>
        new ProblemSpec { DemandFile = Write("t.csv", table), WeightColumn = "w", Threads = threads }.Load();
}
