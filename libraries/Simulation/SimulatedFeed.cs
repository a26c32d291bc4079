using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Simulation;

/// <summary>
/// What the controller gets to hear of the world: each movement, delay and disruption, and only once it has happened.
/// </summary>
internal sealed class SimulatedFeed(World world, Scenario truth, OperatingDay day)
{
    private const string Author = ClockDriver.Author;

    private readonly List<Delay> _hidden =
        [
            .. truth.Delays.OrderByDescending(delay => delay.Seconds)
                .DistinctBy(delay => (delay.Kind, delay.Train, delay.Station)),
        ];

    private readonly DisruptionScript _script = new(truth, day.Date);
    private readonly Dictionary<string, Disruption> _theirs = [];
    private readonly Dictionary<Disruption, ServiceTime> _endedEarly = [];

    /// <summary>The day with the paths that plans have used so far.</summary>
    public OperatingDay Day { get; set; } = day;

    /// <summary>If a cause is given, the controller knows that and not the end.</summary>
    public string? Cause { get; init; }

    /// <summary>When a disruption next begins or ends.</summary>
    public int NextChange => _script.NextChange;

    /// <summary>Whether the controller has yet to learn of a delay, a disruption or a true end.</summary>
    public bool HasSecrets => _hidden.Count > 0 || _script.HasSecrets;

    /// <summary>
    /// A controller's word is as good as the scenario's: what people declare is true, and what they clear is over.
    /// </summary>
    public Scenario TruthAfter(PlanSummary plan)
    {
        foreach (var state in plan.Disruptions.Where(state =>
            state.DeclaredBy != Author || state.ClearedBy is not ("" or Author)))
        {
            var id = state.Declaration.Id;
            var end = state.Cleared ?? state.ExpectedEnd ?? plan.Now;
            if (!id.StartsWith($"{Day.Date.Text()}-", StringComparison.Ordinal)
                && state.Declaration.ToModel(Day) is { } declared)
            {
                _theirs[id] = declared with
                {
                    Start = new(Day.Seconds(state.Declaration.Start)),
                    End = new(Day.Seconds(end)),
                };
            }
            else if (state.Cleared is not null && _script.Remove(id) is { } scripted)
            {
                _endedEarly[scripted] = new ServiceTime(Day.Seconds(end));
            }
        }

        var own =
            truth.Disruptions.Select(one =>
                _endedEarly.TryGetValue(one, out var end) ? one with { End = end, EstimatedEnd = null } : one);
        return _theirs.Count + _endedEarly.Count == 0
            ? truth
            : truth with { Disruptions = [.. own.Concat(_theirs.Values).Where(one => one.End >= one.Start)] };
    }

    /// <summary>Tells all the news in one batch, so that no step starts on part of it.</summary>
    /// <param name="everything">Tell also of what is still to come, for the plan of the rest of the day.</param>
    public ReportBatch Tell(List<int> happened, bool everything)
    {
        var reports = happened.Select(id => ReportOf(Day, world.Day, id)).OfType<TrainReport>();
        var batch = new ReportBatch { Author = Author, Clock = Day.Instant(world.Now), Reports = { reports } };
        if (world.Now == truth.Now.Seconds)
            batch.Instructions.AddRange(Instructions());
        batch.Delays.AddRange(
            _hidden.Where(delay => everything || HasBegun(delay)).Select(delay => delay.ToReport(Day)));
        _hidden.RemoveAll(delay => everything || HasBegun(delay));
        _script.Tell(batch, Day, Cause, everything);
        return batch;
    }

    /// <summary>
    /// The report of an event. It is null for the arrival of a train that runs through, whose departure says it all.
    /// </summary>
    public static TrainReport? ReportOf(OperatingDay day, Day world, int id)
    {
        var row = Events.RowOf(id);
        var timetable = day.Railway.Timetable;
        bool through = world.Arrival[row] == world.Departure[row];
        bool arrival = Events.KindOf(id) == EventKind.Arrival;
        return through && arrival ? null : new TrainReport
        {
            Kind = through ? Kind.Passed : arrival ? Kind.Arrived : Kind.Departed,
            Train = day.Runs[timetable.Original(day.Rows[row].Train)],
            Station = day.Rows[row].Call.Station,
            Visit = timetable.VisitOf(timetable.Original(row), EventKind.Departure),
            Time = day.Instant(world.TimeOf(id)),
            Platform = world.Platform[row] ?? "",
            Track = arrival ? 0 : world.Track[row],
        };
    }

    // Each report of a duty replaces the last, so only its longest absence is told.
    private IEnumerable<Instruction> Instructions() =>
    [
        .. truth.Pins.Select(pin => new Instruction { Pin = Day.Record(pin) }),
        .. truth.CrewPins.Select(pin => new Instruction { DutyPin = Day.Record(pin) }),
        .. truth.CrewAbsences.OrderByDescending(absence => absence.Until ?? ServiceTime.MaxValue)
            .DistinctBy(absence => absence.Duty).Select(absence => new Instruction { Absence = Day.Record(absence) }),
    ];

    // A slow leg shows when the train has left, and a late departure when the train is there and due to go.
    private bool HasBegun(Delay delay)
    {
        var row = Day.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
        return delay.Kind == DelayKind.LongerRun
            ? world.HasHappened(Events.Departure(world.Day.RowMaking(row, EventKind.Departure)))
            : Day.Rows[row].Departure <= world.Now
                && (!world.Day.Arrives(row) || world.HasHappened(Events.Arrival(row)));
    }
}
