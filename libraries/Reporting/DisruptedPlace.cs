using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A train's unbroken run of legs over a disrupted place, from one timetable row to another.</summary>
internal sealed record Passage(int From, int To);

/// <summary>Where a disruption lies, and the trains that are timetabled over it at any time of day.</summary>
internal sealed class DisruptedPlace
{
    public DisruptedPlace(Disruption disruption, Day day)
    {
        var network = day.Railway.Network;
        Disruption = disruption;
        Description = Words.Describe(disruption, day.Railway);
        Stations = disruption is StationClosure closure
            ? [network.Find(closure.Station, "station")]
            : ((LineDisruption)disruption).Stations(network);
        Sections = disruption is LineDisruption line ? line.Sections(network) : [.. network.Neighbours(Stations[0]).Select(n => n.Section)];

        var rows = day.Rows;
        var disrupted = new bool[network.Sections.Count];
        foreach (int section in Sections)
            disrupted[section] = true;
        for (int row = 0; row < rows.Length; row++)
        {
            int from = row;
            while (!rows[row].IsLast && disrupted[rows[row].Section])
                row++;
            if (row > from)
                Passages.Add(new(from, row));
        }
    }

    public Disruption Disruption { get; }

    public string Description { get; }

    public int Start => Disruption.Start.Seconds;

    public int End => Disruption.End.Seconds;

    /// <summary>No train can pass.</summary>
    public bool Closed => Disruption is StationClosure or Blockade { TracksLeft: 0 };

    /// <summary>In order along the stretch; just one for a closed station.</summary>
    public List<int> Stations { get; }

    /// <summary>For a closed station, those that meet there.</summary>
    public HashSet<int> Sections { get; }

    public List<Passage> Passages { get; } = [];

    public bool IsDuring(int time) => time >= Start && time < End;
}
