using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A price for the stops at a station that are timetabled from <see cref="Start"/> up to, but not at,
/// <see cref="End"/>.
/// </summary>
public abstract record StationTerm(string Station, double Cost)
{
    /// <summary>If given, the term applies only to trains that come from this neighbour.</summary>
    public string? From { get; init; }

    public ServiceTime Start { get; init; }

    public ServiceTime End { get; init; } = ServiceTime.MaxValue;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Concerns(Timetable timetable, CallIndex row) =>
        timetable.Rows[row] is { IsFirst: false, Call.Passes: false } call && call.Call.Station == Station
        && call.Arrival - timetable.Trains[call.Train].Shift is var time && time >= Start.Seconds && time < End.Seconds
        && (From is null || timetable.Rows[row.Previous].Call.Station == From);
}

/// <summary>What it costs to skip such a stop, whatever the train's category says.</summary>
public sealed record StopPrice(string Station, double Cost) : StationTerm(Station, Cost);

/// <summary>
/// Each second by which two arrivals in a row are more than <paramref name="Gap"/> apart costs, as far as the plan has
/// more such seconds than the timetable.
/// </summary>
public sealed record FrequencyTarget(string Station, int Gap, double Cost) : StationTerm(Station, Cost);
