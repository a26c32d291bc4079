using System.ComponentModel;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>A leg takes its time, on a track that it may use, and keeps out of what is closed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LegRules
{
    public static void Check(Day day, ViolationList findings)
    {
        var conditions = day.Conditions;
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            if (!day.Leaves(row))
                continue;
            int least = conditions.LeastRun(row, day.Departure[row]);
            if (day.Arrival[row.Next] - day.Departure[row] < least && !conditions.WasSeenArriving(row.Next))
                ReportRun(day, findings, row, least);
            if (conditions.DisruptionsOn(row) is { } disruptions)
                CheckClosures(day, findings, row, disruptions);
            if (day.Track[row] != day.Rows[row].Track && !conditions.WasSeenLeaving(row) && !HasProperTrack(day, row))
                ReportTrack(day, findings, row);
        }
    }

    /// <summary>Whether a disruption of its section or stations forbids the leg to leave when it does.</summary>
    public static bool Bars(Day day, CallIndex row, Disruption disruption) =>
        day.Conditions.Binds(disruption, row, day.Departure[row]) && disruption switch
        {
            Blockade blockade => blockade.Closes(day.Track[row]) && !WasAlreadyOn(day, row, blockade),
            StationClosure closure => closure.Station == day.Rows[row.Next].Call.Station || day.Starts(row),
            _ => false,
        };

    /// <summary>Whether the leg may use its track when it does.</summary>
    public static bool HasProperTrack(Day day, CallIndex row)
    {
        int track = day.Track[row];
        int tracks = day.Railway.Sections[day.Rows[row].Section].Tracks;
        bool exists = track >= 1 && track <= tracks;
        bool odd = track % 2 == 1;
        return track == day.Rows[row].Track
            || (exists && (odd == day.Rows[row].Forward || (odd && track == tracks) || IsLeftOpenBothWays(day, row)));
    }

    private static void ReportRun(Day day, ViolationList findings, CallIndex row, int least)
    {
        int run = day.Arrival[row.Next] - day.Departure[row];
        findings.Add(
            RuleNames.Run, row, $"{Leaving(day, findings, row)} and takes {run} s, {least - run} s short of {least} s");
    }

    private static void CheckClosures(Day day, ViolationList findings, CallIndex row, List<Disruption> disruptions)
    {
        foreach (var disruption in disruptions)
        {
            if (!Bars(day, row, disruption))
                continue;
            string closed = disruption is StationClosure closure
                ? day.Railway.NameOf(closure.Station)
                : $"track {day.Track[row]}";
            string wait = $"for another {disruption.End.Seconds - day.Departure[row]} s, until {disruption.End}";
            findings.Add(RuleNames.Closed, row, $"{Leaving(day, findings, row)}, but {closed} is closed {wait}");
        }
    }

    private static bool WasAlreadyOn(Day day, CallIndex row, Blockade blockade)
    {
        for (var leg = day.LegInto(row); leg.Exists; leg = day.LegInto(leg))
        {
            if (day.Conditions.DisruptionsOn(leg)?.Contains(blockade) != true)
                return false;
            if (day.Departure[leg] < blockade.Start.Seconds || day.Conditions.HasLeft(leg))
                return true;
        }

        return false;
    }

    private static void ReportTrack(Day day, ViolationList findings, CallIndex row)
    {
        int track = day.Track[row];
        int tracks = day.Railway.Sections[day.Rows[row].Section].Tracks;
        string cause = track >= 1 && track <= tracks ? "which runs the other way" : $"but the section has {tracks}";
        findings.Add(RuleNames.Track, row, $"{Leaving(day, findings, row)} on track {track}, {cause}");
    }

    private static bool IsLeftOpenBothWays(Day day, CallIndex row) =>
        day.Conditions.DisruptionsOn(row)?.Exists(disruption =>
            disruption is Blockade blockade && !blockade.Closes(day.Track[row])
                && day.Conditions.Binds(blockade, row, day.Departure[row]))
            == true;

    private static string Leaving(Day day, ViolationList findings, CallIndex row) =>
        $"leaves {findings.Station(row)} for {findings.Station(row.Next)} at {Clock(day.Departure[row])}";
}
