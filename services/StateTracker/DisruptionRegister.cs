using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>The open disruptions, and those cleared within the transition period. It belongs to no service day.</summary>
internal sealed class DisruptionRegister
{
    private const int LongestId = 200;

    private readonly OrderedDictionary<string, DisruptionState> _known = [];

    /// <summary>Since the last snapshot, in a way that a plan must answer at once.</summary>
    public bool Changed { get; set; }

    public IEnumerable<DisruptionState> All => _known.Values.Select(state => state.Clone());

    public IEnumerable<DisruptionState> Open => _known.Values.Where(state => state.Cleared is null);

    public DisruptionState? Find(string id) => _known.GetValueOrDefault(id)?.Clone();

    /// <summary>The id of an open disruption that names what the railway lacks, or null.</summary>
    public string? Misfit(Railway railway) => Open.FirstOrDefault(state => !state.Declaration.Fits(railway))?.Declaration.Id;

    public void Restore(IEnumerable<DisruptionState> states)
    {
        foreach (var state in states)
            _known[state.Declaration.Id] = state.Clone();
    }

    public Refusal? Declare(Declaration given, string author, OperatingDay day, Timestamp now)
    {
        var (declared, known) = (given.Clone(), _known.GetValueOrDefault(given.Id));
        declared.Start ??= known?.Declaration.Start ?? now;
        if ((Resolve(declared, Names.Of(day.Railway.Stations)) ?? Check(declared, day)) is { } refusal)
            return refusal;
        if (declared.Equals(known?.Declaration))
            return null;
        if (known?.Cleared is not null)
            return Refusals.At("id", $"{Names.Quote(given.Id)} has been cleared; declare it again under another id");
        if (known is null && _known.Count >= Limits.Disruptions)
            return Refusals.At("", $"there may be at most {Limits.Disruptions} disruptions at once");

        _known[declared.Id] = new DisruptionState { Declaration = declared, Declared = now, DeclaredBy = author };
        Changed = true;
        return null;
    }

    public Refusal? Clear(string id, string author, Timestamp now)
    {
        if (!_known.TryGetValue(id, out var state))
            return Refusals.At("id", $"there is no disruption {Names.Quote(id)}");
        if (state.Cleared is null)
            (state.Cleared, state.ClearedBy, Changed) = (now, author, true);
        return null;
    }

    public void Forget(long clearedBefore)
    {
        foreach (var state in _known.Values.Where(state => state.Cleared?.Seconds <= clearedBefore).ToList())
            _known.Remove(state.Declaration.Id);
    }

    public DisruptionsListed Listed(Timestamp now) => new(now.ToDateTimeOffset(), [.. Open.Select(state => new OpenDisruption(
        state.Declaration.Id,
        state.Declaration.Start.ToDateTimeOffset(),
        state.Declaration.EstimatedEnd?.ToDateTimeOffset(),
        state.ExpectedEnd is { } end ? new PredictedEnd(state.Declaration.Id, end.ToDateTimeOffset(), state.Overruns) : null))]);

    public void Expect(IEnumerable<PredictedEnd> ends)
    {
        foreach (var (id, end, overruns) in ends)
        {
            if (_known.TryGetValue(id, out var state) && state.ExpectedEnd?.ToDateTimeOffset() != end)
                (state.ExpectedEnd, state.Overruns, Changed) = (end.ToTimestamp(), overruns, true);
        }
    }

    // Puts ids in place of names.
    private static Refusal? Resolve(Declaration declared, Names stations)
    {
        Refusal? refusal = null;
        if (declared.Blockade is { } blocked)
            (blocked.From, blocked.To) = Stretch(blocked.From, blocked.To, blocked.Via);
        if (declared.SpeedRestriction is { } slow)
            (slow.From, slow.To) = Stretch(slow.From, slow.To, slow.Via);
        if (declared.StationClosure is { } closed)
            closed.Station = Id(closed.Station, "station");
        return refusal;

        (string, string) Stretch(string from, string to, IList<string> via)
        {
            for (int index = 0; index < via.Count; index++)
                via[index] = Id(via[index], "via");
            return (Id(from, "from"), Id(to, "to"));
        }

        string Id(string name, string field)
        {
            string? id = stations.Find(name);
            refusal ??= id is null ? Refusals.At(field, stations.Explain(name)) : null;
            return id ?? name;
        }
    }

    private static Refusal? Check(Declaration declared, OperatingDay day)
    {
        if (declared.Id.Length is 0 or > LongestId)
            return Refusals.At("id", $"give it an id of up to {LongestId} characters");
        if (!declared.Start.IsInRange() || declared.EstimatedEnd?.IsInRange() == false)
            return Refusals.At(declared.Start.IsInRange() ? "estimated_end" : "start", Instants.OutOfRange);
        if (declared.EstimatedEnd?.Seconds < declared.Start.Seconds)
            return Refusals.At("estimated_end", "it is before the start");
        if (declared.ToModel(default, default) is not { } disruption)
            return Refusals.At("", "give a blockade, a speed_restriction or a station_closure");
        try
        {
            disruption.Validate(day.Railway.Network, "");
            return null;
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }
    }
}
