using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>What a declaration must be for the tracker to obey it.</summary>
internal static class DeclarationRules
{
    private const int LongestId = 200, MostFactors = 50;

    /// <summary>Checks a declaration, and puts ids in place of its names.</summary>
    /// <param name="before">What it changes, if anything.</param>
    public static Refusal? Check(Declaration declared, Declaration? before, Act act, Fleet fleet)
    {
        if (declared.Id.Length is 0 or > LongestId)
            return Refusals.At("id", $"give it an id of up to {LongestId} characters");
        if (!declared.Start.IsInRange() || declared.EstimatedEnd?.IsInRange() == false)
            return Refusals.At(declared.Start.IsInRange() ? "estimated_end" : "start", Instants.OutOfRange);
        if (declared.EstimatedEnd?.Seconds < declared.Start.Seconds)
            return Refusals.At("estimated_end", "it is before the start");
        if (declared.CrewArrived is { } came && (!came.IsInRange() || came.Seconds < declared.Start.Seconds))
            return Refusals.At("crew_arrived", came.IsInRange() ? "it is before the start" : Instants.OutOfRange);
        if (declared.Cause.Length > LongestId)
            return Refusals.At("cause", $"it may have {LongestId} characters");
        if (declared.Factors.Count > MostFactors
            || declared.Factors.Any(factor => factor.Key.Length + factor.Value.Length > LongestId))
        {
            return Refusals.At("factors", $"there may be {MostFactors}, of {LongestId} characters each");
        }

        try
        {
            fleet.Day.Naming.Resolve(declared, fleet.Past);
            if (act.ChecksWays && !StretchOf(declared).SequenceEqual(StretchOf(before)))
                declared.RequireOneWay(fleet.Day);
            return null;
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }
    }

    /// <summary>
    /// A person who says where a train has failed knows better than an assumption, so what was only assumed from there
    /// on is taken back. If a report has the train further on, no plan could stop it there, and the declaration is
    /// refused.
    /// </summary>
    public static Refusal? StopFailedTrain(Declaration declared, Declaration? before, Fleet fleet)
    {
        if (declared.FailedTrain is null || declared.FailedTrain.Equals(before?.FailedTrain))
            return null;
        fleet.TakeBack(FailedTrains.HeldEvent(declared, fleet.Day));
        return FailedTrains.WhyPast(declared, fleet.Day, fleet.Past) is { } gone ? Act.Conflict(gone) : null;
    }

    private static IEnumerable<string> StretchOf(Declaration? declared) => declared switch
    {
        { Blockade: { } line } => [line.From, .. line.Via, line.To],
        { SpeedRestriction: { } line } => [line.From, .. line.Via, line.To],
        _ => [],
    };
}
