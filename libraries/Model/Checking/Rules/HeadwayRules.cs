using System.ComponentModel;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>
/// Trains on one track keep apart: following ones by the headway at both ends, opposing ones by the opposing gap.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class HeadwayRules
{
    public static void Check(Day day, ViolationList findings)
    {
        var policy = day.Scenario.Policy;
        int[] trackOf = NumberTracks(day);
        int[] departure = day.Departure;
        int[] legs = ResourceOrder.Of(trackOf, departure, day.Railway.Sections.Count * Limits.TracksPerSection);
        for (int i = 0, headway = 0; i < legs.Length && !findings.HasPlenty; i++)
        {
            var first = new CallIndex(legs[i]);
            if (i == 0 || trackOf[legs[i - 1]] != trackOf[first])
                headway = day.Railway.Sections[day.Rows[first].Section].Headway ?? policy.Headway;
            int clear = day.Arrival[first.Next] + Math.Max(headway, policy.OpposingGap);
            for (int j = i + 1; j < legs.Length && trackOf[legs[j]] == trackOf[first] && departure[legs[j]] < clear;
                j++)
            {
                CheckPair(day, findings, first, new CallIndex(legs[j]));
            }
        }
    }

    private static int[] NumberTracks(Day day)
    {
        int[] trackOf = new int[day.Rows.Length];
        for (var row = CallIndex.First; row < trackOf.Length; row++)
        {
            trackOf[row] = day.Leaves(row) && day.Track[row] is >= 1 and <= Limits.TracksPerSection
                ? (day.Rows[row].Section * Limits.TracksPerSection) + day.Track[row] - 1
                : ResourceOrder.Unused;
        }

        return trackOf;
    }

    private static void CheckPair(Day day, ViolationList findings, CallIndex first, CallIndex second)
    {
        bool following = day.Rows[first].Forward == day.Rows[second].Forward;
        int apart = Apart(
            following, day.Departure[first], day.Arrival[first.Next], day.Departure[second], day.Arrival[second.Next]);
        if (Needed(day, first, second) is { } needed && apart < needed)
            Report(day, findings, first, second, following, needed - apart);
    }

    /// <summary>
    /// The least seconds between two legs on one track, of which the first leaves no later; null if they cannot
    /// conflict.
    /// </summary>
    public static int? Needed(Day day, CallIndex first, CallIndex second)
    {
        var rows = day.Rows;
        var conditions = day.Conditions;
        var policy = day.Scenario.Policy;
        bool following = rows[first].Forward == rows[second].Forward;
        int needed = following
            ? day.Railway.Sections[rows[first].Section].Headway ?? policy.Headway
            : policy.OpposingGap;
        var timetable = day.Railway.Timetable;
        if (timetable.Original(rows[first].Train) == timetable.Original(rows[second].Train)
            || day.RunTogether(first, second))
        {
            return null;
        }

        if (conditions.HasLeft(first) && conditions.HasLeft(second))
        {
            if (!following || conditions.HasArrived(first.Next) || conditions.HasArrived(second.Next))
                return null;
            if (conditions.Observed is not null)
                needed = Math.Min(needed, day.Departure[second] - day.Departure[first]);
        }

        // The timetable has two portions so close only because they are one train.
        if (IsAsTimetabled(day, first) && IsAsTimetabled(day, second)
            && !timetable.Formations.AreCoupled(first, second))
        {
            needed = Math.Min(
                needed,
                Apart(following, rows[first].Departure, rows[first.Next].Arrival, rows[second]
                    .Departure, rows[second.Next].Arrival));
        }

        return needed;
    }

    private static bool IsAsTimetabled(Day day, CallIndex leg) =>
        day.Rows[leg].Track == day.Track[leg] && !day.TrainOf(leg).IsUnfitted;

    /// <summary>The seconds between two legs, in whichever order gives more.</summary>
    private static int Apart(bool following, int leaves, int arrives, int otherLeaves, int otherArrives) => following
        ? Math.Max(
            Math.Min(otherLeaves - leaves, otherArrives - arrives),
            Math.Min(leaves - otherLeaves, arrives - otherArrives))
        : Math.Max(otherLeaves - arrives, leaves - otherArrives);

    private static void Report(
        Day day, ViolationList findings, CallIndex first, CallIndex second, bool following, int missing)
    {
        findings.Add(
            RuleNames.Headway,
            $"trains {Run(first)} and {Run(second)} {(following ? "follow" : "oppose")} each other on track"
                + $" {day.Track[first]} "
            + $"between {findings.Station(first)} and {findings.Station(first.Next)}, {missing} s too close",
            findings.Train(first),
            findings.Train(second));

        string Run(CallIndex row) =>
            $"{findings.Train(row)} ({Clock(day.Departure[row])} to {Clock(day.Arrival[row.Next])})";
    }
}
