namespace Varignon.Mesh;

/// <summary>What a segment stands for.</summary>
/// <remarks>The counts say how many more shapes of each kind lie on its left than on its right.</remarks>
/// <param name="Barrier">Barriers, or any filled shape.</param>
/// <param name="Enclosure">Enclosures.</param>
/// <param name="Forbidden">Forbidden regions.</param>
/// <param name="Within">Allowed regions.</param>
/// <param name="Wall">0 for none, −1 for a wall without passages, otherwise the number of an endless wall.</param>
internal readonly record struct EdgeLabel(
    int Barrier = 0, int Enclosure = 0, int Forbidden = 0, int Within = 0, int Wall = 0)
{
    public EdgeLabel Reversed => new(-Barrier, -Enclosure, -Forbidden, -Within, Wall);

    public static EdgeLabel operator +(EdgeLabel a, EdgeLabel b) => new(
        a.Barrier + b.Barrier,
        a.Enclosure + b.Enclosure,
        a.Forbidden + b.Forbidden,
        a.Within + b.Within,
        JoinWalls(a.Wall, b.Wall));

    /// <summary>Two different walls on one segment close each other's passages.</summary>
    private static int JoinWalls(int a, int b)
    {
        if (a == 0 || a == b)
        {
            return b;
        }

        return b == 0 ? a : -1;
    }
}
