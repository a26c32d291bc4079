using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ZonePartitioner;

/// <summary>Chooses the pins to set aside when a step has no plan. Events can overtake a pin that was sound when it was given.</summary>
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
               let cause = situation.Open.FirstOrDefault(disruption => Closes(disruption, entry.Pin.Decision, situation))
               where cause is not null
               let why = $"{Words.Name(cause, railway)}, so it cannot be that {entry.Pin.Describe(railway)}."
               select new BrokenPin { Id = entry.Id, Cause = why };
    }

    /// <summary>The pins that no plan keeps because they name a train that is set aside.</summary>
    public static IEnumerable<BrokenPin> OfStranded(Situation situation, StepBrief brief)
    {
        var stranded = brief.Stranded.Select(one => situation.Day.IdOf(one.Train)).ToHashSet();
        return from entry in situation.Pins.ExceptBy(brief.BrokenPins.Select(broken => broken.Id), entry => entry.Id)
               where entry.Pin.Trains.Any(stranded.Contains)
               select new BrokenPin { Id = entry.Id, Cause = $"No plan was found in which {entry.Pin.Describe(situation.Day.Railway)}." };
    }

    /// <summary>Of pins that contradict each other, the oldest. None while waiving notice may yet help.</summary>
    /// <param name="lastResort">Nothing else is left to give up, so the pins of trains that are not stuck go too.</param>
    public static List<BrokenPin> Choose(Situation situation, StepBrief brief, ControlStep problem, bool lastResort)
    {
        var standing = situation.Pins.ExceptBy(brief.BrokenPins.Select(broken => broken.Id), entry => entry.Id).ToList();
        if (standing.Count == 0)
            return [];
        if (Contradiction.Plain(problem.Instance.Prepared, problem.Instance.Request) is { } plain
            && standing.FindAll(entry => plain.Pins.Contains(entry.Pin)) is [var oldest, ..])
        {
            return [new() { Id = oldest.Id, Cause = plain.Message }];
        }

        var stuck = problem.Stuck.Select(train => situation.Day.Railway.Trains[train]).ToList();
        var involved = standing.FindAll(entry => stuck.Exists(train => entry.Pin.Decision is Turning { Train: null } anyTurn
            ? train.Calls.Any(call => call.Station == anyTurn.Station)
            : entry.Pin.Trains.Contains(train.Id)));
        return !brief.Waived ? [] : (involved.Count == 0 && lastResort ? standing : involved).ConvertAll(entry => new BrokenPin
        {
            Id = entry.Id,
            Cause = $"No plan was found in which {entry.Pin.Describe(situation.Day.Railway)}.",
        });
    }

    private static bool Closes(Disruption disruption, Decision decision, Situation situation)
    {
        var (railway, rows) = (situation.Day.Railway, situation.Day.Rows);
        return (disruption.Closure(railway), decision) switch
        {
            (PlatformClosure closed, PlatformUse use) => (closed.Station, closed.Platform) == (use.Station, use.Platform)
                && (disruption as TrainFailure)?.Train != use.Train
                && railway.Timetable.FindRow(use.Train, use.Station) is var row
                && Delays(rows[row].IsFirst ? rows[row].Departure : rows[row].Arrival),
            (Blockade blockade, TrackUse use) => railway.Timetable.FindRow(use.Train, use.Station, EventKind.Departure) is var leg
                && blockade.Closes(use.Track) && blockade.Sections(railway.Network).Contains(rows[leg].Section)
                && Delays(rows[leg].Departure),
            _ => false,
        };

        bool Delays(int planned) => Math.Max(planned, situation.Scenario.Now.Seconds) is var due
            && due >= disruption.Start.Seconds && due + ShortWait < disruption.End.Seconds;
    }
}
