using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>The folder of crews that the settings name. It is read anew for each timetable.</summary>
internal sealed class ConfiguredCrews(string folder, TextEncoding encoding)
{
    private readonly HashSet<string> _told = [];
    private readonly List<string> _warnings = [];

    /// <param name="feed">The one that the timetable was imported from, if any.</param>
    /// <exception cref="InputException">The duties cannot be read, or do not fit. The message may name one.</exception>
    public (LoadedTimetable Loaded, StoredTimetable Stored) AddTo(
        (LoadedTimetable Loaded, StoredTimetable Stored) timetable, TimetableImport? feed)
    {
        var railway = timetable.Loaded.Railway;
        var (roster, warnings) =
            CrewFolder.Read(folder, railway, railway.Date, encoding, (feed as GtfsImport)?.ForCrews);
        _warnings.AddRange(warnings.Where(_told.Add));
        return timetable.Loaded.With(roster, timetable.Stored);
    }

    /// <summary>A day whose duties cannot be used still needs its trains planned, so it goes without them.</summary>
    public (LoadedTimetable Loaded, StoredTimetable Stored) AddIfTheyFit(
        (LoadedTimetable Loaded, StoredTimetable Stored) timetable, TimetableImport feed)
    {
        try
        {
            return AddTo(timetable, feed);
        }
        catch (InputException)
        {
            // The error may name a duty, and this goes into the log.
            string date = timetable.Loaded.Railway.Date?.Text() ?? "";
            _warnings.Add(
                $"{folder}: the duties of {date} cannot be used, so that day's crews are not checked."
                    + $" 'railops solve' with --crews and --date {date} says why.");
            return timetable;
        }
    }

    /// <summary>The warnings that have not been taken yet. None names a duty.</summary>
    public List<string> TakeWarnings()
    {
        List<string> taken = [.. _warnings];
        _warnings.Clear();
        return taken;
    }
}
