using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using Kind = RailOps.Contracts.StandingPin.Types.Kind;

namespace RailOps.Operations;

/// <summary>
/// Puts ids in place of what people type. Each method throws a <see cref="ModelException"/> that names the field.
/// </summary>
public sealed class Naming(OperatingDay day)
{
    private readonly Names _stations = Names.Of(day.Railway.Stations);
    private readonly Names _trains = Names.Of(day.Railway.Trains);

    public string Station(string? typed, string field) => Find(_stations, typed, field);

    public string Train(string? typed, string field) => Find(_trains, typed, field);

    public string Line(string typed) => Find(Names.OfLines(day.Railway), typed, "line");

    public string Duty(string? typed) => day.Roster is { } roster
        ? Find(Names.Of(roster.Duties), typed, "duty")
        : throw new ModelException("duty", "the timetable of this day has no duties");

    /// <summary>Resolves a train that was typed. Without a date, it is a train as texts name it.</summary>
    public TrainRun Run(TrainRun? typed, string field) =>
        typed is not null && day.TryFind(typed, out _) ? typed
        : typed is { ServiceDate: not "" }
            ? throw new ModelException(field, $"there is no train {Names.Quote(typed.Id)} on that date")
        : day.RunOf(Train(typed?.Id, field));

    public string Platform(string station, string? typed) =>
        new Names("platform", day.Railway.FindStation(station)!.Platforms.Select(platform => platform.Id))
            .Find(typed ?? "") ?? typed ?? "";

    /// <summary>Resolves the names in a declaration, and makes sure that it fits the railway.</summary>
    /// <param name="past">What has happened, which says where a failed train is.</param>
    public void Resolve(Declaration declared, RecordedCall[] past)
    {
        if (declared.Blockade is { } blocked)
        {
            (blocked.From, blocked.To) = Stretch(blocked.From, blocked.To, blocked.Via);
            Replace(blocked.Trapped, run => Run(run, "trapped"));
            Replace(blocked.RunningOn, run => Run(run, "running_on"));
        }

        if (declared.SpeedRestriction is { } slow)
            (slow.From, slow.To) = Stretch(slow.From, slow.To, slow.Via);
        if (declared.StationClosure is { } closed)
            closed.Station = Station(closed.Station, "station");
        if (declared.PlatformClosure is { } shut)
        {
            shut.Station = Station(shut.Station, "station");
            shut.Platform = Platform(shut.Station, shut.Platform);
        }

        if (declared.FailedTrain is { } failed)
            Locate(failed, past);
        var disruption = declared.ToModel(day) ?? throw new ModelException(
            "", "give a blockade, a speed_restriction, a station_closure, a platform_closure or a failed_train");
        disruption.Validate(day.Railway, "");
    }

    /// <summary>
    /// Resolves the names in a pin, and makes sure that it fits the railway. A cancellation without stations is of the
    /// whole train.
    /// </summary>
    public Pin Resolve(StandingPin pin)
    {
        if (pin.Kind is not (Kind.Turning or Kind.Diverting or Kind.EmptyRun or Kind.Line) || pin.Train is not null)
            pin.Train = Run(pin.Train, "train");
        if (pin.Kind is Kind.Turn or Kind.Order or Kind.Connection)
            pin.Other = Run(pin.Other, "other");
        if (pin.Kind == Kind.Cancellation && day.Railway.FindTrain(day.IdOf(pin.Train!)!)!.Calls is var calls)
        {
            pin.Station = pin.Station == "" ? calls[0].Station : pin.Station;
            pin.ToStation = pin.ToStation == "" ? calls[^1].Station : pin.ToStation;
        }

        if (pin.Kind is not (Kind.Diverting or Kind.RunningAlone or Kind.Line) || pin.Station != "")
        {
            pin.Station = Station(pin.Station, "station");
            pin.Platform = Platform(pin.Station, pin.Platform);
        }

        if (pin.Kind is Kind.Diversion or Kind.EmptyRun || pin.ToStation != "")
            pin.ToStation = Station(pin.ToStation, "to");
        Replace(pin.Via, name => Station(name, "via"));
        pin.Line = pin.Line == "" && pin.Kind != Kind.Line ? "" : Line(pin.Line);
        var read = day.Read(pin) ?? throw new ModelException(
            "kind", "it must say what is pinned, for a shunt in which direction, and for a line with which action");
        read.Validate(day.Railway, "");
        return read;
    }

    /// <summary>Resolves the names in the pin of a duty. Without stations it is of the whole train.</summary>
    public CrewPin Resolve(DutyPin pin)
    {
        pin.Duty = Duty(pin.Duty);
        var legs = pin.Legs ??= new();
        legs.Train = Run(legs.Train, "train");
        var calls = day.Railway.FindTrain(day.IdOf(legs.Train)!)!.Calls;
        legs.From = legs.From == "" ? calls[0].Station : Station(legs.From, "from");
        legs.To = legs.To == "" ? calls[^1].Station : Station(legs.To, "to");
        return day.Read(pin);
    }

    private static string Find(Names names, string? typed, string field) =>
        string.IsNullOrWhiteSpace(typed) ? throw new ModelException(field, "it is missing")
        : names.Find(typed) ?? throw new ModelException(field, names.Explain(typed));

    private static void Replace<T>(IList<T> items, Func<T, T> resolve)
    {
        for (int index = 0; index < items.Count; index++)
            items[index] = resolve(items[index]);
    }

    private (string, string) Stretch(string from, string to, IList<string> via)
    {
        Replace(via, name => Station(name, "via"));
        return (Station(from, "from"), Station(to, "to"));
    }

    private void Locate(FailedTrain failed, RecordedCall[] past)
    {
        failed.Train = Run(failed.Train, "train");
        string id = day.IdOf(failed.Train)!;
        var first = day.RowOf(failed.Train, 0);
        var row = day.Railway.Timetable.LastRow(day.Rows[first].Train);
        if (failed.Station == "")
        {
            while (row > first && past[row] is { Arrival: TimetableRow.NoTime, Departure: TimetableRow.NoTime })
                row--;
            failed.Station = day.Rows[row].Call.Station;
            failed.OnTheLine = past[row].Departure != TimetableRow.NoTime;
            if (day.Railway.Timetable.FindRow(id, failed.Station) != row)
            {
                throw new ModelException(
                    "train", $"{id} is at its second call there; close its platform or track, and enter a delay");
            }
        }

        failed.Station = Station(failed.Station, "station");
        row = day.Railway.RowOf(id, failed.Station, failed.OnTheLine ? EventKind.Departure : null, "station");
        if (failed.OnTheLine && failed.Track == 0)
            failed.Track = past[row].Track;
        if (!failed.OnTheLine && day.Rows[row].PlatformIndex >= 0)
            failed.Platform = failed.Platform == "" ? past[row].Platform : Platform(failed.Station, failed.Platform);
    }
}
