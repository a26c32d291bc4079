using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Tells where the duties do not give each leg one driver. It names no duty and no person.</summary>
internal static class RosterWarnings
{
    private const int MostNamed = 5;

    /// <param name="namesRoles">A role is the text of a cell, which may be a name that is in the wrong column.</param>
    public static IEnumerable<string> Of(Roster roster, bool namesRoles)
    {
        var railway = roster.Railway;
        var timetable = railway.Timetable;
        if (!roster.Roles.Contains(Duty.Driver))
        {
            string roles = namesRoles ? $" ({Listed(roster.Roles)})" : "";
            yield return "no duty is a driver's, so drivers are not checked; if one of the roles"
                + $"{roles} means a driver, say so under 'roles' in {CrewFiles.Rules}";
            yield break;
        }

        if (roster.Staffing[Duty.Driver].OpenLegs is [_, ..] open)
            yield return $"no duty drives {Describe(open)}; a plan has to find a driver there, or cancel";
        var foreign = timetable.AllCalls.Where(leg => timetable.Rows[leg] is { IsLast: false, IsOptional: false } row
            && railway.Trains[row.Train] is { IsExtra: false, EarlierDate: null }
            && !roster.Staffing.HasDriverFor(timetable, leg)).ToList();
        if (foreign is [_, ..])
        {
            yield return $"the crew is not checked on {Describe(foreign)}; no duty drives on those lines or sections,"
                + " so they are taken to be another operator's";
        }

        var twice = roster.Planned.Where((_, duty) => roster.Duties[duty].Role == Duty.Driver)
            .SelectMany(steps => steps).Where(step => step.Kind == DutyPartKind.Work).CountBy(step => step.Leg)
            .Where(leg => leg.Value > 1).Select(leg => leg.Key).ToList();
        if (twice is [_, ..])
        {
            yield return $"two duties drive {Describe(twice)}, and either is taken to be enough; if one only rides,"
                + $" give its word under 'activities' in {CrewFiles.Rules}";
        }

        string Describe(IReadOnlyList<CallIndex> legs)
        {
            var trains = legs.Select(leg => timetable.Rows[leg].Train).Distinct().ToList();
            return $"{legs.Count:#,0} {(legs.Count == 1 ? "leg" : "legs")} of"
                + $" {(trains.Count == 1 ? "train" : "trains")} {Listed(trains.Select(railway.NameOfTrain))}";
        }
    }

    private static string Listed(IEnumerable<string> names)
    {
        var all = names.ToList();
        string first = string.Join(", ", all.Take(MostNamed));
        return all.Count > MostNamed ? $"{first} and {all.Count - MostNamed:#,0} more" : first;
    }
}
