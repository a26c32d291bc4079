using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A leg on which a portion is not with the train that it was to be coupled to, though one of them runs.
/// </summary>
/// <param name="Leg">Of the portion.</param>
/// <param name="Other">The same leg of the formation's first train.</param>
/// <param name="BothRun">Whether they run as two trains.</param>
/// <param name="PartsHere">
/// Whether the two came to the leg's first station as one train, and were to leave as one.
/// </param>
/// <param name="JoinsAfter">Whether they leave its last station as one, through which they were to run as one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Parting(CallIndex Leg, CallIndex Other, bool BothRun, bool PartsHere, bool JoinsAfter)
{
    public static IEnumerable<Parting> AllOf(Day day)
    {
        var formations = day.Railway.Timetable.Formations;
        foreach (var leg in formations.Legs)
        {
            var other = formations.LeaderOf(leg);
            if (other == leg || day.RunTogether(leg, other) || !(day.Leaves(leg) || day.Leaves(other)))
                continue;
            yield return new Parting(
                leg,
                other,
                BothRun: day.Leaves(leg) && day.Leaves(other),
                PartsHere: day.RunTogether(leg.Previous, other.Previous),
                JoinsAfter: day.RunTogether(leg.Next, other.Next));
        }
    }
}
