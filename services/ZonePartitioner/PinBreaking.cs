using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ZonePartitioner;

/// <summary>Chooses the pins to set aside when a step has no plan. Events can overtake a pin that was sound when it was given.</summary>
internal static class PinBreaking
{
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
}
