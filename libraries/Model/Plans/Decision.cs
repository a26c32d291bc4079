using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// Something that a plan does or does not do, and that can be fixed or forbidden. Where a train calls at a station
/// twice, a turn or a shunt means either call, as in a plan. Any other decision means the first. A platform, a track,
/// an order or a connection may also be at a station off the train's own way, and then binds while a diversion takes
/// it there.
/// </summary>
public abstract record Decision
{
    /// <exception cref="ModelException">It names what does not exist.</exception>
    internal abstract void Validate(Railway railway, string place);
}

/// <summary>
/// The train does not run between two of its stations. Forbidding it keeps every one of those legs running.
/// </summary>
public sealed record Cancellation(string Train, string From, string To) : Decision
{
    /// <summary>Which of the train's departures from <see cref="From"/> is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    /// <summary>The timetable rows that those legs leave from.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<CallIndex> Legs(Railway railway, string place = "cancellation")
    {
        var first = railway.RowOfVisit(Train, From, EventKind.Departure, Visit, place);
        return CallIndex.Range(first, railway.RowOf(Train, To, EventKind.Arrival, place, first.Next) - first);
    }

    internal override void Validate(Railway railway, string place) => Legs(railway, place);
}

/// <summary>The unit that arrives as train <paramref name="From"/> leaves as train <paramref name="To"/>.</summary>
public sealed record Turn(string Station, string From, string To) : Decision
{
    internal override void Validate(Railway railway, string place)
    {
        railway.RowOf(From, Station, EventKind.Arrival, place);
        railway.RowOf(To, Station, EventKind.Departure, place);
    }
}

public enum ShuntDirection
{
    ToYard,
    FromYard,

    /// <summary>The unit keeps its platform for the rest of the day.</summary>
    Stable,
}

/// <summary>The train's unit is put away after it arrives, or fetched before it leaves.</summary>
public sealed record Shunt(string Station, string Train, ShuntDirection Direction) : Decision
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public EventKind Event => Direction == ShuntDirection.FromYard ? EventKind.Departure : EventKind.Arrival;

    internal override void Validate(Railway railway, string place) => railway.RowOf(Train, Station, Event, place);
}

/// <summary>
/// The train ends or starts here, and no plan accounts for where its unit goes or came from. It can only be committed:
/// it lets planning go on after trains have done what no turn or shunt explains.
/// </summary>
public sealed record UntrackedUnit(string Station, string Train, EventKind Event) : Decision
{
    /// <summary>Which of the train's arrivals at, or departures from, this station is meant, counting from 1.</summary>
    public int Visit { get; init; } = 1;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public CallIndex Row(Railway railway, string place = "untrackedUnit") =>
        railway.RowOfVisit(Train, Station, Event, Visit, place);

    internal override void Validate(Railway railway, string place) => Row(railway, place);
}

/// <summary>The train uses this platform. Fixing it also keeps the train at a station of its own.</summary>
public sealed record PlatformUse(string Train, string Station, string Platform) : Decision
{
    internal override void Validate(Railway railway, string place)
    {
        railway.RequireOnSomeWay(Train, Station, null, place);
        railway.FindStation(Station)!.RequirePlatform(Platform, place);
    }
}

/// <summary>The train leaves the station on this track. Fixing it also keeps a leg of its own running.</summary>
public sealed record TrackUse(string Train, string Station, int Track) : Decision
{
    internal override void Validate(Railway railway, string place)
    {
        var leg = railway.RequireOnSomeWay(Train, Station, EventKind.Departure, place);
        var sections = leg.Exists
            ? [railway.Timetable.Rows[leg].Section]
            : railway.Network.Neighbours(railway.Network.Find(Station, place)).Select(side => side.Section);
        ModelException.ThrowIfOutside(
            Track, 1, sections.Max(section => railway.Sections[section].Tracks), $"{place}.track");
    }
}

/// <summary>
/// <paramref name="First"/> leaves the station before <paramref name="Second"/>.
/// Fixed or forbidden, it binds only while both do leave it.
/// </summary>
public sealed record DepartureOrder(string Station, string First, string Second) : Decision
{
    internal override void Validate(Railway railway, string place)
    {
        railway.RequireOnSomeWay(First, Station, EventKind.Departure, place);
        railway.RequireOnSomeWay(Second, Station, EventKind.Departure, place);
        if (First == Second)
            throw new ModelException(place, $"train {First} cannot leave before itself");
    }
}

/// <summary>
/// Train <paramref name="To"/> leaves no sooner than <paramref name="Seconds"/> after <paramref name="From"/> has
/// arrived. It binds only while both do so, and it can only be fixed.
/// </summary>
public sealed record HeldConnection(string Station, string From, string To, int Seconds) : Decision
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public const int UsualSeconds = 180;

    internal override void Validate(Railway railway, string place)
    {
        railway.RequireOnSomeWay(From, Station, EventKind.Arrival, place);
        railway.RequireOnSomeWay(To, Station, EventKind.Departure, place);
        ModelException.ThrowIfOutside(Seconds, 0, Limits.Duration, $"{place}.seconds");
        if (From == To || railway.FindTrain(From)!.Next == To)
            throw new ModelException(place, $"trains {From} and {To} are one unit, so there is no connection to hold");
    }
}

/// <summary>Some unit turns here other than as timetabled or committed. It can only be forbidden.</summary>
public sealed record Turning(string Station) : Decision
{
    /// <summary>If given, the decision concerns only the unit that arrives as this train.</summary>
    public string? Train { get; init; }

    /// <summary>If given, the decision concerns only units that arrive as trains of this line.</summary>
    public string? Line { get; init; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Concerns(Train arriving) =>
        (Train ?? arriving.Id) == arriving.Id && (Line ?? arriving.Line) == arriving.Line;

    internal override void Validate(Railway railway, string place)
    {
        railway.Network.Find(Station, $"{place}.station");
        if (Train is not null)
            railway.RowOf(Train, Station, EventKind.Arrival, place);
        if (Line is not null)
            railway.RequireLine(Line, place);
    }
}

/// <summary>
/// The train runs through a station where it was to stop. Committed, it binds only while the train has yet to run
/// through.
/// </summary>
public sealed record SkippedStop(string Train, string Station) : Decision
{
    internal override void Validate(Railway railway, string place) => railway.RowOf(Train, Station, null, place);
}

/// <summary>The train stops where it was to pass. It binds only while the train has yet to run through there.</summary>
public sealed record AddedStop(string Train, string Station) : Decision
{
    internal override void Validate(Railway railway, string place)
    {
        var call = railway.Timetable.Rows[railway.RowOf(Train, Station, null, place)];
        if (call is not { Call.Passes: true, IsFirst: false, IsLast: false, IsOptional: false })
        {
            throw new ModelException(
                place, $"train {railway.NameOfTrain(Train)} is not timetabled to pass {railway.NameOf(Station)}");
        }
    }
}

/// <summary>
/// The portion runs as a train of its own wherever it was to be coupled. Forbidding it keeps the portion with the
/// others that run. Either binds only the legs that none of them has begun.
/// </summary>
public sealed record RunningAlone(string Train) : Decision
{
    /// <summary>The train's legs that are timetabled to be coupled.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IEnumerable<CallIndex> Legs(Railway railway, string place = "runAlone") =>
        railway.Timetable.CallsOf(railway.Timetable.Find(Train, place))
            .Where(leg => railway.Timetable.Formations.Of(leg) is not []);

    internal override void Validate(Railway railway, string place)
    {
        if (!Legs(railway, place).Any())
            throw new ModelException(place, $"train {railway.NameOfTrain(Train)} is not coupled to another");
    }
}
