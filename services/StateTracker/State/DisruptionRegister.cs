using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>
/// The open disruptions, and those cleared within the transition period. It belongs to no service day.
/// </summary>
internal sealed class DisruptionRegister
{
    private readonly OrderedDictionary<string, DisruptionState> _known = [];

    /// <summary>
    /// Whether a disruption has changed since the last snapshot, in a way that a plan must answer at once.
    /// </summary>
    public bool Changed { get; set; }

    /// <summary>Whether a disruption has been declared, cleared or given another end since the last snapshot.</summary>
    public bool EndMoved { get; set; }

    public IEnumerable<DisruptionState> All => _known.Values.Select(state => state.Clone());

    public IEnumerable<DisruptionState> Open => _known.Values.Where(state => state.Cleared is null);

    public DisruptionState? Find(string id) => _known.GetValueOrDefault(id)?.Clone();

    public void Restore(IEnumerable<DisruptionState> states)
    {
        foreach (var state in states)
        {
            var copy = state.Clone();
            copy.Inside.Clear();
            _known[state.Declaration.Id] = copy;
        }
    }

    public Refusal? Declare(Declaration given, Act act, Fleet fleet)
    {
        var declared = given.Clone();
        var known = _known.GetValueOrDefault(given.Id);
        var day = fleet.Day;
        declared.UnlessDeclared = false;
        declared.Start ??= known?.Declaration.Start ?? act.Now;
        KeepFindings(declared, known?.Declaration);
        var before = known?.Declaration.Blockade;
        ForgetTrainsGone(declared.Blockade, before, day);
        if (DeclarationRules.Check(declared, known?.Declaration, act, fleet) is { } refusal)
            return refusal;
        KeepMarks(declared.Blockade, before);
        if (declared.Equals(known?.Declaration))
        {
            return act.ChangedNothing(
                known.Cleared is null ? "that is what has been declared" : AlreadyCleared(known), declared.Id);
        }

        if (known?.Cleared is not null)
            return Refusals.At("id", $"{Names.Quote(given.Id)} has been cleared; declare it again under another id");
        if (known is null && given.UnlessDeclared
            && DuplicateDisruptions.Find(declared, Open, act.Now, day) is { } twin)
        {
            return Repeated(declared, twin, act, day);
        }

        if (known is null && _known.Count >= Limits.Disruptions)
            return Refusals.At("", $"there may be at most {Limits.Disruptions} disruptions at once");
        if (DeclarationRules.StopFailedTrain(declared, known?.Declaration, fleet) is { } gone)
            return gone;

        foreach (var trapped in declared.Blockade?.Trapped.Except(before?.Trapped ?? []) ?? [])
            fleet.TakeBackInside(trapped, declared);

        var state = known ?? new DisruptionState { DeclaredBy = act.Author, OthersOpen = Open.Count() };
        state.Declaration = declared;
        state.Declared = act.Now;
        state.ChangedBy = known is null ? "" : act.Author;
        state.ExpectedEnd = null;
        state.Forecast = null;
        _known[declared.Id] = state;
        Changed = true;
        EndMoved = true;
        return act.Did(
            $"{(known is null ? "declared" : "changed")}: {Told(declared, day)}{Particulars(declared, act.Now, day)}");
    }

    public Refusal? Mark(InsideMark mark, Act act, Fleet fleet)
    {
        var day = fleet.Day;
        var state = _known.GetValueOrDefault(mark.Disruption);
        if (state is not { Cleared: null, Declaration.Blockade: { } line } || !state.Declaration.Fits(day))
            return Refusals.At("disruption", $"there is no open blockade {Names.Quote(mark.Disruption)}");
        try
        {
            var run = day.Naming.Run(mark.Train, "train");
            string marked = $"{day.NameOf(run)} as {(mark.Trapped ? "trapped" : "running on")}";
            if ((mark.Trapped ? line.Trapped : line.RunningOn).Contains(run))
                return act.ChangedNothing($"somebody has already marked {marked}");
            if (InsideMarks.Set(state, run, mark.Trapped, act.Now, fleet) is { } gone)
                return mark.Trapped ? Act.Conflict(gone) : act.ChangedNothing(gone);
            Changed = true;
            return act.Did($"marked {marked}: {Told(state.Declaration, day)}");
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }
    }

    public Refusal? Clear(string id, Act act, OperatingDay day)
    {
        if (!_known.TryGetValue(id, out var state))
            return Refusals.At("id", $"there is no disruption {Names.Quote(id)}");
        if (state.Cleared is not null)
            return act.ChangedNothing(AlreadyCleared(state), id);
        state.Cleared = act.Now;
        state.ClearedBy = act.Author;
        Changed = true;
        EndMoved = true;
        return act.Did($"cleared: {Told(state.Declaration, day)}");
    }

    public void Forget(long clearedBefore)
    {
        foreach (var state in _known.Values.Where(state => state.Cleared?.Seconds <= clearedBefore).ToList())
            _known.Remove(state.Declaration.Id);
    }

