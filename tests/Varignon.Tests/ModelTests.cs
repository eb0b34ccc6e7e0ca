namespace Varignon.Tests;

public class ModelTests
{
    [Fact]
    public void A_problem_needs_demand() =>
        Assert.Contains("demand", Assert.Throws<InputException>(() => new Problem([])).Message);

    [Fact]
    public void A_coordinate_must_be_finite() => Assert.Throws<InputException>(() => new Demand(double.NaN, 0));

    [Fact]
    public void A_ball_must_hold_the_origin()
    {
        Position[] corners = [new(1, 1), new(2, 1), new(1, 2)];
        Assert.Contains("origin", Assert.Throws<InputException>(() => Metric.Ball(corners)).Message);
    }

    [Fact]
    public void A_ball_must_be_convex()
    {
        Position[] corners = [new(2, 0), new(0.1, 0.1), new(0, 2), new(-2, -2)];
        Assert.Contains("convex", Assert.Throws<InputException>(() => Metric.Ball(corners)).Message);
    }

    [Fact]
    public void The_corners_of_a_ball_may_come_in_any_order() =>
        Assert.Equal(Metric.L1, Metric.Ball([new(0, 1), new(0, -1), new(1, 0), new(-1, 0), new(0.5, 0.5)]));

    [Fact]
    public void A_passage_must_lie_on_its_wall() =>
        Assert.Throws<InputException>(() => new EndlessWall(new(0, 0), new(1, 0), [new(3, 1)]));
}
