using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>Goes on from a <see cref="Survey"/> with many landmarks among the leads themselves, eight to a sweep.</summary>
/// <remarks>In a town, ways to a distant landmark take other streets than ways to a lead, and the bound loses the difference. Near ones lose less.</remarks>
internal sealed class CloseSurvey(Instance instance, Goal goal, Budget budget, Landmarks[] landmarks, PerWorker<LaneSweep> sweeps)
{
    private const int ProbesPerRound = 64, MostRounds = 8, FewLeads = 150, MostBuckets = 800;

    /// <summary>The leads that remain. Their vertices, and the landmarks' distances from them, are numbered anew.</summary>
    public List<Lead> Run(List<Lead> leads, Func<double[], bool> discards, Action<List<Lead>> report)
    {
        var (live, vertices) = Renumber(leads);
        for (int round = 0, before = int.MaxValue; round < MostRounds && live.Count > FewLeads && live.Count < 0.85 * before && !(goal.HasAnswer && budget.IsSpent()); round++)
        {
            before = live.Count;
            List<Place> places = [];
            foreach (List<Lead> stretch in Lead.Stretches(live, ProbesPerRound))
            {
                Lead lead = stretch[(int)(0.618 * (round + 1) % 1 * stretch.Count)];
                places.AddRange(Waypoints.PlaceOf(instance, lead.Middle, lead.Triangle) is { } place ? [place] : []);
            }

            foreach (var (sample, marks) in budget.Workers.Ranges(places.Count, Lanes.Count, (from, to, worker) => Probe(places[from..to], vertices, new(instance.Graph, sweeps[worker]))).SelectMany(found => found))
            {
                Landmarks.Add(landmarks, marks);
                if (sample is not null)
                {
                    goal.Offer(sample);
                }
            }

            Landmarks.Raise(landmarks, live, MostBuckets, budget.Workers);
            live.RemoveAll(lead => discards(lead.Bounds));
            report(live);
        }

        return live;
    }

    private (List<Lead> Leads, Origins Vertices) Renumber(List<Lead> leads)
    {
        Dictionary<int, int> numbers = [];
        List<int> old = [];
        Rows<Place>.Batch places = new();
        Vertex Number(Vertex vertex, int triangle)
        {
            if (numbers.TryAdd(vertex.Number, old.Count))
            {
                old.Add(vertex.Number);
                places.Items.AddRange(Waypoints.PlaceOf(instance, vertex.At, triangle) is { } place ? [place] : []);
                places.EndRow();
            }

            return vertex with { Number = numbers[vertex.Number] };
        }

        leads = leads.ConvertAll(lead => new Lead(lead.Triangle, Number(lead.A, lead.Triangle), Number(lead.B, lead.Triangle), Number(lead.C, lead.Triangle), lead.Bounds, lead.IsWhole));
        Array.ForEach(landmarks, marks => marks.KeepVertices([.. old]));
        return (leads, new(instance.Graph, Rows<Place>.Join([places]), budget.Workers));
    }

    private List<(Sample? Sample, Landmark[] Marks)> Probe(List<Place> places, Origins vertices, LanePricer pricer)
    {
        Dictionary<Gauge, double[][][]> measured = instance.Costs.SelectMany(cost => cost.Gauges).Distinct().ToDictionary(gauge => gauge, gauge => pricer.To(places, gauge, instance.Origins, vertices));
        List<(Sample?, Landmark[])> found = [];
        for (int lane = 0; lane < places.Count; lane++)
        {
            Dictionary<Gauge, double[]> fromVertices = measured.ToDictionary(own => own.Key, own => own.Value[1][lane]);
            var (values, marks) = (new double[landmarks.Length], new Landmark[landmarks.Length]);
            for (int q = 0; q < marks.Length; q++)
            {
                Cost cost = instance.Costs[q];
                double[][] byGauge = Array.ConvertAll(cost.Gauges, gauge => measured[gauge][0][lane]);
                var distances = new double[instance.Origins.Count];
                foreach (int origin in cost.Terms)
                {
                    distances[origin] = byGauge[cost.GaugeOf[origin]][origin];
                }

                (values[q], marks[q]) = (cost.Value(distances), landmarks[q].Describe(distances, fromVertices));
            }

            found.Add((instance.Limits.Allows(places[lane], instance.Frame.Snap) ? new(places[lane].At, values) : null, marks));
        }

        return found;
    }
}
