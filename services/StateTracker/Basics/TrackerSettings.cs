using System.ComponentModel.DataAnnotations;

namespace RailOps.StateTracker;

internal enum ClockSource
{
    Wall,

    /// <summary>Time stands still until a batch of reports moves it on, as a simulator or a replay does.</summary>
    Feed,
}

internal sealed class TrackerSettings
{
    /// <summary>
    /// A railway file, GTFS or CIF, loaded at the start if it has changed since the last. The API can load one too.
    /// </summary>
    public string? Railway { get; set; }

    /// <summary>For GTFS or CIF, the date whose timetable repeats daily. Without it, each day has its own.</summary>
    public string? Date { get; set; }

    /// <summary>For GTFS or CIF, the agencies to import, with commas between.</summary>
    public string? Agencies { get; set; }

    /// <summary>For GTFS or CIF, the route types to import, with commas between.</summary>
    public string? RouteTypes { get; set; }

    public string? Overrides { get; set; }

    /// <summary>A file that <c>railops learn</c> has made.</summary>
    public string? Learned { get; set; }

    /// <summary>A folder with the crews' duties. Where each date has its own timetable, it is read for each.</summary>
    public string? Crews { get; set; }

    /// <summary>
    /// For a timetable, an OpenStreetMap file with its tracks. It is read once, and holds for each day.
    /// </summary>
    public string? Tracks { get; set; }

    /// <summary>
    /// The encoding of the railway file or the GTFS feed, if that is not UTF-8. It is a name such as windows-1250.
    /// </summary>
    public string? Encoding { get; set; }

    /// <summary>A file with a scenario's policy object, or a scenario that has one.</summary>
    public string? Policy { get; set; }

    public ClockSource Clock { get; set; } = ClockSource.Wall;

    /// <summary>
    /// Nobody carries the plans out, so nothing is assumed of them. The other services learn of it from each snapshot.
    /// </summary>
    public bool Shadow { get; set; }

    /// <summary>An event that is this late in being reported is expected to be as late again.</summary>
    [Range(1, 86_400)]
    public int OverdueSeconds { get; set; } = 90;

    /// <summary>
    /// A train that stays silent for this long is taken to follow the plan, so that it blocks no line for good.
    /// </summary>
    [Range(1, 1440)]
    public int LostMinutes { get; set; } = 30;

    /// <summary>When nothing at all is heard for this long, every train is taken to follow the plan.</summary>
    [Range(1, 1440)]
    public int SilenceMinutes { get; set; } = 5;

    /// <summary>
    /// A train that a feed expects to lose more than this from where it is, is taken out of the plan.
    /// </summary>
    [Range(1, 2880)]
    public int TakeOutMinutes { get; set; } = 180;

    /// <summary>How long a step waits for the predictor before it goes on with the ends that it has.</summary>
    [Range(0.0, 600.0)]
    public double PredictorSeconds { get; set; } = 1;

    /// <summary>How many entries the journal keeps from before the latest snapshot.</summary>
    [Range(0, 100_000_000)]
    public int JournalEntries { get; set; } = 20_000;

    /// <summary>And how much they may take together.</summary>
    [Range(0, 1_000_000)]
    public int JournalMegabytes { get; set; } = 64;

    /// <summary>How many records the audit log keeps. One holds all that a single request did.</summary>
    [Range(1, 100_000_000)]
    public int AuditRecords { get; set; } = 200_000;
}
