using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>One link in the chain from a delay back to its cause.</summary>
/// <param name="Text">Goes on from the train's number, as in "waits 4 min at Dordrecht for 2238 to clear platform 3".</param>
/// <param name="Origin">For the last link, what began it all; otherwise null.</param>
internal sealed record Cause(int Event, string Text, string? Origin = null);

/// <summary>Puts the solver's binding constraints into railway words, and follows them from train to train.</summary>
/// <param name="waits">By event.</param>
internal sealed class Causes(Day day, IReadOnlyDictionary<int, Wait> waits)
{
    /// <summary>Less than this is not worth a link.</summary>
    private const int Slight = 30;
    private const int MostLinks = 40;

    /// <summary>A train that is due this long before a disruption begins may still be caught by it.</summary>
    private const int Shortly = 900;

    /// <summary>A train that is this late is cut for its delay, and not for a restriction that it could have passed.</summary>
    private const int VeryLate = 1800;

    private readonly List<DisruptedPlace> _places = DisruptedPlace.Of(day);

    public string Until(DisruptedPlace place) => $"{place.Name} until {day.Clock.Minute(place.End)}";

    /// <summary>From the last thing that made the event late, back to what began it.</summary>
    public List<Cause> Trace(int id)
    {
        List<Cause> chain = [];
        HashSet<int> seen = [];
        while (id >= 0 && day.Late(id) > 0 && seen.Add(id) && chain.Count < MostLinks && chain is [] or [.., { Origin: null }])
        {
            int before = Before(id), lost = Lost(id), next = before;
            if (waits.TryGetValue(id, out var wait) && (lost >= Math.Min(Slight, day.Late(id)) || IsShortTurn(id, wait)))
            {
                chain.Add(Waiting(id));
                int after = waits[Decisive(id)].After;
                next = after >= 0 && day.Late(after) >= Slight ? after : before;
            }
            else if (!waits.ContainsKey(id) && lost >= Math.Min(2 * Slight, day.Late(id)))
            {
                chain.Add(Losing(id, lost));
            }

            id = next;
        }

        return chain;
    }

    public Constraint? ConstraintOn(int id) => waits.ContainsKey(id) ? waits[Decisive(id)].Constraint : null;

    /// <summary>The event of another train that keeps this one waiting, or -1.</summary>
    public int Awaited(int id) => waits.ContainsKey(id) ? waits[Decisive(id)].After : -1;

    public Cause Waiting(int id)
    {
        int row = Events.RowOf(id), decisive = waits.ContainsKey(id) ? Decisive(id) : id;
        var wait = waits.GetValueOrDefault(decisive, new(Constraint.Held, -1));
        bool arrival = Events.KindOf(id) == EventKind.Arrival, past = day.Conditions.HasHappened(row, Events.KindOf(id));
        int held = day.TimeOf(id) - (arrival ? day.Departure[row - 1] + day.Conditions.PlannedRun(row - 1) : day.ReadyAt(row));
        bool sinceDue = held < Slight
            || wait.Constraint is Constraint.Turning or Constraint.Delay or Constraint.Approval or Constraint.Forecast;
        string length = Duration(sinceDue ? day.Late(id) : held);
        string place = $"{(arrival ? "outside" : "at")} {day.NameAt(row)}", train = day.TrainOf(row).Id;
        string waiting = $"{(past ? "waited" : "waits")} {length} {place}";
        return wait.Constraint switch
        {
            Constraint.Delay => new(id, $"was reported {length} late {place}", $"the delay of {train}"),
            Constraint.Forecast =>
                new(id, $"{(past ? "was" : "is")} forecast by a feed to be {length} late at {day.NameAt(row)}", $"the delay of {train}"),
            Constraint.Now => new(id, $"{(past ? "was" : "is")} overdue {place}, with no reason given", $"{train} being overdue"),
            Constraint.Disruption when Stopped(decisive) is { } cause => new(id, $"{waiting}, unable to move: {Until(cause)}", cause.Name),
            Constraint.Disruption when DisruptionAt(decisive) is { } disruption =>
                new(id, $"{waiting} for the way to be clear: {Until(disruption)}", disruption.Name),
            Constraint.Disruption => new(id, $"{waiting} for a disruption to end", "a disruption"),
            Constraint.Turning when IsShortTurn(id, wait) && day.Late(wait.After) < Slight && DisruptionBehind(row) is { } cut =>
                new(id, $"{waiting} {Purpose(row, decisive, wait)}: {Until(cut)}", cut.Name),
            _ => new(id, $"{waiting} {Purpose(row, decisive, wait)}"),
        };
    }

    /// <summary>The event at which the unit of a late train has lost most since it was last on time.</summary>
    public int GreatestLoss(int id)
    {
        HashSet<int> way = [];
        for (int earlier = id; earlier >= 0 && day.Late(earlier) > 0 && way.Add(earlier);)
            earlier = Before(earlier);
        return way.MaxBy(Lost);
    }

    /// <summary>It needs only the plan's times, and so names no train in its way.</summary>
    public string DescribeGreatestLoss(int id)
    {
        int worst = GreatestLoss(id);
        int row = Events.RowOf(worst);
        bool arrival = Events.KindOf(worst) == EventKind.Arrival;
        int leg = arrival ? row - 1 : row;
        string subject = day.Rows[row].Train == day.Rows[Events.RowOf(id)].Train ? "" : $"its unit, as {day.TrainOf(row).Id}, ";
        string loss = $"{subject}loses {Duration(Lost(worst))} {(arrival ? "on the way to" : "at")} {day.NameAt(row)}";
        if (2 * day.Conditions.OwnDelayFrom(leg) >= Lost(worst))
            return $"{loss}, as was reported";
        if (!arrival && day.LinkAt.TryGetValue(row, out var unit) && day.Departure[row] - day.ReadyAt(row) < Slight)
            return $"{loss}, waiting for the unit of {day.TrainOf(unit.ArrivalRow).Id}";
        var awaited = _places.Find(place => place.Closed && place.End <= day.TimeOf(worst) && place.End > day.TimeOf(worst) - Lost(worst)
            && Enumerable.Range(leg, day.EndOfPiece(leg) - leg).Any(ahead => place.Sections.Contains(day.Rows[ahead].Section)));
        return awaited is null ? loss : $"{loss}, with {Until(awaited)}";
    }

