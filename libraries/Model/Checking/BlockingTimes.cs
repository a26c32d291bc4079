using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A track section of a station, or of a line if <paramref name="Station"/> is none. A platform's own track is one too.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct TrackPlace(StationIndex Station, int Line, string Id, bool IsPlatform = false);

/// <summary>So many seconds after an event.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Moment(int Event, int Offset);

/// <summary>The time for which a track section is kept for one train.</summary>
/// <param name="Stay">For a platform, the unit that stands there.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record BlockingTime(TrackPlace Place, Moment From, Moment Until, UnitStay? Stay = null);

/// <summary>
/// The blocking times of a day, after Ghaemi (2018), section 5.2.3. A train runs out of a station and along the line at
/// the speed of the track sections, and in at the next likewise. Whatever time it has to spare it spends before that
/// station's home signal.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BlockingTimes(Day day)
{
    private readonly Signalling _signalling = day.Railway.Network.Signalling;
    private readonly int _before = day.Scenario.Policy.ReactionTime;
    private readonly int _after = day.Scenario.Policy.ClearingTime + day.Scenario.Policy.SetupTime;

    /// <summary>The legs that run and are at least partly in detail.</summary>
    public IEnumerable<CallIndex> Legs => CallIndex.Range(0, _signalling.IsEmpty ? 0 : day.Rows.Length)
        .Where(leg => day.Leaves(leg) && _signalling.Covers(day.Rows, leg));

    public List<BlockingTime> All() => _signalling.IsEmpty ? [] :
    [
        .. Legs.SelectMany(leg => Of(leg, Way(leg))),
        .. day.Stays.ToArray().Where(stay => day.StationOf(stay.Row).Routes.Count > 0)
            .Select(stay => Of(stay, planned: false)),
    ];

    public int TimeOf(Moment moment) => day.TimeOf(moment.Event) + moment.Offset;

    public LegWay Way(CallIndex leg) =>
        new(day.RouteAt(leg, EventKind.Departure), day.Track[leg], day.RouteAt(leg.Next, EventKind.Arrival));

    /// <summary>What the leg's track sections take.</summary>
    public int LeastRun(CallIndex leg) =>
        Seconds(leg, Way(leg).Out?.Sections)
        + Seconds(leg, _signalling.LineOf(day.Rows[leg], day.Track[leg]))
        + Seconds(leg, Way(leg).In?.Sections);

    /// <summary>The same train's time on the same section by the timetable; null if it has none.</summary>
    public (int From, int Until)? AsTimetabled(BlockingTime time)
    {
        var row = Events.RowOf(time.From.Event);
        var leg = Events.KindOf(time.From.Event) == EventKind.Arrival ? row.Previous : row;
        var planned = day.TrainOf(row).IsUnfitted ? null
            : time.Stay is not { } stay ? Of(leg, PlannedWay(leg)).FirstOrDefault(one => one.Place == time.Place)
            : stay.Timetabled && !day.ChangesPlatform(stay.Row) ? Of(stay, planned: true)
            : null;
        return planned is null ? null : (Planned(planned.From), Planned(planned.Until));

        int Planned(Moment moment) => day.Rows.Planned(moment.Event) + moment.Offset;
    }

    public IEnumerable<BlockingTime> Of(CallIndex leg, LegWay way)
    {
        var line = _signalling.LineOf(day.Rows[leg], way.Track);
        var departure = Events.Departure(leg);
        var arrival = Events.Arrival(leg.Next);
        int at = 0;
        int approach = 0;
        int home = -Seconds(leg, way.In?.Sections);
        foreach (var block in Blocks(way.Out?.Sections, section => section.Block))
        {
            foreach (var time in Released(block, day.Rows[leg].Station, new(departure, at)))
                yield return time;
            at += approach = Seconds(leg, block);
        }

        foreach (var block in Blocks(line, section => section.Block ?? (object)section))
        {
            var reserved = new Moment(departure, at - approach - _before);
            at += approach = Seconds(leg, block);
            var released = block[^1] == line[^1] ? new Moment(arrival, home + _after) : new(departure, at + _after);
            foreach (var section in block)
                yield return new(new(StationIndex.None, day.Rows[leg].Section, section.Id), reserved, released);
        }

        if (line is [])
            approach = 0;
        foreach (var block in Blocks(way.In?.Sections, section => section.Block))
        {
            foreach (var time in Released(block, day.Rows[leg.Next].Station, new(arrival, home)))
                yield return time;
            home += approach = Seconds(leg, block);
        }

        // In a station each section is released as soon as the train has cleared it.
        IEnumerable<BlockingTime> Released(List<TrackSection> block, StationIndex station, Moment entered) =>
            block.Select(
                (section, index) =>
                    new BlockingTime(
                        new(station, -1, section.Id),
                        entered with
                        {
                            Offset = entered.Offset - approach - _before,
                        },
                        entered with
                        {
                            Offset = entered.Offset + Seconds(leg, block[..(index + 1)]) + _after,
                        }));
    }

    private static List<List<TrackSection>> Blocks(
        IReadOnlyList<TrackSection>? sections, Func<TrackSection, object?> name)
    {
        List<List<TrackSection>> blocks = [];
        foreach (var section in sections ?? [])
        {
            if (blocks is [] || !Equals(name(blocks[^1][0]), name(section)))
                blocks.Add([]);
            blocks[^1].Add(section);
        }

        return blocks;
    }

    private int Seconds(CallIndex leg, IEnumerable<TrackSection>? sections) =>
        sections?.Sum(section => section.SecondsFor(day.TrainOf(leg))) ?? 0;

    private LegWay PlannedWay(CallIndex leg)
    {
        return new(Usual(leg, EventKind.Departure), day.Rows[leg].Track, Usual(leg.Next, EventKind.Arrival));

        StationRoute? Usual(CallIndex row, EventKind kind) =>
            _signalling.RoutesAt(day.Rows, row, kind, day.Rows[row].Call.Platform, day.Rows[leg].Track)
                .FirstOrDefault();
    }

    // A platform is reserved with the last block of the way in.
    private BlockingTime Of(UnitStay stay, bool planned)
    {
        int first = stay.ArrivalRow.Exists ? Events.Arrival(stay.ArrivalRow) : Events.Departure(stay.DepartureRow);
        int last = stay.DepartureRow.Exists ? Events.Departure(stay.DepartureRow) : first;
        var leg = stay.ArrivalRow.Previous;
        var from = stay.ArrivalRow.Exists && (planned ? PlannedWay(leg) : Way(leg)) is { In: not null } way
            ? Of(leg, way).Last().From
            : new Moment(first, stay.Start - day.TimeOf(first) - _before);
        var place = new TrackPlace(day.Rows[stay.Row].Station, -1, day.Platform[stay.Row] ?? "", IsPlatform: true);
        return new(place, from, new(last, stay.End - day.TimeOf(last) + _after), stay);
    }
}

/// <summary>A leg's way out of one station, along the line and into the next.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record LegWay(StationRoute? Out, int Track, StationRoute? In);
