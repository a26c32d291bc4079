using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Pinning;

/// <summary>Why one pin cannot hold, whatever the other trains do.</summary>
/// <param name="instance">Without any pins.</param>
internal sealed class Objections(Instance instance)
{
    private readonly Railway _railway = instance.Prepared.Railway;

    /// <summary>Says what is plainly in a pin's way, or returns null if nothing is.</summary>
    public string? To(Pin pin) => (pin.Decision, pin.Forbidden) switch
    {
        (Cancellation cut, false) => cut.Legs(_railway).Select(HasLeft).FirstOrDefault(cause => cause is not null),
        (Cancellation cut, true) => cut.Legs(_railway).Select(IsCancelled).FirstOrDefault(cause => cause is not null),
        (Turn turn, false) => ToTurn(turn),
        (Turn turn, true) when instance.Request.Scenario.Committed.Contains(turn) =>
            "that turn has been made or is under way",
        (Shunt shunt, false) => ToShunt(shunt),
        (PlatformUse use, _) =>
            OnEveryWay(use.Train, use.Station, null, row => ToPlatform(row, use.Platform, pin.Forbidden)),
        (TrackUse use, _) =>
            OnEveryWay(use.Train, use.Station, EventKind.Departure, row => ToTrack(row, use.Track, pin.Forbidden)),
        (DepartureOrder order, false) => ToWait(order.Second, order.First, order.Station, EventKind.Departure, 1),
        (DepartureOrder order, true) => ToWait(order.First, order.Second, order.Station, EventKind.Departure, 0),
        (HeldConnection held, _) => ToWait(held.To, held.From, held.Station, EventKind.Arrival, held.Seconds),
        (SkippedStop stop, false) when !instance.Facts[Row(stop.Train, stop.Station, null)].MaySkip =>
            "only a stop on the way that is still to come can be skipped, and only if the policy has a price for that",
        (Diversion diversion, false) => ToDiversion(diversion),
        (EmptyMove, false) when instance.Policy.Costs.EmptyRun is null => "the policy forbids empty runs",
        _ => null,
    };

    private CallIndex Row(string train, string station, EventKind? having) =>
        _railway.Timetable.FindRow(train, station, having);

    private string Train(CallIndex row) => _railway.NameOfTrain(instance.Rows[row].Train);

    private string Place(CallIndex row) => instance.Prepared.StationOf(row).Name;

    private string? HasLeft(CallIndex row) =>
        instance.Facts[row].DeparturePast ? $"{Train(row)} has already left {Place(row)}" : null;

    private string? IsCancelled(CallIndex row) =>
        instance.Facts[row].MustCancel
            ? $"the cancellation of {Train(row)} from {Place(row)} has already taken effect"
            : null;

    // Several diversions may take a train to one station, and a pin can hold if it can on any of them.
    private string? OnEveryWay(string train, string station, EventKind? having, Func<CallIndex, string?> objection)
    {
        var calls = _railway.PinnedCalls(train, station, having).ToList();
        var begun = calls.FindAll(row => instance.Facts[_railway.Timetable.FirstRow(instance.Rows[row].Train)]
            .DeparturePast);
        var causes = (begun is [] ? calls : begun).ConvertAll(row => objection(row));
        return causes.Contains(null) ? null : causes.FirstOrDefault();
    }

    private string? ToWait(string train, string awaited, string station, EventKind kind, int gap) =>
        OnEveryWay(train, station, EventKind.Departure, row => OnEveryWay(awaited, station, kind, other =>
        {
            var first = instance.Facts[other];
            int soonest = gap + (kind == EventKind.Arrival ? first.EarliestArrival : first.EarliestDeparture);
            return instance.Facts[row].EarliestDeparture < soonest ? HasLeft(row) : null;
        }));

    private string? ToDiversion(Diversion diversion)
    {
        var from = Row(diversion.Train, diversion.From, EventKind.Departure);
        var path = diversion.PathOn(_railway);
        if (path.Exists && instance.Facts[_railway.Timetable.FirstRow(path)].DeparturePast)
            return null;
        return instance.CostsOf(from).Diversion is null ? "the policy forbids diversions" : HasLeft(from);
    }

    private string? ToEnd(CallIndex row) => HasLeft(row) ?? IsCancelled(row.Previous)
        ?? (instance.IsGone(row) ? $"the unit of {Train(row)} has been taken away" : null);