    /// <summary>The disruption that one of these legs would meet if the train ran on about as late as it is, or null.</summary>
    public DisruptedPlace? DisruptionOver(int from, int to) =>
        _places.Where(place => place.Closed || day.LateAlready(from) < VeryLate)
            .OrderByDescending(place => place.Closed)
            .FirstOrDefault(place => LegInto(place, from, to) >= 0);

    /// <summary>The first of these legs that would meet it, or -1.</summary>
    public int LegInto(DisruptedPlace place, int from, int to) => Enumerable.Range(from, to - from).FirstOrDefault(
        leg => place.Sections.Contains(day.Rows[leg].Section) && day.Rows[leg].Departure + day.LateAlready(from) is var leaves
            && leaves < place.End && leaves + Shortly >= place.Start,
        -1);

    private int Lost(int id) => day.Late(id) - (Before(id) is >= 0 and var before ? day.Late(before) : 0);

    private DisruptedPlace? DisruptionBehind(int row) =>
        !day.Rows[row].IsFirst && day.IsCancelled(row - 1) ? DisruptionOver(day.CutAround(row - 1).From, row) : null;

    private DisruptedPlace? Stopped(int id) => day.Conditions.Standstills.Find(one => Events.Of(one.Row, one.Event) == id) is { } standstill
        ? _places.Find(place => ReferenceEquals(place.Disruption, standstill.Cause))
        : null;

    private DisruptedPlace? DisruptionAt(int id)
    {
        int row = Events.RowOf(id), leg = Events.KindOf(id) == EventKind.Arrival ? row - 1 : row;
        return _places.Where(place => place.Sections.Contains(day.Rows[leg].Section)).MinBy(place => Math.Abs(place.End - day.TimeOf(id)));
    }

    private bool IsShortTurn(int id, Wait wait) =>
        wait.Constraint == Constraint.Turning && day.LinkAt.GetValueOrDefault(Events.RowOf(id)) is { Planned: false };

    // A train that is held at a platform is waiting for whatever would otherwise stop it further on.
    private int Decisive(int id)
    {
        for (int ahead = id; waits[id].Constraint == Constraint.Held && day.TimeOf(ahead) != Day.NoTime; ahead++)
        {
            if (waits.TryGetValue(ahead, out var wait) && wait.Constraint != Constraint.Held)
                return ahead;
        }

        return id;
    }

    // The event before it in the day of its unit, or -1.
    private int Before(int id) => Events.KindOf(id) == EventKind.Arrival || day.Arrives(Events.RowOf(id)) ? id - 1
        : day.LinkAt.TryGetValue(Events.RowOf(id), out var link) ? Events.Arrival(link.ArrivalRow)
        : -1;

    private string Purpose(int row, int decisive, Wait wait)
    {
        int at = Events.RowOf(decisive);
        string other = wait.After < 0 ? "the train ahead" : day.TrainOf(Events.RowOf(wait.After)).Id;
        string there = at == row ? "" : $" at {day.NameAt(at)}";
        return wait.Constraint switch
        {
            Constraint.Platform => $"for {other} to clear platform {day.Platform[at]}{there}",
            Constraint.Headway => $"to follow {other} to {day.NameAt(Events.KindOf(decisive) == EventKind.Arrival ? at : at + 1)}",
            Constraint.Opposing => $"for {other} to clear the track from {day.NameAt(at + 1)}",
            Constraint.Blocking => $"for {other} to clear its route{there}",
            Constraint.Regulation => $"to shorten the gap behind it at {day.NameAt(at + 1)}",
            Constraint.Turning => $"for the unit of {other}",
            Constraint.Yard => $"for the yard{there}",
            Constraint.Connection => $"for the connection from {other}{there}",
            Constraint.Pinned => wait.After < 0 ? "as it is pinned" : $"for {other} to leave first{there}, as is pinned",
            Constraint.Notice => $"until the change of plan{there} can take effect",
            Constraint.Approval => "until its turn is approved",
            Constraint.Inside => "until it is marked as running on or trapped",
            _ => "until the way ahead is clear",
        };
    }

    // No other train is in its way, so the scenario or a report has slowed it.
    private Cause Losing(int id, int lost)
    {
        int row = Events.RowOf(id);
        bool arrival = Events.KindOf(id) == EventKind.Arrival, past = day.Conditions.HasHappened(row, Events.KindOf(id));
        string train = day.TrainOf(row).Id, station = day.Rows[arrival ? row - 1 : row].Call.Station;
        string losing = $"{(past ? "lost" : "loses")} {Duration(lost)} {(arrival ? "on the way to" : "at")} {day.NameAt(row)}";
        var slow = _places.Find(one => arrival && one.Disruption is SpeedRestriction && one.Sections.Contains(day.Rows[row - 1].Section));
        var (text, origin) = day.Scenario.Delays.Any(delay => delay.Train == train && delay.Station == station)
            ? ($"{losing}, as was reported", $"the delay of {train}")
            : slow is not null ? ($"{losing}: {Until(slow)}", slow.Name)
            : ($"{losing}, with no reason given", $"the delay of {train}");
        return new(id, text, 2 * lost >= day.Late(id) ? origin : null);
    }
}
