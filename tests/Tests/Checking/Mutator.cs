using RailOps.Synthetic;

namespace RailOps.Tests.Checking;

/// <summary>Makes small random changes to a plan, many of them to within a second of what a rule allows.</summary>
internal sealed class Mutator(Railway railway, Scenario scenario, Random random)
{
    private readonly TimetableRow[] _rows = railway.Timetable.Rows;
    private readonly Policy _policy = scenario.Policy;
    private Draft _draft = new(railway);

    /// <summary>The legs that are to get half of the changes.</summary>
    public Func<TimetableRow, bool>? Favoured { get; init; }

    /// <summary>The whole railway stops from now until every disruption is over, and again for each delay.</summary>
    public static Plan Pause(Railway railway, Scenario scenario)
    {
        var draft = new Draft(railway);
        var delays = scenario.Delays.Select(delay =>
        {
            int e = (2 * railway.RowOf(delay.Train, delay.Station, EventKind.Departure, ""))
                + (delay.Kind == DelayKind.LongerRun ? 2 : 1);
            return (Event: e, Due: draft.TimeOf(e), delay.Seconds);
        }).ToList();
        int pause = scenario.Disruptions.Select(disruption => disruption.End - scenario.Now).Append(0).Max();
        for (int e = 0; e < 2 * draft.Calls.Length; e++)
        {
            if (draft.TimeOf(e) is { } due && due >= scenario.Now)
            {
                draft.Move(
                    e, pause + delays.Where(delay => due >= delay.Due && e != delay.Event - 1)
                        .Sum(delay => delay.Seconds));
            }
        }

        return draft;
    }

    public Plan Mutate(Plan plan)
    {
        _draft = new Draft(railway, plan);
        var day = Day.Of(railway, scenario, plan);
        Action<Day, CallIndex>[] mutations =
        [
            Nudge, Retime, Retime, Hurry, Hurry, FollowClosely, FollowClosely, TakePlatformClosely, LeaveAtABoundary,
            LeaveAtABoundary,
            ChangePlatform, ChangeTrack, Skip, Cut, CutBothWays, CutBothWays, SwapUnits, ShuntAtTerminus, ChangeEntries,
        ];
        var legs = CallIndex.Range(0, _rows.Length).Where(day.Leaves).ToList();
        var open = legs.FindAll(row => !day.Conditions.HasLeft(row));
        if (Favoured is not null && random.Chance(0.5))
            open.RemoveAll(row => !Favoured(_rows[row]));
        if (legs.Count > 0)
            random.Pick(mutations)(day, random.Pick(open.Count > 0 && random.Chance(0.9) ? open : legs));
        return _draft;
    }

