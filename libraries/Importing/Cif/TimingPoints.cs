namespace RailOps.Importing.Cif;

/// <summary>Gathers the LO, LI and LT records of one schedule after another.</summary>
internal sealed class TimingPoints(Locations locations)
{
    private const int Day = 24 * 3600;

    /// <summary>A time that seems this much later than the one before is really earlier.</summary>
    private const int LongestStep = 18 * 3600;

    private const int MostOfOneTrain = 1_000, MostKept = 30_000_000, MostPassages = 2_000_000;

    private static readonly CifField LocationAndSuffix = new("location", 3, 8);
    private static readonly CifField Suffix = new("location suffix", 10, 1);
    private static readonly CifField Pass = new("passing time", 21, 5);

    private static readonly Layout Origin = new(
        Arrival: new("departure", 11, 5), Departure: new("departure", 11, 5), Platform: new("platform", 20, 3),
        Line: new("line", 23, 3), Activity: new("activity", 30, 12));

    private static readonly Layout Intermediate = new(
        Arrival: new("arrival", 11, 5), Departure: new("departure", 16, 5), Platform: new("platform", 34, 3),
        Line: new("line", 37, 3), Activity: new("activity", 43, 12));

    private static readonly Layout Terminus = new(
        Arrival: new("arrival", 11, 5), Departure: new("arrival", 11, 5), Platform: new("platform", 20, 3),
        Line: new("line", 23, 0), Activity: new("activity", 26, 12));

    private readonly Dictionary<string, Passage> _passages = [];
    private readonly List<TimingPoint> _points = [];
    private int _latest;
    private bool _runsBackwards;
    private int _kept;

    public void Add(CifRecord record)
    {
        var layout = record.Kind switch { "LO" => Origin, "LT" => Terminus, _ => Intermediate };
        bool passes = record.Kind is "LI" && !record[Pass].IsEmpty;
        int arrival = Onward(record.Time(passes ? Pass : layout.Arrival));
        int departure = Onward(record.Time(passes ? Pass : layout.Departure));
        var passage = PassageOf(record, layout);

        // A train that moves within one location, as from a platform to another, has a single call there.
        if (_points is [.., var last] && last.Location == passage.Location)
            _points[^1] = new(last.Passage.IsPublic ? last.Passage : passage, last.Arrival, departure);
        else
            _points.Add(new(passage, arrival, departure));
        if (_points.Count > MostOfOneTrain)
            throw record.Error($"this schedule has more than {MostOfOneTrain:#,0} locations, the most that are read");
        if (++_kept > MostKept || _passages.Count > MostPassages)
            throw record.Error("the schedules have too many locations to read; choose fewer with --agency");
    }

    /// <summary>Gives the points that have been added, or else why no train could keep to them.</summary>
    public (TimingPoint[] Points, string? Fault) Take()
    {
        string? fault = _runsBackwards ? "its times run backwards"
            : _points.Count < 2 ? "it has fewer than two locations"
            : _latest > 3 * Day ? "it ends days after it starts"
            : null;
        TimingPoint[] points = fault is null ? [.. _points] : [];
        _points.Clear();
        _latest = 0;
        _runsBackwards = false;
        return (points, fault);
    }

    // The field holds up to six codes of two characters each.
    private static bool Has(ReadOnlySpan<char> activities, params ReadOnlySpan<string> codes)
    {
        for (int at = 0; at < activities.Length; at += 2)
        {
            if (codes.Contains(activities[at..Math.Min(at + 2, activities.Length)].Trim().ToString()))
                return true;
        }

        return false;
    }

    // A schedule's clock starts again at midnight.
    private int Onward(int clock)
    {
        int step = (clock - (_latest % Day) + Day) % Day;
        _runsBackwards |= _points.Count > 0 && step > LongestStep;
        return _latest += step;
    }

    private Passage PassageOf(CifRecord record, Layout layout)
    {
        Span<char> key = stackalloc char[32];
        var activities = record.AsWritten(layout.Activity);
        key.TryWrite(
            $"{record.AsWritten(LocationAndSuffix),-8}{record[layout.Platform],-3}{record[layout.Line],-3}{activities}",
            out int length);
        var known = _passages.GetAlternateLookup<ReadOnlySpan<char>>();
        if (known.TryGetValue(key[..length], out var passage))
            return passage;

        // Trains begin, finish, call, set down, take up or stop on request. N makes any of these unadvertised.
        bool isPublic = Has(activities, "TB", "TF", "T", "D", "U", "R") && !Has(activities, "N");
        return known[key[..length]] = new Passage(
            locations.Of(record), record.Letter(Suffix), record.Text(layout.Platform), record.Text(layout.Line),
            isPublic, Reverses: Has(activities, "RM", "RR"));
    }

    private sealed record Layout(
        CifField Arrival, CifField Departure, CifField Platform, CifField Line, CifField Activity);
}
