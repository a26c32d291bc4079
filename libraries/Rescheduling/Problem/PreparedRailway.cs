using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>What can be worked out of a railway once, whatever goes wrong on it.</summary>
internal sealed class PreparedRailway
{
    private readonly int[] _firstPlatform;
    private readonly int[] _firstTrack;
    private readonly int[] _spares;

    public PreparedRailway(Railway railway)
    {
        Railway = railway;
        Timetable = railway.Timetable;
        Rows = Timetable.Rows;
        RowsAt = GroupRowsByStation();
        Labels = new string?[railway.Stations.Count][];
        Calls = new PreparedCall[Rows.Length];
        _firstPlatform = new int[railway.Stations.Count];
        _firstTrack = new int[railway.Sections.Count + 1];
        _spares = [.. railway.Stations.Select(station => station.Yard?.Spare.Values.Sum() ?? 0)];
        for (int station = 0; station < railway.Stations.Count; station++)
        {
            PrepareStation(station);
            _firstPlatform[station] = railway.Stations[station].Platforms.Count == 0 ? -1 : PlatformCount;
            PlatformCount += railway.Stations[station].Platforms.Count;
        }

        ResourceCount = PlatformCount;
        for (int section = 0; section < railway.Sections.Count; section++)
        {
            _firstTrack[section] = ResourceCount;
            ResourceCount += railway.Sections[section].Tracks;
        }

        _firstTrack[^1] = ResourceCount;
        Timetabled = new DraftCall[Rows.Length];
        for (int row = 0; row < Rows.Length; row++)
            Timetabled[row] = new DraftCall(Rows[row].Arrival, Rows[row].Departure, Calls[row].Platform, Rows[row].Track, false, PlannedLink(row));
    }

    public Railway Railway { get; }

    public Timetable Timetable { get; }

    public TimetableRow[] Rows { get; }

    public PreparedCall[] Calls { get; }

    public DraftCall[] Timetabled { get; }

    /// <summary>The rows at each station, by planned time.</summary>
    public int[][] RowsAt { get; }

    /// <summary>Each station's platform ids. Where it lists none they are the labels that its calls use, which hold nothing.</summary>
    public string?[][] Labels { get; }

    /// <summary>Resources are numbered platforms first, then tracks.</summary>
    public int PlatformCount { get; }

    public int ResourceCount { get; }

    /// <summary>-1 at a station with room for any number of trains.</summary>
    public int PlatformResource(int station, int platform) => _firstPlatform[station] < 0 ? -1 : _firstPlatform[station] + platform;

    public int TrackResource(int section, int track) => _firstTrack[section] + track - 1;

    public int TrackCount(int section) => _firstTrack[section + 1] - _firstTrack[section];

    public int SparesAt(int station) => _spares[station];

    public Train TrainOf(int row) => Railway.Trains[Rows[row].Train];

    public Station StationOf(int row) => Railway.Stations[Rows[row].Station];

    public int PlannedTime(int row) => Rows[row].IsFirst ? Rows[row].Departure : Rows[row].Arrival;

    public int PlannedRun(int row) => Rows[row + 1].Arrival - Rows[row].Departure;

    /// <summary>Whether the leg may use the track on an undisturbed line.</summary>
    public bool IsOwnTrack(int row, int track)
    {
        int tracks = TrackCount(Rows[row].Section);
        return track == Rows[row].Track || (track % 2 == 1) == Rows[row].Forward || (track == tracks && tracks % 2 == 1);
    }

    /// <summary>Whether a platform at one row's station can be both reached from and left for the station of another.</summary>
    public bool HasTurnback(int row, int neighbour)
    {
        string id = StationOf(neighbour).Id;
        var platforms = StationOf(row).Platforms;
        return platforms.Count == 0 || platforms.Any(platform => platform.From?.Contains(id) != false && platform.To?.Contains(id) != false);
    }

