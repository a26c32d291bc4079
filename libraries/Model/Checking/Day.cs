using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// The day as a plan has it, by timetable row. Any plan gives a day: a train whose entry does not fit the timetable
/// keeps its timetable, and a turn or shunt without a unit is left out.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Day
{
    /// <summary>The time of an event that does not take place.</summary>
    public const int NoTime = TimetableRow.NoTime;

    private readonly List<Violation> _misfits = [];
    private readonly TimetabledColumns _timetabled;

    private Day(Railway railway, Scenario scenario)
    {
        Railway = railway;
        Scenario = scenario;
        Rows = railway.Timetable.Rows;
        Conditions = new Conditions(railway, scenario);
        _timetabled = railway.Timetable.Columns;
        Arrival = [.. _timetabled.Arrival];
        Departure = [.. _timetabled.Departure];
        Platform = [.. _timetabled.Platform];
        Track = [.. _timetabled.Track];
        Skip = new bool[Rows.Length];
        Listed = new bool[railway.Trains.Count];
        _arrivalTaken = new bool[Rows.Length];
        _departureTaken = new bool[Rows.Length];
        _stays = new UnitStay[Rows.Length];
        _stayOfRow = new int[Rows.Length];
    }

    /// <summary>The railway, with the paths of the plan's diversions and empty runs.</summary>
    public Railway Railway { get; }

    public Scenario Scenario { get; }

    public Conditions Conditions { get; }

    public TimetableRow[] Rows { get; }

    /// <summary>Seconds, or <see cref="NoTime"/>.</summary>
    public int[] Arrival { get; }

    /// <summary>Seconds, or <see cref="NoTime"/>.</summary>
    public int[] Departure { get; }

    public string?[] Platform { get; }

    /// <summary>For each row, the track of the leg that leaves it.</summary>
    public int[] Track { get; }

    public bool[] Skip { get; }

    /// <summary>The calls at which the plan has a train stop, though it was to pass.</summary>
    public SortedSet<CallIndex> AddedStops { get; } = [];

    /// <summary>The routes that the plan names, by event.</summary>
    public Dictionary<int, string> NamedRoutes { get; } = [];

    /// <summary>For each train, whether the plan gives its calls.</summary>
    public bool[] Listed { get; }

    /// <summary>The duties that the plan changes.</summary>
    public IReadOnlyList<ChangedDuty> Duties { get; private set; } = [];

    /// <summary>The entries of the plan that were left out, and why.</summary>
    public IReadOnlyList<Violation> Misfits => _misfits;

    /// <exception cref="ModelException">The scenario does not fit the railway.</exception>
    public static Day Of(Railway railway, Scenario scenario, Plan plan)
    {
        scenario.Validate(railway);
        (var withPaths, plan, var faults) = plan.OnPaths(railway);
        var day = new Day(withPaths, scenario);
        foreach (var (train, cause) in faults)
            day._misfits.Add(new(RuleNames.Route, $"train {train} cannot take its new way: {cause}", [train]));
        foreach (var train in plan.Trains)
        {
            if (day.Enter(train) is { } fault)
                day._misfits.Add(new(RuleNames.Shape, $"train {train.Id} {fault}", [train.Id]));
        }

        day.Duties = plan.Duties;
        day.NoteDiversions();
        day.FollowUnits(plan);
        return day;
    }

    /// <summary>The seconds of an event, or <see cref="NoTime"/>.</summary>
    public ref int TimeOf(int id) => ref Events.IsDeparture(id) ? ref Departure[id / 2] : ref Arrival[id / 2];

    public Train TrainOf(CallIndex row) => Railway.Trains[Rows[row].Train];

    public Station StationOf(CallIndex row) => Railway.Stations[Rows[row].Station];

    public bool Arrives(CallIndex row) => Arrival[row] != NoTime;

    /// <summary>Whether the leg from the row runs.</summary>
    public bool Leaves(CallIndex row) => Departure[row] != NoTime;

    /// <summary>
    /// Whether there is a leg from the row that does not run. For a path that is no cancellation, and nor is it for a
    /// leg that a diversion replaces.
    /// </summary>
    public bool IsLeftOut(CallIndex row) => !Rows[row].IsLast && !Leaves(row);

    public bool IsCancelled(CallIndex row) => IsLeftOut(row) && !Rows[row].IsOptional && !IsReplaced(row);

    /// <summary>Whether the row is a call of a path that the plan does not use.</summary>
    public bool IsUnused(CallIndex row) => Rows[row].IsOptional && !Arrives(row) && !Leaves(row);

    /// <summary>The price of skipping the stop, or null if the policy does not allow that.</summary>
    public double? PriceOfSkipping(CallIndex row) =>
        Scenario.Policy.SkippedStops.FirstOrDefault(price => price.Concerns(Railway.Timetable, row))?.Cost
        ?? Scenario.Policy.CostsAt(Railway.Timetable, row).SkippedStop;

    public bool ChangesPlatform(CallIndex row) =>
        Platform[row] != _timetabled.Platform[row] && (Arrives(row) || Leaves(row));

    /// <summary>The one that the plan names if that fits, and else the usual one. Null if there are none.</summary>
    public StationRoute? RouteAt(CallIndex row, EventKind kind)
    {
        var routes = Railway.Network.Signalling.RoutesAt(
            Rows, row, kind, Platform[row], Track[kind == EventKind.Arrival ? row.Previous : row]);
        return Array.Find(routes, route => route.Id == NamedRoutes.GetValueOrDefault(Events.Of(row, kind)))
            ?? routes.FirstOrDefault();
    }

    /// <summary>Seconds late, as priced: at a stop, or where a cut train ends.</summary>
    public int ArrivalDelay(CallIndex row) =>
        Arrives(row) && (!Rows[row].Call.Passes || Ends(row)) && !Rows[row].IsNewCall
            ? Math.Max(0, Arrival[row] - Rows[row].Arrival)
            : 0;

    /// <summary>Seconds late, as priced: at a stop.</summary>
    public int DepartureDelay(CallIndex row) =>
        Leaves(row) && !Rows[row].Call.Passes ? Math.Max(0, Departure[row] - Rows[row].Departure) : 0;

    /// <summary>
    /// The least seconds for which a train stands where it runs through, as the plan has it stop or not.
    /// </summary>
    public int LeastDwell(CallIndex row) => Skip[row] ? 0
        : Rows[row].Call.Passes && AddedStops.Contains(row)
            ? Math.Max(Conditions.LeastDwell(row), Scenario.Policy.MinDwell)
        : Conditions.LeastDwell(row);

    /// <summary>Seconds that the leg from the row is held on the open line, beyond the hold allowance.</summary>
    public int Held(CallIndex row)
    {
        if (!Leaves(row))
            return 0;
        int needed = Math.Max(Conditions.PlannedRun(row), Conditions.LeastRun(row, Departure[row]));
        return Math.Max(0, Arrival[row.Next] - Departure[row] - needed - Scenario.Policy.HoldAllowance);
    }

    /// <summary>
    /// For a train that is cut at a row which it was to pass, counts the legs since its last timetabled stop, or to its
    /// next.
    /// </summary>
    public int WastedLegs(CallIndex row)
    {
        if (!Rows[row].Call.Passes || !(Ends(row) || Starts(row)) || Rows[row].IsNewCall)
            return 0;
        var way = WayOf(Railway.Timetable.Original(Rows[row].Train));
        int cut = way.IndexOf(Railway.Timetable.Original(row));
        if (cut < 0)
            return 0;
        int stop = cut;
        while (stop > 0 && stop < way.Count - 1 && Rows[way[stop]].Call.Passes)
            stop += Leaves(row) ? 1 : -1;
        return Math.Abs(stop - cut);
    }

    /// <summary>Whether passengers can get on or off at the call.</summary>
    public bool Serves(CallIndex row) => (Arrives(row) || Leaves(row)) && !Rows[row].IsNewCall && !Skip[row]
        && (!Rows[row].Call.Passes || AddedStops.Contains(row));

    private static bool IsOffTheClock(ServiceTime? time) =>
        time is { } given && (given.Seconds < 0 || given > ServiceTime.MaxValue);

    /// <summary>Returns what is wrong with the entry, or null once it is in.</summary>
    private string? Enter(PlannedTrain entry)
    {
        if (!Railway.Timetable.TryFind(entry.Id, out TrainIndex train))
            return "is not in the timetable";
        if (Listed[train])
            return "is listed twice";
        if (FaultIn(entry.Calls, Railway.Trains[train].Calls) is { } fault)
            return fault;

        Listed[train] = true;
        for (int c = 0; c < entry.Calls.Count; c++)
        {
            var row = Railway.Timetable.FirstRow(train) + c;
            var call = entry.Calls[c];
            Arrival[row] = call.Arrival?.Seconds ?? NoTime;
            Departure[row] = call.Departure?.Seconds ?? NoTime;
            Platform[row] = call.Platform ?? Platform[row];
            Track[row] = call.Track ?? Track[row];
            Skip[row] = call.Skip;
            if (call.AddsStop)
                AddedStops.Add(row);
            if (call is { RouteIn: { } entering, Arrival: not null })
                NamedRoutes[Events.Arrival(row)] = entering;
            if (call is { RouteOut: { } leaving, Departure: not null })
                NamedRoutes[Events.Departure(row)] = leaving;
        }

        return null;
    }

    private string? FaultIn(IReadOnlyList<PlannedCall> calls, IReadOnlyList<TrainCall> timetabled)
    {
        if (calls.Count != timetabled.Count)
            return $"has {calls.Count} calls in the plan but {timetabled.Count} in the timetable";
        for (int c = 0; c < calls.Count; c++)
        {
            if (calls[c].Station != timetabled[c].Station)
                return $"calls at {NameAt(c)} where the timetable has {Railway.NameOf(timetabled[c].Station)}";
            if (IsOffTheClock(calls[c].Arrival) || IsOffTheClock(calls[c].Departure))
                return $"has a time at {NameAt(c)} outside 00:00 to {ServiceTime.MaxValue}";
            if (c > 0 && calls[c - 1].Departure.HasValue != calls[c].Arrival.HasValue)
                return $"has only one of the two times of its leg from {NameAt(c - 1)} to {NameAt(c)}";
        }

        return calls[0].Arrival.HasValue ? $"has an arrival at {NameAt(0)}, where it starts"
            : calls[^1].Departure.HasValue ? $"has a departure from {NameAt(calls.Count - 1)}, where it ends"
            : null;

        string NameAt(int c) => Railway.NameOf(calls[c].Station);
    }
}
