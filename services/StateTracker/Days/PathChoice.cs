using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace RailOps.StateTracker;

/// <summary>
/// Chooses the diversions and empty runs that the day is to have. They are part of its key, so that every service
/// numbers their calls alike.
/// </summary>
internal sealed record PathChoice(OperatingDay Day, Timestamp Now, Timestamp OpenUntil)
{
    public required RecordedCall[] Past { get; init; }

    public required IEnumerable<DisruptionState> Disruptions { get; init; }

    public required IEnumerable<StandingPin> Pins { get; init; }

    public required IEnumerable<Delay> Delays { get; init; }

    /// <summary>The plan in force.</summary>
    public required Day Plan { get; init; }

    public required Method Method { get; init; }

    /// <summary>Whether the plan stables a unit that could run to a yard, if only the day had that path.</summary>
    public bool LacksRunToYard => RunsToYards.Any(path => !Day.TryFind(path.Run, out _));

    private List<NewPath> RunsToYards => field ??=
        Method == Method.Auto && Plan.Shunts.Any(move => move.Direction == ShuntDirection.Stable)
            ? [.. Day.OffersForStabled(Plan, Scenario)]
            : [];

    private Scenario Scenario => field ??= new Scenario(new ServiceTime(Day.Seconds(Now)))
    {
        Policy = Day.Timetable.Policy,
        Disruptions =
            [
                .. Disruptions.Where(state => state.Declaration.Fits(Day))
                    .Select(state => state.ToModel(Day, OpenUntil)),
            ],
        Delays = [.. Delays],
        Observed = new RecordedPast(Day.Railway, Past),
        Pins = [.. Pins.Select(pin => Day.Read(pin)!)],
    };

    /// <summary>The key with the paths that are called for, or null if the day has just those.</summary>
    /// <param name="inUse">Paths that it must have, whether or not they would be offered now.</param>
    public DayKey? Key(IEnumerable<NewPath> inUse)
    {
        var named = Pins.SelectMany(pin => (TrainRun?[])[pin.Train, pin.Other])
            .Concat(Disruptions.SelectMany(TrainsOf)).ToHashSet();
        var wanted = Day.Key.Paths.Where(path => named.Contains(path.Run)).Concat(inUse)
            .Concat(Day.OffersFor(Scenario, Method)).Concat(RunsToYards).DistinctBy(path => path.Run).ToList();
        if (wanted.Select(path => path.Run).ToHashSet().SetEquals(Day.Key.Paths.Select(path => path.Run)))
            return null;
        var key = Day.Key.Clone();
        key.Paths.Clear();
        key.Paths.AddRange(wanted);
        return key;
    }

    private static IEnumerable<TrainRun?> TrainsOf(DisruptionState state) =>
        [state.Declaration.FailedTrain?.Train, .. state.Declaration.Blockade?.Trapped ?? []];
}
