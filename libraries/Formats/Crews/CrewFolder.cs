using System.ComponentModel;
using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>
/// A folder of crews: their duties, in TODS or as a table from a spreadsheet, and perhaps a file of rules.
/// </summary>
public static class CrewFolder
{
    /// <summary>Reads the duties of one day. Errors and warnings may quote the files, which name people.</summary>
    /// <param name="date">It picks the services of TODS, and the people. Null means the railway's own.</param>
    /// <exception cref="InputException">A file cannot be read, or a row does not fit the railway.</exception>
    public static (Roster Roster, IReadOnlyList<string> Warnings) Read(
        string folder, Railway railway, DateOnly? date = null) => Read(folder, railway, date, encoding: null);

    /// <inheritdoc cref="Read(string, Railway, DateOnly?)"/>
    /// <param name="encoding">That of the files of TODS. A table and the rules are always in UTF-8.</param>
    /// <param name="feed">The one that the railway was imported from, if it is at hand.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static (Roster Roster, IReadOnlyList<string> Warnings) Read(
        string folder, Railway railway, DateOnly? date, TextEncoding? encoding, PublicFeed? feed = null) =>
        Read(folder, railway, date, encoding, feed, new Warnings());

    /// <summary>The same for the railway's own date, with warnings that quote nothing and so may be logged.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static (Roster Roster, IReadOnlyList<string> Warnings) ReadForService(
        string folder, Railway railway, TextEncoding encoding, PublicFeed? feed) =>
        Read(folder, railway, railway.Date, encoding, feed, new Warnings { QuotesFiles = false });

    /// <summary>The same from files that are in memory, each under its name in the folder.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static (Roster Roster, IReadOnlyList<string> Warnings) Read(
        IReadOnlyList<Document> files, Railway railway, DateOnly? date = null, PublicFeed? feed = null)
    {
        var warnings = new Warnings();
        var named = new CrewFiles(
            "crews", files.Select(file => file.Name), name => files.First(file => file.Name == name), warnings);
        return Read(named, railway, date, feed, warnings);
    }

    /// <summary>
    /// Writes <c>run_events.txt</c> and <c>rules.json</c>, which has the stand-bys. If the railway has a date, the
    /// people go in <c>employee_run_dates.txt</c>.
    /// </summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public static void Write(string folder, Roster roster)
    {
        new TodsWriter(roster).Write(OutputFile.Folder(folder));
        OutputFile.Write(Path.Join(folder, CrewFiles.Rules), stream => CrewRulesFile.Write(stream, roster));
    }

    /// <summary>The paths of all files in the folder.</summary>
    /// <exception cref="InputException">It is no folder, or cannot be read.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static string[] FilesIn(string folder)
    {
        InputException.ThrowIfNoFileName(folder);
        if (File.Exists(folder))
            throw new InputException(folder, "it is a file; give the folder that has the duties, unpacked");
        try
        {
            return Directory.GetFiles(folder);
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            string cause = Directory.Exists(folder) ? error.Message : "there is no such folder";
            throw new InputException(folder, $"cannot read it: {cause}", error);
        }
    }

    private static (Roster Roster, IReadOnlyList<string> Warnings) Read(
        string folder, Railway railway, DateOnly? date, TextEncoding? encoding, PublicFeed? feed, Warnings warnings)
    {
        var files = new CrewFiles(
            folder, FilesIn(folder), path => InputFile.Read(path) with { Encoding = encoding }, warnings);
        return Read(files, railway, date, feed, warnings);
    }

    private static (Roster Roster, IReadOnlyList<string> Warnings) Read(
        CrewFiles files, Railway railway, DateOnly? date, PublicFeed? feed, Warnings warnings)
    {
        var rules = CrewRulesFile.Read(files.RulesFile, railway);
        var tods = files.IsTods ? new TodsReader(files, railway, rules, feed, warnings) : null;
        var written = tods?.DutiesOn(date ?? railway.Date)
            ?? DutyTable.Read(files.Duties, railway, rules.Words, warnings);
        var duties = written.Select(duty => DutyAssembly.Of(duty, railway, warnings)).OfType<PlacedDuty>().ToList();
        if (duties is [])
        {
            string cause = written is [] ? "it has no duties" : "none of its duties has a train of this railway";
            throw new InputException(files.Duties.Name, cause);
        }

        List<string> allRuns = [.. written.Select(duty => duty.Id), .. tods?.Runs.SelectMany(run => run.Names) ?? []];
        duties = rules.Complete(duties, allRuns);
        var ofDay = rules.RulesFor(duties, allRuns, warnings);
        try
        {
            var roster = new Roster(railway, duties.ConvertAll(one => one.Duty), ofDay);
            var ofLegs = RosterWarnings.Of(roster, namesRoles: warnings.QuotesFiles)
                .Select(warning => $"{files.Duties.Name}: {warning}");
            return (roster, [.. warnings.All, .. ofLegs]);
        }
        catch (ModelException error)
        {
            throw error.Place.Split(['[', ']', '.'], 3, StringSplitOptions.RemoveEmptyEntries) switch
            {
                ["duties", var index, .. var within] =>
                    duties[int.Parse(index, CultureInfo.InvariantCulture)].Error(string.Concat(within), error.Cause),
                ["rules", ..] => rules.Error(error.Place["rules.".Length..], error.Cause),
                _ => new InputException(files.Duties.Name, error.Cause),
            };
        }
    }
}
