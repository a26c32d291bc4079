using RailOps.Contracts;

namespace RailOps.Operations;

/// <summary>Says which marks still speak for their actions. Staff must be told again of another platform or a longer wait.</summary>
internal static class Marks
{
    private const int Noticeable = 120;

    public static IEnumerable<ActionMark> Standing(IEnumerable<ActionMark> marks, IEnumerable<PlanAction> actions)
    {
        var terms = actions.ToLookup(action => action.Id, action => action.Terms);
        return marks.Where(mark => mark.State == ActionMark.Types.State.Approved || mark.Terms is null
            || terms[mark.Action].All(now => now is null || AreAlike(mark.Terms, now)));
    }

    private static bool AreAlike(ActionTerms seen, ActionTerms now) =>
        seen.Platform == now.Platform && Math.Abs((seen.Until?.Seconds ?? 0) - (now.Until?.Seconds ?? 0)) < Noticeable;
}