    /// <summary>The place in <see cref="RowsAt"/> of the station's first call planned at or after a time.</summary>
    public int FirstAtOrAfter(int station, int time)
    {
        int low = 0, high = RowsAt[station].Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = PlannedTime(RowsAt[station][middle]) < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private Link PlannedLink(int row)
    {
        int train = Rows[row].Train;
        if (Rows[row].IsLast)
            return Timetable.Next(train) is >= 0 and int next ? Link.Turn(Timetable.FirstRow(next)) : Link.Terminus;
        if (Rows[row].IsFirst)
            return Timetable.Previous(train) is >= 0 and int previous ? Link.Turn(Timetable.LastRow(previous)) : Link.Terminus;
        return Link.Through;
    }

    private int[][] GroupRowsByStation()
    {
        int[] counts = new int[Railway.Stations.Count];
        foreach (ref readonly var row in Rows.AsSpan())
            counts[row.Station]++;
        int[][] rows = new int[counts.Length][], times = new int[counts.Length][];
        for (int station = 0; station < counts.Length; station++)
            (rows[station], times[station]) = (new int[counts[station]], new int[counts[station]]);
        for (int row = Rows.Length - 1; row >= 0; row--)
        {
            int station = Rows[row].Station, place = --counts[station];
            (rows[station][place], times[station][place]) = (row, PlannedTime(row));
        }

        for (int station = 0; station < counts.Length; station++)
            Array.Sort(times[station], rows[station]);
        return rows;
    }

    private void PrepareStation(int index)
    {
        var station = Railway.Stations[index];
        string?[] labels = Labels[index] = station.Platforms.Count > 0
            ? [.. station.Platforms.Select(platform => platform.Id)]
            : [.. RowsAt[index].Select(row => Rows[row].Call.Platform).Distinct()];
        if (labels.Length > Limits.PlatformsPerStation)
            throw new ModelException($"stations[{index}]", $"trains name over {Limits.PlatformsPerStation} platforms at {station.Name}");

        var neighbours = Railway.Network.Neighbours(index);
        PlatformSet[] from = new PlatformSet[neighbours.Count], to = new PlatformSet[neighbours.Count];
        int[] sections = new int[neighbours.Count];
        for (int n = 0; n < neighbours.Count; n++)
        {
            string neighbour = Railway.Stations[neighbours[n].Station].Id;
            sections[n] = neighbours[n].Section;
            for (int p = 0; p < labels.Length; p++)
            {
                // A plan cannot take a label away, so having none is open only to calls that never had one.
                var platform = station.Platforms.ElementAtOrDefault(p);
                from[n] |= labels[p] is not null && platform?.From?.Contains(neighbour) != false ? PlatformSet.Of(p) : default;
                to[n] |= labels[p] is not null && platform?.To?.Contains(neighbour) != false ? PlatformSet.Of(p) : default;
            }
        }

        foreach (int row in RowsAt[index])
        {
            int platform = Array.IndexOf(labels, Rows[row].Call.Platform);
            Calls[row] = new PreparedCall(
                platform,
                Rows[row].IsFirst ? default : from[Array.IndexOf(sections, Rows[row - 1].Section)] | PlatformSet.Of(platform),
                Rows[row].IsLast ? default : to[Array.IndexOf(sections, Rows[row].Section)] | PlatformSet.Of(platform),
                Revisited: false);
        }

        MarkRevisits(RowsAt[index]);
    }

    private void MarkRevisits(int[] rows)
    {
        int[] byTrain = [.. rows];
        Array.Sort(byTrain);
        for (int i = 1; i < byTrain.Length; i++)
        {
            if (Rows[byTrain[i]].Train != Rows[byTrain[i - 1]].Train)
                continue;
            Calls[byTrain[i]] = Calls[byTrain[i]] with { Revisited = true };
            Calls[byTrain[i - 1]] = Calls[byTrain[i - 1]] with { Revisited = true };
        }
    }
}

/// <param name="Platform">The planned one, as a place in its station's labels.</param>
/// <param name="Revisited">The train calls at this station more than once.</param>
internal readonly record struct PreparedCall(int Platform, PlatformSet Reachable, PlatformSet Leavable, bool Revisited);
