using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Learning;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A snapshot as the solver and the checker read it.</summary>
public sealed class Situation
{
    private readonly Lazy<bool[]> _reported;

    /// <param name="basis">The situation whose changes the snapshot holds, unless it holds all trains.</param>
    public Situation(long step, Stored<Snapshot> stored, OperatingDay day, Situation? basis = null)
    {
        Step = step;
        Snapshot = stored.Record;
        Trace = stored.Trace;
        Day = day;
        Disruptions =
            [
                .. Snapshot.Disruptions.Where(state => state.Declaration.Fits(day))
                    .Select(state => (state, state.ToModel(day, Snapshot.OpenUntil))),
            ];
        Past = PastRecords.Read(Snapshot.Trains, day, basis?.Past);
        _reported = new(() => PastRecords.ReadReported(Snapshot.Trains, day, basis?.Reported));
        Pins = [.. Desk.Pins.Select(standing => (standing.Id, day.Read(standing)!))];
        DutyPins = [.. Desk.DutyPins.Where(pin => day.HasDuty(pin.Duty)).Select(pin => (pin.Id, day.Read(pin)))];
        Scenario = new Scenario(new ServiceTime(day.Seconds(Snapshot.Now)))
        {
            Policy = day.Timetable.Policy,
            Disruptions = [.. Disruptions.Select(entry => entry.Model)],
            Delays = [.. Snapshot.Delays.Select(delay => delay.ToModel(day.IdOf(delay.Train)!))],
            Observed = new RecordedPast(day.Railway, Past),
            Forecasts = [.. Snapshot.Forecasts.Select(point => day.Forecast(day.Read(point)!.Value))],
            TimeLost = [.. Snapshot.TimeLost.Select(day.Read)],
            Committed = [.. Snapshot.Committed.SelectMany(day.Read)],
            Pins = [.. Pins.Select(entry => entry.Pin)],
            Crews = day.Roster,
            CrewAbsences = [.. Desk.Absences.Where(absence => day.HasDuty(absence.Duty)).Select(day.Read)],
            CrewPins = [.. DutyPins.Select(entry => entry.Pin)],
        };
    }

    public long Step { get; }

    public Snapshot Snapshot { get; }

    /// <summary>The trace of the report or the timer that led to this step.</summary>
    public string Trace { get; }

    public OperatingDay Day { get; }

    /// <summary>It lacks the duties in force, which only a plan can tell.</summary>
    public Scenario Scenario { get; }

    /// <summary>What has happened at each row.</summary>
    public RecordedCall[] Past { get; }

    /// <summary>For each event, whether a report gave its time. The others of the past are assumed.</summary>
    /// <remarks>Only expected times need it, so a step that publishes none never reads it.</remarks>
    public bool[] Reported => _reported.Value;

    public DeskState Desk => Snapshot.Desk ?? new();

    /// <summary>The pins in force, oldest first.</summary>
    public IReadOnlyList<(string Id, Pin Pin)> Pins { get; }

    /// <summary>The same for duties.</summary>
    public IReadOnlyList<(string Id, CrewPin Pin)> DutyPins { get; }

    /// <summary>The disruptions that are open, and those in their transition period.</summary>
    public IReadOnlyList<(DisruptionState State, Disruption Model)> Disruptions { get; }

    public IEnumerable<Disruption> Open =>
        Disruptions.Where(entry => entry.State.Cleared is null).Select(entry => entry.Model);

    /// <summary>
    /// The diversions and platforms that feeds have announced, and that a plan is to use if it can. Those of trains
    /// that are set aside are left out.
    /// </summary>
    /// <param name="otherPins">
    /// A scenario can have only so many pins, so the diversions and the soonest platforms fill the room that is left.
    /// </param>
    public IEnumerable<Pin> AnnouncedWithout(IList<StrandedTrain> stranded, int otherPins) =>
        DivertedWithout(stranded).Concat(RoutedWithout(stranded)).Take(Limits.Pins - otherPins);