    public DisruptionsListed Listed(Timestamp now, OperatingDay day) =>
        new(now.ToDateTimeOffset(), [.. Open.Select(state => Listed(state, day))]) { TimeZone = day.Timetable.Zone.Id };

    public void Expect(IEnumerable<PredictedEnd> ends)
    {
        foreach (var predicted in ends)
        {
            if (!_known.TryGetValue(predicted.Id, out var state))
                continue;
            state.Forecast =
                new() { Deciles = { predicted.Deciles.Select(Timestamp.FromDateTimeOffset) }, Basis = predicted.Basis };
            if (state.ExpectedEnd?.ToDateTimeOffset() != predicted.End)
            {
                // After a change the predictor is told of no earlier end, so it counts from 0.
                int overruns = predicted.Overruns - (state.ExpectedEnd is null ? 0 : state.Overruns);
                state.ExpectedEnd = predicted.End.ToTimestamp();
                state.Overruns += overruns;
                Changed = true;
                EndMoved |= overruns > 0;
            }
        }
    }

    private static OpenDisruption Listed(DisruptionState state, OperatingDay day)
    {
        var declared = state.Declaration;
        var last = state.ExpectedEnd is { } end
            ? new PredictedEnd(declared.Id, end.ToDateTimeOffset(), state.Overruns)
            : null;
        var stations = declared.Fits(day) ? new DisruptedPlace(declared.ToModel(day)!, day.Railway).Stations : [];
        return new(declared.Id, declared.Start.ToDateTimeOffset(), declared.EstimatedEnd?.ToDateTimeOffset(), last)
        {
            Cause = declared.Cause == "" ? null : declared.Cause,
            Stations = [.. stations.Select(station => day.Railway.Stations[station].Id)],
            OthersOpen = state.OthersOpen,
            CrewArrived = declared.CrewArrived?.ToDateTimeOffset(),
            Factors = declared.Factors.ToDictionary(),
        };
    }

    // A blockade can outlast the service day of a train that was marked in it.
    private static void ForgetTrainsGone(BlockedLine? declared, BlockedLine? before, OperatingDay day)
    {
        foreach (var run in before?.Trapped.Concat(before.RunningOn).Where(run => !day.TryFind(run, out _)) ?? [])
        {
            declared?.Trapped.Remove(run);
            declared?.RunningOn.Remove(run);
        }
    }

    // A declaration that leaves out the cause or the crew's arrival does not mean that the cause is unknown again, or
    // that the crew has gone.
    private static void KeepFindings(Declaration declared, Declaration? before)
    {
        declared.Cause = declared.Cause == "" ? before?.Cause ?? "" : declared.Cause;
        declared.CrewArrived ??= before?.CrewArrived?.Seconds >= declared.Start.Seconds ? before.CrewArrived : null;
        if (declared.Factors.Count == 0 && before is not null)
            declared.Factors.Add(before.Factors);
    }

    // A feed that repeats its declaration knows nothing of the trains that a controller has marked since.
    private static void KeepMarks(BlockedLine? declared, BlockedLine? before)
    {
        if (declared is not { Trapped: [], RunningOn: [] } || (declared.From, declared.To) != (before?.From, before?.To)
            || !declared.Via.Equals(before!.Via))
        {
            return;
        }

        declared.Trapped.AddRange(before.Trapped);
        declared.RunningOn.AddRange(before.RunningOn);
    }

    private static string Told(Declaration declared, OperatingDay day) =>
        declared.ToModel(day) is { } disruption ? Words.Name(disruption, day.Railway) : declared.Id;

    private static string Particulars(Declaration declared, Timestamp now, OperatingDay day)
    {
        string until = declared.EstimatedEnd is { } end ? $", expected until {Say(end)}" : "";
        string from = declared.Start.Seconds > now.Seconds ? $", from {Say(declared.Start)}" : "";
        string cause = declared.Cause == "" ? "" : $", cause: {declared.Cause}";
        string crew = declared.CrewArrived is { } came ? $", crew there since {Say(came)}" : "";
        string way = declared.Way(day) is { } stations ? $", way: {stations}" : "";
        return from + until + cause + crew + way;

        string Say(Timestamp time) =>
            WallClock.Say(time.ToDateTimeOffset(), now.ToDateTimeOffset(), day.Timetable.Zone);
    }

    private static string AlreadyCleared(DisruptionState state) => $"it has already been cleared by {state.ClearedBy}";

    // A second card would outlive the clearing of the first, and keep the line shut.
    private static Refusal? Repeated(Declaration repeat, DisruptionState twin, Act act, OperatingDay day)
    {
        string known =
            $"{twin.DeclaredBy} has already declared this:"
                + $" {Told(twin.Declaration, day)}{Particulars(twin.Declaration, act.Now, day)}";
        return DuplicateDisruptions.AddsTo(repeat, twin.Declaration)
            ? Act.Conflict($"{known}. Change that one instead")
            : act.ChangedNothing(known, twin.Declaration.Id);
    }
}
