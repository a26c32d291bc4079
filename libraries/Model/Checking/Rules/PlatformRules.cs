using System.ComponentModel;
using static RailOps.Model.UnitStay;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>
/// A unit stands at a platform that it can reach and leave, and the next one comes the platform gap after it.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PlatformRules
{
    public static void Check(Day day, ViolationList findings)
    {
        var stays = day.Stays;
        int[] firstPlatform = NumberPlatforms(day.Railway);
        int[] platformOf = new int[stays.Length];
        int[] startOf = new int[stays.Length];
        for (int s = 0; s < stays.Length; s++)
        {
            var row = stays[s].Row;
            int index = day.Rows[row].PlatformIndex;
            if (index >= 0 && day.ChangesPlatform(row))
                index = IndexOfPlatform(day, row);
            platformOf[s] = index < 0 ? ResourceOrder.Unused : firstPlatform[day.Rows[row].Station] + index;
            startOf[s] = stays[s].Start;
            if (ClosureMet(day, stays[s]) is { } closure)
                ReportClosed(findings, stays[s], closure);
        }

        // The railway vouches for the timetable's own platforms, and a report for the one where a unit was seen.
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            bool isNew = day.ChangesPlatform(row) || (day.Rows[row].IsNewPath && !day.IsUnused(row));
            if (day.Rows[row].PlatformIndex >= 0 && isNew && !WasSeenThere(day, row))
                CheckAccess(day, findings, row);
        }

        int[] order = ResourceOrder.Of(platformOf, startOf, firstPlatform[^1]);
        for (int i = 0; i < order.Length && !findings.HasPlenty; i++)
        {
            int first = order[i];
            int clear = stays[first].End + day.Scenario.Policy.PlatformGap;
            for (int j = i + 1; j < order.Length && platformOf[order[j]] == platformOf[first]
                && startOf[order[j]] < clear; j++)
            {
                CheckPair(day, findings, stays[first], stays[order[j]]);
            }
        }
    }

    /// <summary>The closure that forbids the stay to begin when it does, or null.</summary>
    public static PlatformClosure? ClosureMet(Day day, in UnitStay stay)
    {
        foreach (var closure in day.Conditions.ClosedPlatforms)
        {
            if (stay.Start >= closure.Start.Seconds && stay.Start < closure.End.Seconds
                && day.Platform[stay.Row] == closure.Platform
                && day.Rows[stay.Row] is { PlatformIndex: >= 0 } row && row.Call.Station == closure.Station
                && !HasBegun(day, stay)
                && !Causes(day, stay.ArrivalRow, closure))
            {
                return closure;
            }
        }

        return null;
    }

    private static bool Causes(Day day, CallIndex arrival, PlatformClosure closure) => arrival.Exists
        && day.Conditions.Standstills.Exists(failed =>
            failed.Unit == arrival && failed.Cause.Closure(day.Railway) == closure);

    private static void ReportClosed(ViolationList findings, UnitStay stay, PlatformClosure closure) => findings.Add(
        RuleNames.Closed,
        stay.Row,
        $"comes to platform {closure.Platform} at {findings.Station(stay.Row)} at {Clock(stay.Start)}, "
        + $"but it is closed until {closure.End}");

    private static int[] NumberPlatforms(Railway railway)
    {
        int[] first = new int[railway.Stations.Count + 1];
        for (var station = StationIndex.First; station < railway.Stations.Count; station++)
            first[station + 1] = first[station] + railway.Stations[station].Platforms.Count;
        return first;
    }

    private static int IndexOfPlatform(Day day, CallIndex row)
    {
        var platforms = day.StationOf(row).Platforms;
        int index = platforms.Count - 1;
        while (index >= 0 && platforms[index].Id != day.Platform[row])
            index--;
        return index;
    }

    private static bool WasSeenThere(Day day, CallIndex row)
    {
        var conditions = day.Conditions;
        if (conditions.Observed is not { } observed)
            return false;
        if (conditions.HasArrived(row) || conditions.HasLeft(row))
            return observed[row].Platform == day.Platform[row];
        if (day.OtherHalf(row) is { Exists: true } half && day.Rows[half].IsLast && conditions.HasArrived(half))
            return observed[half].Platform == day.Platform[row];
        var bringing = day.Rows[row].IsFirst ? day.Railway.Timetable.Previous(day.Rows[row].Train) : TrainIndex.None;
        return bringing.Exists && day.Railway.Timetable.LastRow(bringing) is var arrival
            && conditions.HasArrived(arrival) && observed[arrival].Platform == day.Platform[row];
    }

    private static void CheckAccess(Day day, ViolationList findings, CallIndex row)
    {
        int index = IndexOfPlatform(day, row);
        var platform = index < 0 ? null : day.StationOf(row).Platforms[index];
        string? cause = platform is null ? "there is no such platform"
            : day.Arrives(row) && platform.From?.Contains(day.Rows[row.Previous].Call.Station) == false
                ? $"it cannot be reached from {findings.Station(row.Previous)}"
            : day.Leaves(row) && platform.To?.Contains(day.Rows[row.Next].Call.Station) == false
                ? $"it cannot be left for {findings.Station(row.Next)}"
            : null;
        if (cause is null)
            return;
        var time = Clock(day.Arrives(row) ? day.Arrival[row] : day.Departure[row]);
        findings.Add(
            RuleNames.Platform, row,
            $"uses platform {day.Platform[row]} at {findings.Station(row)} at {time}, but {cause}");
    }

    private static void CheckPair(Day day, ViolationList findings, UnitStay first, UnitStay second)
    {
        int apart = Apart(first, second);
        if (Needed(day, first, second) is { } needed && apart < needed && !IsOneUnit(day, first, second)
            && !IsOneUnit(day, second, first))
        {
            Report(day, findings, first, second, needed - apart);
        }
    }

    /// <summary>The least seconds between two stays at one platform; null if they cannot conflict.</summary>
    public static int? Needed(Day day, UnitStay first, UnitStay second)
    {
        int gap = day.Scenario.Policy.PlatformGap;
        return (HasBegun(day, first) && HasBegun(day, second)) || day.StandTogether(first, second) ? null
            : IsAsTimetabled(day, first) && IsAsTimetabled(day, second) && !WereToStandTogether(day, first, second)
                ? Math.Min(gap, Apart(AsPlanned(day, first), AsPlanned(day, second)))
            : gap;
    }

    private static bool IsAsTimetabled(Day day, UnitStay stay) =>
        stay.Timetabled && !day.ChangesPlatform(stay.Row)
            && !day.TrainOf(day.Railway.Timetable.Original(stay.Row)).IsUnfitted;

    /// <summary>The timetable has such stays so close only because their units are one train.</summary>
    public static bool WereToStandTogether(Day day, UnitStay one, UnitStay other)
    {
        var timetable = day.Railway.Timetable;
        return (one.ArrivalRow.Exists && other.ArrivalRow.Exists
                && timetable.Formations.AreCoupled(one.ArrivalRow.Previous, other.ArrivalRow.Previous))
            || timetable.Formations.AreCoupled(one.DepartureRow, other.DepartureRow);
    }

    /// <summary>A unit that was seen to leave before its arrival was reported does not stand in its own way.</summary>
    public static bool IsOneUnit(Day day, UnitStay leaving, UnitStay arriving) =>
        leaving.ArrivalRow.IsNone && day.Conditions.WasSeenLeaving(leaving.DepartureRow)
        && day.Links.Any(link => link.DepartureRow == leaving.DepartureRow && link.ArrivalRow == arriving.ArrivalRow);

    private static bool HasBegun(Day day, UnitStay stay) =>
        stay.ArrivalRow.Exists
            ? day.Conditions.HasArrived(stay.ArrivalRow)
            : day.Conditions.HasLeft(stay.DepartureRow);

    /// <summary>The seconds between two stays, in whichever order gives more.</summary>
    private static int Apart(UnitStay one, UnitStay other) => Math.Max(other.Start - one.End, one.Start - other.End);

    private static UnitStay AsPlanned(Day day, UnitStay stay)
    {
        int start = stay.ArrivalRow.Exists
            ? day.Rows[stay.ArrivalRow].Arrival
            : day.Rows[stay.DepartureRow].Departure;
        return stay with
        {
            Start = start,
            End = stay.DepartureRow.Exists ? day.Rows[stay.DepartureRow].Departure : start,
        };
    }

    private static void Report(Day day, ViolationList findings, UnitStay first, UnitStay second, int missing)
    {
        string shortfall = first.End == Forever || second.End == Forever ? "" : $", {missing} s too close";
        findings.Add(
            RuleNames.Platform,
            $"trains {Describe(first)} and {Describe(second)} share platform {day.Platform[first.Row]} "
            + $"at {findings.Station(first.Row)}{shortfall}",
            [.. Trains(first), .. Trains(second)]);

        IEnumerable<string> Trains(UnitStay stay) =>
            new[] { stay.ArrivalRow, stay.DepartureRow }.Where(row => row.Exists).Distinct().Select(findings.Train);

        string Describe(UnitStay stay) => string.Join(" into ", Trains(stay))
            + (stay.End == Forever ? $" (stabled from {Clock(stay.Start)})"
            : stay.End == stay.Start ? $" ({Clock(stay.Start)})"
            : $" ({Clock(stay.Start)} to {Clock(stay.End)})");
    }
}
