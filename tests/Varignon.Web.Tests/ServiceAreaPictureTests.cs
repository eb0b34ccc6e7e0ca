using Varignon.IO;
using Varignon.Web.Pictures;

namespace Varignon.Web.Tests;

public sealed class ServiceAreaPictureTests
{
    [Fact]
    public void Each_area_has_the_colour_of_its_site_and_lies_under_all_else()
    {
        Scenario scenario = ProblemFile.Parse("""
            {"demand": [{"at": [0, 0]}, {"at": [1, 1]}, {"at": [10, 0]}], "existing": [[9, 1]]}
            """);
        Scene scene = SceneComposer.Compose(scenario, new(scenario, Solver.Solve(scenario.Problem)));

        var areas = scene.Layers.TakeWhile(layer => layer.Key == "service-areas");
        Assert.Equal(scene.Findings!.Loads.Select(load => load.Colour), areas.Select(layer => layer.Style.Fill));
        Assert.Contains(scene.Legend, entry => entry.Text == "Service area");
    }
}