    /// <summary>The times that are likely with a plan of this step. In shadow mode none of its advice counts.</summary>
    /// <param name="scenario">This step's, if a person has added to it.</param>
    public ExpectedTimes Expect(Day plan, Scenario? scenario = null)
    {
        var learned = Day.Timetable.Learned?.Times ?? LearnedTimes.None;
        if (!Snapshot.Shadow)
            return new ExpectedTimes(plan, learned, Reported);
        var unadvised = UnadvisedPlan.Of(plan, scenario ?? Scenario, AnnouncedWithout([], otherPins: 0));
        return new ExpectedTimes(unadvised, learned, Reported, avoidsClosures: false);
    }

    /// <summary>The same on a day that has more paths.</summary>
    public Situation On(OperatingDay withPaths) =>
        withPaths == Day ? this : new(Step, new Stored<Snapshot>(Snapshot, "", Trace), withPaths, basis: this);

    /// <summary>The scenario that a plan of this step is judged by.</summary>
    public Scenario For(StoredPlan plan)
    {
        var summary = plan.Summary;
        var scenario = Without(summary.Stranded, summary.BrokenPins.Concat(summary.BrokenDutyPins));
        if (summary.Crews is { Unchecked: true } || plan.Day.ServiceDate != Day.Key.ServiceDate)
            return scenario.WithoutCrews();
        return scenario with
        {
            DutiesInForce = Day.Read(plan.DutiesInForce),
            CrewGaps = [.. summary.Crews?.Gaps.Select(Day.Read) ?? []],
        };
    }

    /// <summary>The changed duties that people have been working to. In shadow mode nobody follows advice.</summary>
    /// <param name="inForce">The plan that was published last, if there is one.</param>
    public IReadOnlyList<ChangedDuty> DutiesInForce(PlanInStore? inForce) =>
        Snapshot.Shadow || inForce is null || inForce.Stored.Summary.Shadow ? [] : inForce.DutiesOn(Day);

    /// <summary>The scenario in which these trains are set aside, and these pins are off.</summary>
    public Scenario Without(IList<StrandedTrain> stranded, IEnumerable<BrokenPin> broken)
    {
        var off = broken.Select(pin => pin.Id).ToHashSet();
        var kept = Scenario with
        {
            Pins = [.. Pins.Where(entry => !off.Contains(entry.Id)).Select(entry => entry.Pin)],
            CrewPins = [.. DutyPins.Where(entry => !off.Contains(entry.Id)).Select(entry => entry.Pin)],
        };
        return new StrandedTrains(this, stranded).RemoveFrom(kept);
    }

    internal bool HasLeft(CallIndex row) => Past[row].Departure != TimetableRow.NoTime;

    /// <summary>The train's last call at which something has happened, or none.</summary>
    internal CallIndex PositionOf(TrainIndex train)
    {
        for (var row = Day.Railway.Timetable.LastRow(train); row >= Day.Railway.Timetable.FirstRow(train); row--)
        {
            if (HasLeft(row) || Past[row].Arrival != TimetableRow.NoTime)
                return row;
        }

        return CallIndex.None;
    }

    private IEnumerable<Pin> DivertedWithout(IList<StrandedTrain> stranded) =>
        from run in Snapshot.AnnouncedDiversions
        let diversion = Diversion.Of(Day.Railway.FindTrain(Day.IdOf(run)!)!)
        where !stranded.Any(one => one.Train.Equals(Day.RunOf(diversion.Train)))
        select new Pin(diversion);

    private IEnumerable<Pin> RoutedWithout(IList<StrandedTrain> stranded) =>
        from routing in Snapshot.Routings
        where routing.Binding && !stranded.Any(one => one.Train.Equals(routing.Train))
        let row = Day.Rows[Day.RowOf(routing.Train, routing.Call)]
        orderby Math.Max(row.Arrival, row.Departure)
        select new Pin(new PlatformUse(Day.IdOf(routing.Train)!, row.Call.Station, routing.Platform));
}
