using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A train's unbroken run of legs over a disrupted place, from one timetable row to another.</summary>
public sealed record Passage(CallIndex From, CallIndex To);

/// <summary>Where a disruption lies, and the trains that are timetabled over it at any time of day.</summary>
public sealed class DisruptedPlace
{
    private readonly Railway _railway;

    public DisruptedPlace(Disruption disruption, Railway railway)
    {
        var network = railway.Network;
        var closure = disruption.Closure(railway);
        Disruption = disruption;
        _railway = railway;
        Stations = closure is StationDisruption at
            ? [network.Find(at.Station, "station")]
            : ((LineDisruption)closure).Stations(network);
        Sections = closure is LineDisruption line
            ? line.Sections(network)
            : [.. network.Neighbours(Stations[0]).Select(n => n.Section)];
        Closed = closure is StationClosure || (closure is Blockade blockade && blockade.IsTotal(network));
    }

    public Disruption Disruption { get; }

    public string Name => Words.Name(Disruption, _railway);

    public int Start => Disruption.Start.Seconds;

    public int End => Disruption.End.Seconds;

    /// <summary>No train can pass.</summary>
    public bool Closed { get; }

    public bool IsStation => Stations.Count == 1;

    /// <summary>The place's stations, in order along the stretch.</summary>
    public List<StationIndex> Stations { get; }

    /// <summary>The place's sections. For a station, they are those that meet there.</summary>
    public HashSet<SectionIndex> Sections { get; }

    public List<Passage> Passages => field ??= FindPassages();

    public static List<DisruptedPlace> Of(Day day) =>
        [.. day.Scenario.Disruptions.Select(one => new DisruptedPlace(one, day.Railway))];

    /// <summary>
    /// Describes the place with its times and the stations between its ends, since two stations may be joined by
    /// several lines.
    /// </summary>
    public string Describe(WallClock clock)
    {
        string way = Stations.Count > 2 ? $", over {Ways.Text(_railway.Network, Stations)}" : "";
        return $"{Name}, {clock.At(Start)} to {clock.Minute(End)}{way}";
    }

    public bool IsDuring(int time) => time >= Start && time < End;

    private List<Passage> FindPassages()
    {
        List<Passage> passages = [];
        var rows = _railway.Timetable.Rows;
        var disrupted = new bool[_railway.Sections.Count];
        foreach (var section in Sections)
            disrupted[section] = true;
        for (var row = CallIndex.First; row < rows.Length; row++)
        {
            var from = row;
            while (rows[row] is { IsLast: false, IsNewPath: false } && disrupted[rows[row].Section])
                row++;
            if (row > from)
                passages.Add(new(from, row));
        }

        return passages;
    }
}