    private string? ToStart(CallIndex row) => HasLeft(row) ?? IsCancelled(row)
        ?? (!instance.Rows[row].IsFirst && instance.Facts[row.Previous].MustRun
            ? $"{Train(row)} is already on its way to {Place(row)}"
            : null);

    // The pin may mean any of the trains' calls at the station. The pair that comes nearest to a turn tells best what
    // is in the way.
    private string? ToTurn(Turn turn)
    {
        var pairs =
            from arrival in _railway.Timetable.Visits(turn.From, turn.Station, EventKind.Arrival)
            from departure in _railway.Timetable.Visits(turn.To, turn.Station, EventKind.Departure)
            select (From: arrival, To: departure);
        var (end, start) = pairs.MaxBy(pair =>
            (instance.MayTurn(pair.From, pair.To), pair.From != pair.To, ToEnd(pair.From) is null,
                ToStart(pair.To) is null));
        return ToTurn(end, start);
    }

    private string? ToTurn(CallIndex from, CallIndex to)
    {
        var arriving = instance.Prepared.TrainOf(from);
        var leaving = instance.Prepared.TrainOf(to);
        bool atTermini = instance.Rows[from].IsLast && instance.Rows[to].IsFirst;
        return instance.MayTurn(from, to) ? null
            : ToEnd(from) ?? ToStart(to)
            ?? (from == to ? "a train cannot turn into itself"
            : arriving.Stock != leaving.Stock
                ? $"their stock differs: {arriving.Stock ?? "none"} and {leaving.Stock ?? "none"}"
            : !instance.Prepared.StationOf(from).CanTurn && !atTermini ? $"trains cannot turn at {Place(from)}"
            : (instance.Facts[from].ArrivalPlatforms & instance.Facts[to].DeparturePlatforms).IsEmpty
                ? $"no platform at {Place(from)} can be both reached by {Train(from)} and left by {Train(to)}"
            : instance.Facts[from].Crowded
                ? $"{Train(from)} came to its platform too close behind another unit to stay there"
            : "one of the two units is committed to other work");
    }

    // The pin may mean any of the train's calls at the station, and the last is the last chance.
    private string? ToShunt(Shunt shunt)
    {
        var visits = _railway.Timetable.Visits(shunt.Train, shunt.Station, shunt.Event);
        var causes = visits.Select(row => ToShunt(row, shunt.Direction)).ToList();
        return causes.Contains(null) ? null : causes[^1];
    }

    private string? ToShunt(CallIndex row, ShuntDirection direction) =>
        direction != ShuntDirection.Stable && instance.Prepared.StationOf(row).Yard is null
            ? $"{Place(row)} has no yard"
        : instance.Facts[row].Committed ? null
        : direction == ShuntDirection.FromYard ? ToStart(row) : ToEnd(row);

    private string? ToPlatform(CallIndex row, string label, bool forbidden)
    {
        var facts = instance.Facts[row];
        var planned = instance.Rows[row];
        string?[] labels = instance.Prepared.Labels[planned.Station];
        int platform = Array.IndexOf(labels, label);
        var usable = planned.IsFirst ? facts.DeparturePlatforms : facts.ArrivalPlatforms;
        if (forbidden ? !usable.Without(platform).IsEmpty : usable.Contains(platform))
        {
            bool deadEnd = !forbidden && !planned.IsLast && !facts.DeparturePlatforms.Contains(platform)
                && !facts.MustCancel;
            return deadEnd && !instance.Prepared.StationOf(row).CanTurn
                ? $"platform {label} cannot be left for {Place(row.Next)}"
                : null;
        }

        return facts.ArrivalPast || facts.DeparturePast
            ? $"{Train(row)} has already come to platform {labels[usable.First]}"
            : forbidden ? $"{Train(row)} can use no other platform there"
            : planned.IsFirst ? $"platform {label} cannot be left for {Place(row.Next)}"
            : $"platform {label} cannot be reached from {Place(row.Previous)}";
    }

    private string? ToTrack(CallIndex row, int track, bool forbidden) => instance.Facts[row].DeparturePast
        ? instance.Facts[row].AllowsTrack(track) == forbidden ? HasLeft(row) : null
        : !forbidden && !instance.Prepared.IsOwnTrack(row, track)
            && !instance.RestrictionsOn(row).Any(one => one.LeavesOpen(track))
            ? $"track {track} runs the other way"
            : null;
}
