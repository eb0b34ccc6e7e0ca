namespace Varignon.Web.Pictures;

/// <summary>Draws the places among which the new sites are chosen.</summary>
internal static class CandidateLayer
{
    /// <summary>More candidates than this would hide the demand, so they are small and lie under it.</summary>
    private const int MostOnTop = 300;

    /// <summary>Returns their marks, and adds their legend. A chosen one lies under its site's symbol.</summary>
    public static List<CandidateMark> Draw(Drawing drawing, Problem problem)
    {
        var candidates = problem.Candidates;
        if (candidates.Count == 0)
        {
            return [];
        }

        if (candidates.Count > DemandLayer.MostPoints)
        {
            drawing.Notes.Add(
                $"The map shows the first {DemandLayer.MostPoints:N0} of {candidates.Count:N0} candidates.");
        }

        drawing.AddLegend("candidates", Symbols.Candidate(0, 0, 6.5), "Candidate");
        CostFormatter costs = new(problem);
        double crowding = Theme.Crowding(candidates.Count + problem.Demand.Count);
        double radius = Math.Round(double.Lerp(7, 3, crowding), 1);
        return [.. candidates.Take(DemandLayer.MostPoints).Select(Mark)];

        CandidateMark Mark(Candidate candidate, int index)
        {
            var (x, y) = drawing.Projection.At(candidate.At);
            string name = candidate.Name is null ? $"Candidate {index + 1}" : $"Candidate: {candidate.Name}";
            string cost = (candidate.Cost ?? problem.SiteCost) is { } price ? $", cost {costs.OfTravel(price)}" : "";
            string capacity =
                (candidate.Capacity ?? problem.Capacity) is { } most ? $", capacity {CostFormatter.Number(most)}" : "";
            return new(index, x, y, radius, OnTop: candidates.Count <= MostOnTop, name + cost + capacity);
        }
    }
}
