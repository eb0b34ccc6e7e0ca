namespace Varignon.IO.Coordinates;

/// <summary>Decides which independent problems, such as groups or trips, share a map.</summary>
/// <remarks>
/// Sharing saves preparing the barriers again, but a map that is centered elsewhere has more scale error.
/// </remarks>
internal static class MapClusters
{
    /// <param name="items">The longitudes and latitudes of each problem.</param>
    /// <param name="addedError">How much more scale error each may get than on a map of its own.</param>
    /// <returns>
    /// For each map, its center and the indexes of its problems. One map for all has no center named.
    /// </returns>
    public static List<(Position? Center, List<int> Items)> Of(IReadOnlyList<Position[]> items, double addedError)
    {
        var common = LocalProjection.Around(items.SelectMany(places => places));
        if (items.All(places => Suits(common, places, AllowedError(places))))
        {
            return [(null, [.. Enumerable.Range(0, items.Count)])];
        }

        List<(LocalProjection Map, List<int> Items)> clusters = [];
        foreach (var (index, places) in items.Index())
        {
            double allowed = AllowedError(places);
            var members = clusters.Find(cluster => Suits(cluster.Map, places, allowed)).Items;
            if (members is null)
            {
                clusters.Add((LocalProjection.Around(places), members = []));
            }

            members.Add(index);
        }

        return clusters.ConvertAll(cluster => ((Position?)cluster.Map.Center, cluster.Items));

        double AllowedError(Position[] places) =>
            LocalProjection.ScaleError(Radius(LocalProjection.Around(places), places)) + addedError;
    }

    private static bool Suits(LocalProjection map, Position[] places, double allowedError) =>
        Radius(map, places) is <= LocalProjection.MaximumReach and var radius
        && LocalProjection.ScaleError(radius) <= allowedError;

    private static double Radius(LocalProjection map, Position[] places) =>
        places.Max(place => map.Forward(place).DistanceTo(default));
}
