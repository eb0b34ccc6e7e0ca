using System.Text;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class FormatTests : InFolder
{
    [Theory]
    [InlineData("x;y;w\n1,5;2;1.234", 1234)]
    [InlineData("x,y,w\n1.5,2,\"1,234\"", 1234)]
    [InlineData("x,y,w\n1,2,1.234", 1.234)]
    [InlineData("x;y;w\n1.5;2;1,234\n1;2;0,5", 1.234)]
    [InlineData("x;y;w\n1;2;1 234 567,5", 1234567.5)]
    public void A_doubtful_number_is_read_like_the_rest_of_its_column_or_table(string table, double weight) =>
        Assert.Equal(weight, Points(Write("t.csv", table), "w").Demand[0].Weight);

    [Fact]
    public void Degrees_may_have_minutes_and_sides() =>
        Assert.Equal(new(-84.25, -45.51), Points(Write("t.csv", "x;y\n84°15'W;S 45,51")).Demand[0].At);

    [Theory]
    [InlineData("lon,lat\n9,50\n0,0\n10,51", 2)]
    [InlineData("lon,lat\n9,50\n0,0\n1,2", 3)]
    [InlineData("x,y\n9,50\n0,0\n10,51", 3)]
    public void Zero_degrees_far_from_all_else_is_an_unknown_place(string table, int kept) =>
        Assert.Equal(kept, Points(Write("t.csv", table)).Demand.Count);

    [Fact]
    public void Legacy_code_pages_and_unmarked_UTF16_keep_their_names()
    {
        foreach (var encoding in new[] { Encoding.Latin1, Encoding.Unicode })
        {
            Assert.Equal("Köln", Points(Save("t.csv", encoding.GetBytes("name,x,y\nKöln,1,2"))).Demand[0].Name);
        }
    }

    [Fact]
    public void Further_columns_are_kept_for_the_rows_that_are()
    {
        string table = Write("t.csv", "a,b,zone\n1,2,N\n,,all\n3,4,S");
        var spec = new ProblemSpec { DemandFile = table, XColumn = "a", YColumn = "b", GroupColumn = "zone" };
        Assert.Equal("N S", string.Join(' ', spec.Load().GroupKeys!));
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_with_coordinates_under_a_header_of_two_rows()
    {
        string book = Save("b.xlsx", Samples.Workbook());
        Assert.Equal(new Demand(9.5, 54.5, 1.234, name: "A"), Points(book, "people").Demand.Single());
        Assert.Equal(1, Points(book + ":data", "People male").Demand[0].Weight);
        Refuses(() => Points(book + ":Dta"), "Did you mean \"Data\"?");
    }

    [Fact]
    public void Points_with_a_radius_are_circles_and_a_clearance_widens_them()
    {
        var outcome = Run(
            "distances",
            "--barriers",
            Write("c.csv", "x,y,Radius\n0,0,0.5"),
            "--clearance",
            "0.5",
            "--pairs",
            Write("t.csv", "x1,y1,x2,y2\n-2,0,2,0"),
            "--json");
        Assert.Equal((2 * Math.Sqrt(3)) + (Math.PI / 3), outcome.Json.GetProperty("distances")[0].GetDouble(), 1e-9);
    }

    [Fact]
    public void Outputs_read_back_keep_formulas_as_text_and_spare_the_inputs()
    {
        string towns = Write("t.csv", "name,x,y\n=1+1,500000,5000000\nB,500006,5000008");
        string[] outputs = ["--out", PathOf("o.gpkg"), "--out", PathOf("o.csv")];
        Assert.Equal(
            0, Run(["solve", "--demand", towns, "--crs", "EPSG:25832", "--objective", "center", .. outputs]).Exit);
        var back = new ProblemSpec { DemandFile = PathOf("o.gpkg"), WeightColumn = "value" }.Load();
        Assert.Equal("EPSG:25832", back.Crs);
        Assert.Equal(5, back.Problem.Demand.Single().Weight, 1e-6);
        Assert.StartsWith(
            "0,'=1+1,500000,5000000,1,0,", File.ReadAllLines(PathOf("o.csv"))[1], StringComparison.Ordinal);
        Assert.Contains(
            "one of the inputs",
            Run("solve", "--demand", PathOf("o.gpkg:sites"), "--out", PathOf("o.gpkg")).Error,
            StringComparison.Ordinal);
    }

    private static Problem Points(string file, string? weight = null) =>
        new ProblemSpec { DemandFile = file, WeightColumn = weight }.Load().Stated;

    private string Save(string name, byte[] content)
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }
}
