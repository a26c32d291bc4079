using RailOps.Model;

namespace RailOps.Rescheduling.Zones;

/// <summary>Stations that stay in one zone, and the calls made at them.</summary>
internal sealed record Cluster(List<int> Stations, long Work);

/// <summary>
/// Clusters of stations, and how many legs run between each two. Each such leg is a constraint across a border, if
/// there is one.
/// </summary>
internal sealed class Traffic
{
    private Traffic(List<Cluster> clusters, IEnumerable<(int One, int Other, long Legs)> links)
    {
        Clusters = clusters;
        Links =
        [
            .. links.Where(link => link.One != link.Other && link.One >= 0 && link.Other >= 0)
                .GroupBy(link => (Math.Min(link.One, link.Other), Math.Max(link.One, link.Other)))
                .Select(same => (same.Key.Item1, same.Key.Item2, same.Sum(link => link.Legs))),
        ];
        Work = clusters.Sum(cluster => cluster.Work);
    }

    public List<Cluster> Clusters { get; }

    public List<(int One, int Other, long Legs)> Links { get; }

    public long Work { get; }

    /// <summary>Every station on its own.</summary>
    public static Traffic Of(Railway railway)
    {
        long[] calls = new long[railway.Stations.Count];
        long[] legs = new long[railway.Sections.Count];
        foreach (ref readonly var row in railway.Timetable.Rows.AsSpan())
        {
            calls[row.Station]++;
            if (!row.IsLast)
                legs[row.Section]++;
        }

        var network = railway.Network;
        return new Traffic(
            [.. calls.Select((work, station) => new Cluster([station], work))],
            railway.Sections.Select((section, index) =>
                (network.Find(section.From, "").Value, network.Find(section.To, "").Value, legs[index] + 1)));
    }

    /// <summary>Clusters with the same label become one, and those labelled -1 are left out.</summary>
    public Traffic Regroup(int[] labels)
    {
        var groups = Enumerable.Range(0, Clusters.Count).Where(index => labels[index] >= 0)
            .GroupBy(index => labels[index]).ToList();
        var number = groups.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        number[-1] = -1;
        return new Traffic(
            groups.ConvertAll(group =>
                new Cluster([.. group.SelectMany(i => Clusters[i].Stations)], group.Sum(i => Clusters[i].Work))),
            Links.Select(link => (number[labels[link.One]], number[labels[link.Other]], link.Legs)));
    }

    /// <summary>
    /// Joins the clusters that have most to do with each other for their size, until there are few enough for a solver.
    /// </summary>
    public Traffic Coarsen(int most)
    {
        var traffic = this;
        for (double heaviest = 2.0 * Work / most; traffic.Clusters.Count > most && traffic.Links.Count > 0;)
        {
            var clusters = traffic.Clusters;
            int[] labels = [.. Enumerable.Range(0, clusters.Count)];
            bool[] paired = new bool[clusters.Count];
            int left = clusters.Count;
            int least = Math.Max(most, left * 3 / 4);
            foreach (var (one, other, _) in traffic.Links.OrderByDescending(link =>
                link.Legs / (1.0 + WorkOf(link.One, link.Other))))
            {
                if (left == least || paired[one] || paired[other] || WorkOf(one, other) > heaviest)
                    continue;
                labels[other] = one;
                paired[one] = true;
                paired[other] = true;
                left--;
            }

            if (left == clusters.Count)
                heaviest = (heaviest * 1.3) + 1;
            traffic = traffic.Regroup(labels);

            long WorkOf(int one, int other) => clusters[one].Work + clusters[other].Work;
        }

        return traffic;
    }
}
