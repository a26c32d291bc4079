using RailOps.Model;

namespace RailOps.Reporting;

public enum DutyEntryKind
{
    Work,
    Ride,
    Taxi,
    Break,
}

/// <summary>One line of a duty as its person reads it: a journey on one train or by taxi, or the break.</summary>
/// <param name="Steps">There are none for a break.</param>
public sealed record DutyEntry(
    DutyEntryKind Kind, StationIndex From, StationIndex To, int Start, int End, IReadOnlyList<TimedStep> Steps)
{
    /// <summary>Whether it has a leg or a taxi that the planned duty lacks.</summary>
    public bool IsNew { get; init; }

    /// <summary>
    /// Its first leg, or none if it is not on a train. Of coupled portions, it is that of one which goes all the way.
    /// </summary>
    public CallIndex Leg { get; private init; } = CallIndex.None;

    /// <summary>Joins the legs that follow each other on one train, and in one capacity.</summary>
    public static List<DutyEntry> Of(IEnumerable<TimedStep> steps, Day day)
    {
        List<DutyEntry> entries = [];
        TimedStep[] all = [.. steps];
        for (int first = 0; first < all.Length; first += entries[^1].Steps.Count)
        {
            var own = all[first].Leg;
            var portions = own.IsNone ? [own] : day.PortionsOf(own);
            var (leg, count) = portions.Select(one => (Leg: one, Count: StepsOn(one, first)))
                .MaxBy(one => (one.Count, one.Leg == own));
            var legs = all[first..(first + count)];
            entries.Add(
                new(KindOf(legs[0]), legs[0].From, legs[^1].To, legs[0].Leaves, legs[^1].Arrives, legs) { Leg = leg });
        }

        return entries;

        int StepsOn(CallIndex leg, int first)
        {
            int end = first + 1;
            for (; leg.Exists && end < all.Length && all[end].Kind == all[first].Kind; end++)
            {
                leg = day.PortionsOf(all[end].Leg).FirstOrDefault(next => day.Follows(leg, next), CallIndex.None);
                if (leg.IsNone)
                    break;
            }

            return end - first;
        }
    }

    /// <summary>Such as "112 from Ash to Birch", or "a taxi from Ash to Birch".</summary>
    public string Journey(Day day) => $"{(Leg.IsNone ? "a taxi" : day.NumberAt(Leg))}"
        + $" from {day.Railway.Stations[From].Name} to {day.Railway.Stations[To].Name}";

    /// <summary>What the person is told, once it is known where they are: "work 112 to Birch, 09:00–09:10".</summary>
    public string Instruction(Day day)
    {
        string to = day.Railway.Stations[To].Name;
        string what = Kind switch
        {
            DutyEntryKind.Work => $"work {day.NumberAt(Leg)}{Manner(day)} to {to}",
            DutyEntryKind.Ride => $"ride on {day.NumberAt(Leg)} to {to}",
            DutyEntryKind.Taxi => $"take a taxi to {to}",
            _ => $"take the break at {to}",
        };
        bool isUnderWay = Kind == DutyEntryKind.Break && Start < day.Conditions.Now && End > day.Conditions.Now;
        return isUnderWay ? $"{what} until {day.WholeMinute(End)}" : $"{what}, {Period(day)}";
    }

    public string Period(Day day) => $"{day.WholeMinute(Start)}–{day.WholeMinute(End)}";

    /// <summary>What is unusual about its train's way, after a space; or nothing.</summary>
    public string Manner(Day day) =>
        Leg.IsNone ? ""
        : day.Rows[Leg].IsEmptyRun ? " empty"
        : Steps.Any(step => day.Rows[step.Leg].IsDiversion) ? $" diverted{day.ByWayOfDiversion(Leg)}"
        : "";

    private static DutyEntryKind KindOf(TimedStep step) => step.Kind switch
    {
        DutyPartKind.Work => DutyEntryKind.Work,
        DutyPartKind.Ride => DutyEntryKind.Ride,
        _ => DutyEntryKind.Taxi,
    };
}
