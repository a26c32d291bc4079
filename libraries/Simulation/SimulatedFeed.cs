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
    public const string Author = "simulator";

    private readonly List<Delay> _hidden =
        [
            .. truth.Delays.OrderByDescending(delay => delay.Seconds)
                .DistinctBy(delay => (delay.Kind, delay.Train, delay.Station)),
        ];

    private readonly List<Known> _disruptions =
        [.. truth.Disruptions.Select((disruption, index) => new Known($"{day.Date.Text()}-{index + 1}", disruption))
            .Where(known => known.Truth.End > truth.Now && known.Truth.End > known.Truth.Start)];

    private readonly Dictionary<string, Disruption> _theirs = [];
    private readonly Dictionary<Disruption, ServiceTime> _endedEarly = [];

    /// <summary>The day with the paths that plans have used so far.</summary>
    public OperatingDay Day { get; set; } = day;

    /// <summary>If a cause is given, the controller knows that and not the end.</summary>
    public string? Cause { get; init; }

    /// <summary>When a disruption next begins or ends.</summary>
    public int NextChange =>
        _disruptions.Select(known => (known.Estimate is null ? known.Truth.Start : known.Truth.End).Seconds)
            .Append(int.MaxValue).Min();

    /// <summary>Whether the controller has yet to learn of a delay, a disruption or a true end.</summary>
    public bool HasSecrets =>
        _hidden.Count > 0 || _disruptions.Exists(known => known.Estimate != known.Truth.End || known.IsBlind);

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
            var scripted = _disruptions.Find(known => known.Id == id);
            if (!id.StartsWith($"{Day.Date.Text()}-", StringComparison.Ordinal)
                && state.Declaration.ToModel(Day) is { } declared)
            {
                _theirs[id] = declared with
                {
                    Start = new(Day.Seconds(state.Declaration.Start)),
                    End = new(Day.Seconds(end)),
                };
            }
            else if (scripted is not null && state.Cleared is not null && _disruptions.Remove(scripted))
            {
                _endedEarly[scripted.Truth] = new ServiceTime(Day.Seconds(end));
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
            batch.Instructions.AddRange(truth.Pins.Select(pin => new Instruction { Pin = Day.Record(pin) }));
        batch.Delays.AddRange(
            _hidden.Where(delay => everything || HasBegun(delay)).Select(delay => delay.ToReport(Day)));
        _hidden.RemoveAll(delay => everything || HasBegun(delay));
        foreach (var known in _disruptions.ToList())
        {
            var disruption = known.Truth;
            var estimate = everything ? disruption.End : disruption.EstimatedEnd ?? disruption.End;
            bool blind = Cause is not null && !everything && disruption.EstimatedEnd is null;
            if (disruption.End.Seconds <= world.Now)
            {
                batch.Clearances.Add(new Clearance { Id = known.Id });
                _disruptions.Remove(known);
            }
            else if ((known.Estimate, known.IsBlind) != (estimate, blind)
                && (everything || disruption.Start.Seconds <= world.Now))
            {
                var declared = disruption.ToDeclaration(Day);
                declared.Id = known.Id;
                declared.Start = Day.Instant(disruption.Start.Seconds);
                declared.EstimatedEnd = blind ? null : Day.Instant(estimate.Seconds);
                declared.Cause = Cause ?? "";
                batch.Declarations.Add(declared);
                known.Estimate = estimate;
                known.IsBlind = blind;
            }
        }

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

    // A slow leg shows when the train has left, and a late departure when the train is there and due to go.
    private bool HasBegun(Delay delay)
    {
        var row = Day.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
        return delay.Kind == DelayKind.LongerRun
            ? world.HasHappened(Events.Departure(world.Day.RowMaking(row, EventKind.Departure)))
            : Day.Rows[row].Departure <= world.Now
                && (!world.Day.Arrives(row) || world.HasHappened(Events.Arrival(row)));
    }

    private sealed record Known(string Id, Disruption Truth)
    {
        /// <summary>What the controller has been told; null until it has been declared.</summary>
        public ServiceTime? Estimate { get; set; }

        /// <summary>The estimate has been kept back.</summary>
        public bool IsBlind { get; set; }
    }
}
