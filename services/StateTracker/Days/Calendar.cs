using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>Which timetable is for which service days, and when it is time for the next.</summary>
/// <param name="lookahead">A service day begins to be planned this long before its first train.</param>
internal sealed class Calendar(Archive archive, TimeSpan lookahead)
{
    private static readonly DateOnly Always = new(1901, 1, 1);

    /// <summary>The editions of the timetable, in the order of their first days.</summary>
    public List<Edition> Editions { get; } = [];

    /// <summary>
    /// Adds an edition. With a date it replaces every edition from then on, and without one only the edition in force.
    /// </summary>
    public void Add(Edition edition, DateOnly? today)
    {
        var added = edition.Clone();
        added.FromDate = edition.FromDate == "" ? (today ?? Always).Text() : edition.FromDate;
        Editions.RemoveAll(other => FirstDay(other) == FirstDay(added)
            || (FirstDay(other) > FirstDay(added)
                && (edition.FromDate != "" || (other.Configured && edition.Configured))));
        Editions.Insert(Editions.Count(other => FirstDay(other) < FirstDay(added)), added);
        while (Editions.Count > 1 && FirstDay(Editions[1]) <= today)
            Editions.RemoveAt(0);
    }

    /// <summary>
    /// After the clock has been set back, the earliest timetable that repeats daily is also for the days before it.
    /// </summary>
    public void ReachBack()
    {
        if (Editions is [{ SingleDay: false } first, ..])
            first.FromDate = Always.Text();
    }

    /// <summary>The edition that a service day runs by, or null if no train runs on it.</summary>
    public Edition? For(DateOnly date) =>
        Editions.FindLast(edition => FirstDay(edition) <= date) is { } found
            && (!found.SingleDay || FirstDay(found) == date)
            ? found
            : null;

    /// <summary>Whether a service day is being planned by then.</summary>
    public bool HasBegun(LoadedTimetable timetable, DateOnly date, DateTimeOffset now) =>
        timetable.StartOf(date).AddSeconds(timetable.FirstDeparture) - lookahead <= now;

    /// <summary>The timetable that is to replace the day's own, or null.</summary>
    public async Task<LoadedTimetable?> ReplacementAsync(OperatingDay day) =>
        For(day.Date) is { } own && own.Timetable != day.Timetable.Id
            ? await archive.TimetableAsync(own.Timetable)
            : null;

    /// <summary>The later service day to change to now, with its timetable; or null to stay.</summary>
    public async Task<(LoadedTimetable Timetable, DateOnly Date)?> NextAsync(OperatingDay? day, DateTimeOffset now)
    {
        if (Editions.Count == 0)
            return null;

        // Yesterday's last trains may still be out, so a start or a leap of the clock goes by way of yesterday.
        var yesterday = (day?.Timetable ?? await archive.TimetableAsync(Editions[0].Timetable)).DateAt(now).AddDays(-1);
        var earliest = day is null || day.Date < yesterday ? yesterday : day.Date.AddDays(1);
        var next = For(earliest) is not null
            ? earliest
            : Editions.Select(FirstDay).Where(first => first > earliest).Cast<DateOnly?>().FirstOrDefault();
        if ((next ?? (day is null ? FirstDay(Editions[^1]) : null)) is not { } date)
            return null;
        var timetable = await archive.TimetableAsync(For(date)!.Timetable);
        bool due = HasBegun(timetable, date, now) || (For(date)!.SingleDay && timetable.StartOf(date) <= now);
        return day is null || due ? (timetable, date) : null;
    }

    private static DateOnly FirstDay(Edition edition) => ServiceDates.Parse(edition.FromDate);
}
