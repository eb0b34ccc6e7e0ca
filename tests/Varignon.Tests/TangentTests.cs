using Varignon.Tests.Properties;
using Varignon.Tests.Twin;

namespace Varignon.Tests;

public class TangentTests
{
    [Fact]
    public void A_site_on_an_edge_that_is_tangent_to_a_circle_reaches_round_the_circle()
    {
        Problem problem = new([new(6, 4, 4, 4), new(2, 8, 3)])
        {
            Objective = Objective.Center,
            Barriers = [Shape.Parse("POLYGON ((2 6, 2 4, 3 4, 3 5, 4 5, 4 6, 2 6))"), new Circle(new(2, 5), 1)],
            Enclosure =
            [
                Shape.Parse("POLYGON ((0 0, 4 0, 4 8, 0 8, 0 0))"),
                Shape.Parse("POLYGON ((4 1, 8 1, 8 5, 4 5, 4 1))"),
            ],
            Forbidden = [Shape.Parse("POLYGON ((2 0, -4 0, -4 5, 2 5, 2 0), (1 1, -3 1, -3 4, 1 4, 1 1))")],
        };
        Check.SiteIsReal(problem, new BruteForce(problem), Check.Proved(problem));
    }

    [Fact]
    public void An_arc_of_optima_that_a_corners_tangent_touches_is_proved()
    {
        var solution = Check.Proved(new([new(4, 6, 4), new(0.5, 2, 4)])
        {
            Barriers = [Shape.Parse("POLYGON ((2 3, -1 1, 3 3, 2 3))"), new Circle(new(3, 4), 1)],
            Forbidden = [new Circle(new(6, 1), 1)],
        });
        Check.Equal(21.561137166246553, solution.Value, "The value");
    }
}
