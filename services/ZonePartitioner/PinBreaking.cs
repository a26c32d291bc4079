using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.ZonePartitioner;

/// <summary>
/// Finds the pins that a step cannot keep. Events can overtake a pin that was sound when it was given.
/// </summary>
internal static class PinBreaking
{
    /// <summary>A pin is kept if what it names reopens within so many seconds of when its train is due.</summary>
    private const int ShortWait = 300;

    /// <summary>The pins that would keep a train waiting for a platform or a track that is closed.</summary>
    public static IEnumerable<BrokenPin> Closed(Situation situation)
    {
        var railway = situation.Day.Railway;
        return from entry in situation.Pins
               where !entry.Pin.Forbidden
               let cause = situation.Open.FirstOrDefault(disruption =>
                   Closes(disruption, entry.Pin.Decision, situation))
               where cause is not null
               let why = $"{Words.Name(cause, railway)}, so it cannot be that {entry.Pin.Describe(railway)}."
               select new BrokenPin { Id = entry.Id, Cause = why };
    }

    /// <summary>The pins against which a feed has cancelled a train or announced a platform.</summary>
    public static IEnumerable<BrokenPin> Overruled(Situation situation)
    {
        // Most steps have no pin, and need not read every committed decision.
        if (situation.Pins.Count == 0)
            return [];
        var lapses = new PinLapses(situation.Snapshot, situation.Day, situation.Past);
        return from entry in situation.Pins
               where lapses.IsOverruled(entry.Pin)
               let why = $"A feed says otherwise, so it cannot be that {entry.Pin.Describe(situation.Day.Railway)}."
               select new BrokenPin { Id = entry.Id, Cause = why };
    }

    /// <summary>The pins that name a train that is set aside.</summary>
    public static IEnumerable<BrokenPin> OfStranded(Situation situation, IEnumerable<StrandedTrain> stranded)
    {
        var ids = stranded.Select(one => situation.Day.IdOf(one.Train)).ToHashSet();
        return situation.Pins.Where(entry => entry.Pin.Trains.Any(ids.Contains))
            .Select(entry => WithoutPlan(situation, entry));
    }

    /// <summary>Those of the pins that bear on these trains.</summary>
    public static List<BrokenPin> Involving(
        Situation situation, List<(string Id, Pin Pin)> pins, IEnumerable<TrainIndex> stuck)
    {
        var trains = stuck.Select(train => situation.Day.Railway.Trains[train]).ToList();
        var involved = pins.FindAll(
            entry => trains.Exists(train => BearsOn(entry.Pin, train)));
        return involved.ConvertAll(entry => WithoutPlan(situation, entry));
    }

    public static BrokenPin WithoutPlan(Situation situation, (string Id, Pin Pin) entry) =>
        new() { Id = entry.Id, Cause = $"No plan was found in which {entry.Pin.Describe(situation.Day.Railway)}." };

    private static bool BearsOn(Pin pin, Train train) => pin.Decision switch
    {
        Turning { Train: null } anyTurn => train.Calls.Any(call => call.Station == anyTurn.Station),
        LinePattern pattern => train.Line == pattern.Line,
        EmptyMove move => move.Concerns(train),
        _ => pin.Trains.Contains(train.Id) || pin.Trains.Contains(train.Replaces?.Train),
    };

    private static bool Closes(Disruption disruption, Decision decision, Situation situation)
    {
        var railway = situation.Day.Railway;
        var rows = situation.Day.Rows;
        return (disruption.Closure(railway), decision) switch
        {
            (PlatformClosure closed, PlatformUse use) =>
                (closed.Station, closed.Platform) == (use.Station, use.Platform)
                    && (disruption as TrainFailure)?.Train != use.Train
                    && railway.PinnedCalls(use.Train, use.Station, null)
                        .Any(row => Delays(rows[row].IsFirst ? rows[row].Departure : rows[row].Arrival)),
            (Blockade blockade, TrackUse use) => blockade.Closes(use.Track)
                && railway.PinnedCalls(use.Train, use.Station, EventKind.Departure)
                    .Where(leg => !IsLeftByDiversion(leg))
                    .Any(leg =>
                        blockade.Sections(railway.Network).Contains(rows[leg].Section) && Delays(rows[leg].Departure)),
            _ => false,
        };

        bool IsLeftByDiversion(CallIndex leg) =>
            railway.Timetable.DiversionsOf(rows[leg].Train).Any(path => railway.Timetable.ReplacedBy(path).From == leg);
        bool Delays(int planned) => Math.Max(planned, situation.Scenario.Now.Seconds) is var due
            && due >= disruption.Start.Seconds && due + ShortWait < disruption.End.Seconds;
    }
}
