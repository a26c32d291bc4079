using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>
/// Where a portion runs without one that it was to be coupled to. Each unbroken stretch is named once, where it begins.
/// </summary>
internal static class Partings
{
    public static IEnumerable<ActionLine> Of(Day day)
    {
        List<List<Parting>> stretches = [];
        foreach (var parting in Parting.AllOf(day))
        {
            if (stretches is [.., [.., var last] stretch] && Continues(day, last, parting))
                stretch.Add(parting);
            else
                stretches.Add([parting]);
        }

        return stretches.Select(stretch => StepOf(day, stretch[0], stretch[^1]));
    }

    private static bool Continues(Day day, Parting last, Parting next) =>
        next.Leg == last.Leg.Next && next.Other == last.Other.Next
            && day.Leaves(next.Leg) == day.Leaves(last.Leg) && day.Leaves(next.Other) == day.Leaves(last.Other);

    // The step is for the portion that leaves first, since that is the one which would otherwise wait.
    private static ActionLine StepOf(Day day, Parting first, Parting last)
    {
        var leg = new[] { first.Leg, first.Other }.Where(day.Leaves).MinBy(row => day.Departure[row]);
        var other = leg == first.Leg ? first.Other : first.Leg;
        string what = first.PartsHere
            ? $"is uncoupled from {day.NumberAt(other)}, and runs without it to {day.NameAt(last.Leg.Next)}"
            : $"runs without {day.NumberAt(other)} to {day.NameAt(last.Leg.Next)}";
        string joining = last.JoinsAfter ? ", where they are coupled" : "";
        return new(ActionKind.Uncoupling, leg, day.Departure[leg], day.NameAt(leg), day.IdAt(leg), what + joining)
        {
            Other = other,
            Number = day.NumberAt(leg),
        };
    }
}