    /// <summary>Gives one train of the plan an entry that does not fit the timetable.</summary>
    public Plan Deform(Plan plan)
    {
        var train = random.Pick(railway.Trains);
        PlannedCall[] calls =
            [.. train.Calls.Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))];
        var entry = new PlannedTrain(train.Id, calls);
        PlannedTrain[] entries = random.OneOf<PlannedTrain[]>(
            [entry, entry],
            [entry with { Id = "ghost" }],
            [entry with { Calls = calls[1..] }],
            [entry with { Calls = [calls[0] with { Station = calls[1].Station }, .. calls[1..]] }],
            [entry with { Calls = [calls[0] with { Departure = null }, .. calls[1..]] }],
            [entry with { Calls = [calls[0] with { Arrival = calls[0].Departure }, .. calls[1..]] }],
            [entry with { Calls = [.. calls[..^1], calls[^1] with { Departure = calls[^1].Arrival }] }]);
        return plan with { Trains = [.. plan.Trains.Where(other => other.Id != train.Id), .. entries] };
    }

    private int Hair() => random.OneOf(-1, 0, 0, 1);

    private void Nudge(Day day, CallIndex leg) =>
        _draft.Move((2 * leg) + random.Between(1, 2), random.OneOf(-60, -1, 1, 20, 400));

    private void Retime(Day day, CallIndex leg) =>
        _draft.MoveOnwards(
            (2 * leg) + random.Between(1, 2), random.OneOf(1, 30, random.Minutes(1, 30), -random.Minutes(1, 5)));

    private void Hurry(Day day, CallIndex leg)
    {
        int run = day.Arrival[leg.Next] - day.Departure[leg];
        if (day.Arrives(leg) && random.Chance(0.5))
            LeaveAt(leg, day.Arrival[leg] + day.Conditions.LeastDwell(leg) + Hair());
        else if (random.Chance(0.7))
            _draft.Move((2 * leg) + 2, day.Conditions.LeastRun(leg, day.Departure[leg]) + Hair() - run);
        else
            LeaveAt(leg, day.Conditions.EarliestDeparture(leg) + Hair());
    }

    private void FollowClosely(Day day, CallIndex leg)
    {
        var other = Nearest(
            day, leg, row => _rows[row].Section == _rows[leg].Section && day.Track[row] == day.Track[leg]);
        int gap = _rows[other].Forward == _rows[leg].Forward
            ? railway.Sections[_rows[leg].Section].Headway ?? _policy.Headway
            : day.Arrival[other.Next] - day.Departure[other] + _policy.OpposingGap;
        LeaveAt(leg, day.Departure[other]
            + random.OneOf(gap, gap, Math.Abs(_rows[leg].Departure - _rows[other].Departure)) + Hair());
    }

    private void TakePlatformClosely(Day day, CallIndex leg)
    {
        var other = Nearest(day, leg, row => _rows[row].Station == _rows[leg.Next].Station);
        _draft.Calls[leg.Next] =
            _draft.Calls[leg.Next] with { Platform = _rows[leg.Next].PlatformIndex < 0 ? null : day.Platform[other] };
        _draft.MoveOnwards((2 * leg) + 2, day.Departure[other] + _policy.PlatformGap + Hair() - day.Arrival[leg.Next]);
    }

    private void LeaveAtABoundary(Day day, CallIndex leg) => LeaveAt(
        leg,
        random.Pick([scenario.Now, .. scenario.Disruptions.SelectMany(d => new[] { d.Start, d.End, d.End })]).Seconds
            + Hair());

    private void ChangePlatform(Day day, CallIndex leg)
    {
        var row = leg + random.Between(0, 1);
        string platform =
            $"{random.Between(1, Math.Max(1, day.StationOf(row).Platforms.Count) + random.OneOf(0, 0, 0, 1))}";
        var link = day.Links.FirstOrDefault(link => link.ArrivalRow == row || link.DepartureRow == row);
        foreach (var moved in link is not null && random.Chance(0.8)
            ? [link.ArrivalRow, link.DepartureRow]
            : new[] { row })
        {
            _draft.Calls[moved] = _draft.Calls[moved] with { Platform = platform };
        }
    }

    private void ChangeTrack(Day day, CallIndex leg) =>
        _draft.Calls[leg] = _draft.Calls[leg] with { Track = random.OneOf(0, 1, 1, 1, 2, 2, 3, 3, 4) };

    private void Skip(Day day, CallIndex leg)
    {
        _draft.Calls[leg] = _draft.Calls[leg] with { Skip = true };
        if (day.Arrives(leg) && random.Chance(0.5))
            _draft.Move(2 * leg, day.Departure[leg] - day.Arrival[leg] - Hair());
    }

    private void Cut(Day day, CallIndex leg)
    {
        var last = railway.Timetable.LastRow(_rows[leg].Train);
        var first = random.Chance(0.3) ? railway.Timetable.FirstRow(_rows[leg].Train) : leg;
        for (CallIndex row = first, end = random.OneOf(leg.Next, last, last); row < end; row++)
            _draft.CancelLeg(row);
        TieLooseEnds();
    }

    private void CutBothWays(Day day, CallIndex leg)
    {
        _draft.CancelLeg(leg);
        _draft.CancelLeg(
            Nearest(
                day, leg, row => _rows[row].Section == _rows[leg].Section && _rows[row].Forward != _rows[leg].Forward));
        TieLooseEnds();
    }

    private void SwapUnits(Day day, CallIndex leg)
    {
        var end = railway.Timetable.LastRow(_rows[leg].Train);
        var starts = CallIndex.Range(0, _rows.Length)
            .Where(r => _rows[r].IsFirst && _rows[r].Station == _rows[end].Station).ToList();
        if (starts.Count > 0)
            AddTurn(end, random.Pick(starts));
        TieLooseEnds();
    }

    private void ShuntAtTerminus(Day day, CallIndex leg)
    {
        AddShunt(
            random.OneOf(railway.Timetable.FirstRow(_rows[leg].Train), railway.Timetable.LastRow(_rows[leg].Train)));
        TieLooseEnds();
    }

    private void ChangeEntries(Day day, CallIndex leg)
    {
        if (_draft.Turns.Count > 0 && random.Chance(0.5))
            _draft.Turns.RemoveAt(random.Next(_draft.Turns.Count));
        else if (_draft.Shunts.Count > 0 && random.Chance(0.5))
            _draft.Shunts.RemoveAt(random.Next(_draft.Shunts.Count));
        else if (random.Chance(0.5))
            AddShunt(leg);
        else
            AddTurn(leg.Next, random.Next(_rows.Length));
    }

    private void TieLooseEnds()
    {
        var day = Day.Of(railway, scenario, _draft);
        var starts = day.LooseEnds.Where(day.Leaves).ToList();
        foreach (var end in day.LooseEnds.Where(day.Arrives))
        {
            int match = starts.FindIndex(start => _rows[start].Station == _rows[end].Station);
            if (match < 0 || random.Chance(0.1))
            {
                AddShunt(end);
                continue;
            }

            AddTurn(end, starts[match]);
            starts.RemoveAt(match);
        }

        starts.ForEach(AddShunt);
    }

    private void AddTurn(CallIndex end, int start)
    {
        _draft.Turns.Add(new Turn(_rows[end].Call.Station, IdOf(end), IdOf(new CallIndex(start))));
        if (random.Chance(0.9))
        {
            _draft.Calls[start] =
                _draft.Calls[start] with { Platform = _draft.Calls[end].Platform ?? _rows[end].Call.Platform };
        }

        if (_draft.Calls[end].Arrival + _policy.TurnTime is { } ready && ready > _draft.Calls[start].Departure)
            LeaveAt(new CallIndex(start), ready.Seconds + Hair());
    }

    private void AddShunt(CallIndex row)
    {
        var direction = _draft.Calls[row].Arrival is null ? ShuntDirection.FromYard
            : random.Chance(railway.Stations[_rows[row].Station].Yard is null ? 0.1 : 0.8) ? ShuntDirection.ToYard
            : ShuntDirection.Stable;
        _draft.Shunts.Add(new Shunt(_rows[row].Call.Station, IdOf(row), direction));
    }

    private void LeaveAt(CallIndex leg, int time) =>
        _draft.MoveOnwards((2 * leg) + 1, time - _draft.Calls[leg].Departure!.Value.Seconds);

    private string IdOf(CallIndex row) => railway.Trains[_rows[row].Train].Id;

    /// <summary>
    /// Of the matching legs of other trains, the one that leaves closest in time; failing that, the leg itself.
    /// </summary>
    private CallIndex Nearest(Day day, CallIndex leg, Func<CallIndex, bool> matches) => CallIndex.Range(0, _rows.Length)
        .Where(row => day.Leaves(row) && _rows[row].Train != _rows[leg].Train && matches(row))
        .DefaultIfEmpty(leg)
        .MinBy(row => Math.Abs(day.Departure[row] - day.Departure[leg]));
}
