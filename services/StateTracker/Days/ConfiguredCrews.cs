using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>
/// The folder of crews that the settings name. It is read anew for each timetable. Its files name people, and its
/// errors and warnings go into the log, so they tell the place and quote nothing.
/// </summary>
internal sealed class ConfiguredCrews(string folder, TrackerSettings settings, TextEncoding encoding)
{
    public Warnings Warnings { get; } = new();

    /// <param name="feed">The one that the timetable was imported from, if any.</param>
    /// <exception cref="InputException">The duties cannot be read, or do not fit.</exception>
    public (LoadedTimetable Loaded, StoredTimetable Stored) AddTo(
        (LoadedTimetable Loaded, StoredTimetable Stored) timetable, TimetableImport? feed)
    {
        var railway = timetable.Loaded.Railway;
        try
        {
            var (roster, warnings) =
                CrewFolder.ReadForService(folder, railway, encoding, (feed as GtfsImport)?.ForCrews);
            foreach (string warning in warnings)
                Warnings.Add(warning);
            return timetable.Loaded.With(roster, timetable.Stored);
        }
        catch (InputException error) when (MayQuote(error))
        {
            throw new InputException(
                error.Place,
                "the duties cannot be used. The cause may name a person, so it is not logged. To see it, run: "
                    + CommandToRead(feed is null ? null : railway.Date));
        }
    }

    /// <summary>A day whose duties cannot be used still needs its trains planned, so it goes without them.</summary>
    public (LoadedTimetable Loaded, StoredTimetable Stored) AddIfTheyFit(
        (LoadedTimetable Loaded, StoredTimetable Stored) timetable, TimetableImport feed)
    {
        try
        {
            return AddTo(timetable, feed);
        }
        catch (InputException error)
        {
            Warnings.Add($"The crews of {timetable.Loaded.Railway.Date?.Text()} are not checked. {error.Message}");
            return timetable;
        }
    }

    private static string AsArgument(string value) =>
        value.All(letter => char.IsLetterOrDigit(letter) || "/._-:".Contains(letter)) ? value : $"\"{value}\"";

    // What is wrong with the folder itself, or keeps a file from being opened, has nothing from inside a file.
    private bool MayQuote(InputException error) =>
        error.Place != folder && !(error.InnerException is { } cause && InputException.IsAboutFile(cause));

    private string CommandToRead(DateOnly? date)
    {
        (string Name, string? Value)[] options =
        [
            ("--crews", folder),
            ("--railway", settings.Railway),
            ("--date", date?.Text()),
            .. CommaList.Split(settings.Agencies).Select(agency => ("--agency", (string?)agency)),
            .. CommaList.Split(settings.RouteTypes).Select(type => ("--route-type", (string?)type)),
            ("--overrides", settings.Overrides),
            ("--tracks", settings.Tracks),
            ("--learned", settings.Learned),
            ("--encoding", settings.Encoding),
        ];
        var given = from option in options
                    where option.Value is not null
                    select $"{option.Name} {AsArgument(option.Value!)}";
        return $"railops crews {string.Join(' ', given)}";
    }
}
