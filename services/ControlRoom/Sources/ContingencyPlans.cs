using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.ControlRoom.Sources;

/// <summary>
/// The railway's stored contingency plans. The files are read at the start, and are fitted to each timetable when it
/// is first needed, since they name its lines and stations.
/// </summary>
internal sealed class ContingencyPlans
{
    private const string Setting = "Room:Contingency";

    private static readonly string[] Extensions = [".csv", ".xlsx"];

    private readonly List<Document> _files;
    private readonly RecentCache<string, Fitted> _fitted = new(3);
    private readonly RecentCache<(string Timetable, Declaration Declared), string[]> _names = new(Limits.Disruptions);

    /// <param name="builtIn">The plans to use if the settings name none.</param>
    /// <exception cref="SettingException">A file cannot be read, or the folder has none.</exception>
    public ContingencyPlans(RoomSettings settings, Document? builtIn)
    {
        try
        {
            _files = settings.Contingency is { } path ? [.. FilesAt(path).Select(InputFile.Read)]
                : builtIn is { } plans ? [plans]
                : [];
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            throw new SettingException(Setting, error.Message);
        }
    }

    /// <summary>The plans for a disruption's kind and place.</summary>
    public async Task<List<ContingencyPlan>> ForAsync(Disruption disruption, OperatingDay day) =>
        (await OnAsync(day.Timetable)).Plans.FindAll(plan => plan.Fits(disruption, day.Railway));

    /// <summary>The names of those for a declaration. Pages ask for them twice a second.</summary>
    public Task<string[]> NamesForAsync(Declaration declared, OperatingDay day) =>
        _names.GetAsync((day.Timetable.Id, declared), async () => declared.Fits(day)
            ? [.. (await ForAsync(declared.ToModel(day)!, day)).Select(plan => plan.Name)]
            : []);

    /// <summary>For each file that cannot be used on this timetable, the place in it and the cause.</summary>
    public async Task<List<string>> FaultsOnAsync(LoadedTimetable timetable) => (await OnAsync(timetable)).Faults;

    /// <summary>Why rows have been left out on this timetable, such as for a line that does not run that day.</summary>
    public async Task<List<string>> IdleRowsOnAsync(LoadedTimetable timetable) => (await OnAsync(timetable)).IdleRows;

    // A spreadsheet that is open has a lock file beside it, whose name begins with a tilde or a dot.
    private static List<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        var files = from file in Directory.EnumerateFiles(path)
                    where Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
                    where Path.GetFileName(file)[0] is not ('~' or '.')
                    select file;
        return files.Order(StringComparer.Ordinal).ToList() is [_, ..] some
            ? some
            : throw new InputException(path, "the folder has no .csv or .xlsx file");
    }

    private Task<Fitted> OnAsync(LoadedTimetable timetable) =>
        _fitted.GetAsync(timetable.Id, () => Task.FromResult(Fit(timetable.Railway)));

    private Fitted Fit(Railway railway)
    {
        var fitted = new Fitted([], [], []);
        foreach (var file in _files)
        {
            try
            {
                fitted.Plans.AddRange(ContingencyFile.Read(file, railway, fitted.IdleRows.Add));
            }
            catch (InputException error)
            {
                fitted.Faults.Add(error.Message);
            }
        }

        return fitted;
    }

    private sealed record Fitted(List<ContingencyPlan> Plans, List<string> Faults, List<string> IdleRows);
}
