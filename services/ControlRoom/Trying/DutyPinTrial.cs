using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Reporting;
using Say = RailOps.ControlRoom.Inputs.Remarks;

namespace RailOps.ControlRoom.Trying;

/// <summary>What would come of some pins of a duty. A why-not and the pinning itself both go by this.</summary>
/// <param name="Conflict">What forbids them, or null.</param>
/// <param name="Plan">One that keeps them. It is null if there is a conflict, or if they have no effect.</param>
internal sealed record DutyPinTrial(string? Conflict, TrialPlan? Plan, string[] Remarks)
{
    public static DutyPinTrial Of(Trial trial, CrewPin[] pins)
    {
        var inForce = trial.DayInForce;
        var board = new CrewBoard(inForce);
        if (Array.Find(pins, pin => board.LegsOf(pin.Legs) is []) is { Legs: var astray })
        {
            var railway = trial.Day.Railway;
            return new(
                $"{railway.NameOfTrain(astray.Train)} does not go from {railway.NameOf(astray.From)}"
                    + $" to {railway.NameOf(astray.To)}.",
                null,
                []);
        }

        var ahead = pins.SelectMany(pin => board.LegsOf(pin.Legs)).Where(leg => !inForce.Conditions.HasLeft(leg));
        if (!ahead.Any())
            return new(null, null, [Say.NoEffect("the train has already gone that way")]);
        var tried = trial.Plan(scenario => scenario with
        {
            CrewPins = [.. scenario.CrewPins.Except(pins.Select(DutyPins.Opposite)).Union(pins)],
        });
        if (tried is null)
            return new("No valid plan was found for this.", null, []);
        if (pins.Intersect(tried.Conclusion.BrokenCrewPins).FirstOrDefault() is { } broken)
            return new($"No lawful duty was found in which {Words.Describe(broken, trial.Day.Railway)}.", null, []);
        return new(null, tried, [.. Consequences(trial, tried, ahead)]);
    }

    private static IEnumerable<string> Consequences(Trial trial, TrialPlan tried, IEnumerable<CallIndex> pinned)
    {
        var before = trial.DayInForce;
        var after = tried.Briefing.Day;
        if (!pinned.Any(before.Leaves))
            yield return Say.Dormant("the train is cancelled there");
        else if (pinned.Any(leg => before.Leaves(leg) && !after.Leaves(leg)))
            yield return "The train then does not run all of that way, for want of another crew.";
        foreach (string gap in trial.NewGapsIn(tried))
            yield return gap;
    }
}
