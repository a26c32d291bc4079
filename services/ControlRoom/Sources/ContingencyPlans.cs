using System.Collections.Concurrent;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.ControlRoom.Sources;

/// <summary>
/// The railway's stored contingency plans. The files are fitted to each timetable when it is first needed, since they
/// name its lines and stations, and again when they have been edited.
/// </summary>
internal sealed class ContingencyPlans
{
    private readonly Func<PlanEdition> _latest;
    private readonly RecentCache<(int Edition, string Timetable), Fitted> _fitted = new(3);
    private readonly RecentCache<(Fitted Plans, Declaration Declared), string[]> _names = new(Limits.Disruptions);

    // By its name, this has each file as it last fitted a timetable, or else as it was at the start.
    private readonly ConcurrentDictionary<string, Document> _lastGood = [];

    /// <param name="builtIn">The plans to use if the settings name none.</param>
    /// <exception cref="SettingException">A file cannot be read, or the folder has none.</exception>
    public ContingencyPlans(RoomSettings settings, Document? builtIn)
    {
        var unchanging = new PlanEdition(0, builtIn is { } plans ? [plans] : [], []);
        _latest = settings.Contingency is { } path ? new PlanTables(path).Latest : () => unchanging;
        var first = _latest();
        if (first.Faults is [var fault, ..])
            throw new SettingException("Room:Contingency", fault);
        foreach (var file in first.Files)
            _lastGood[file.Name] = file;
    }

    /// <summary>The plans for a disruption's kind and place.</summary>
    public async Task<List<ContingencyPlan>> ForAsync(Disruption disruption, OperatingDay day) =>
        (await OnAsync(day.Timetable)).For(disruption, day);

    /// <summary>The names of those for a declaration. Pages ask for them twice a second.</summary>
    public async Task<string[]> NamesForAsync(Declaration declared, OperatingDay day)
    {
        var fitted = await OnAsync(day.Timetable);
        return await _names.GetAsync((fitted, declared), () => Task.FromResult<string[]>(declared.Fits(day)
            ? [.. fitted.For(declared.ToModel(day)!, day).Select(plan => plan.Name)]
            : []));
    }

    /// <summary>A sentence for each file that cannot be used on this timetable, with the place and the cause.</summary>
    public async Task<List<string>> FaultsOnAsync(LoadedTimetable timetable) => (await OnAsync(timetable)).Faults;

    /// <summary>Why rows have been left out on this timetable, such as for a line that does not run that day.</summary>
    public async Task<List<string>> IdleRowsOnAsync(LoadedTimetable timetable) => (await OnAsync(timetable)).IdleRows;

    private Task<Fitted> OnAsync(LoadedTimetable timetable)
    {
        var edition = _latest();
        return _fitted.GetAsync(
            (edition.Edition, timetable.Id), () => Task.FromResult(Fit(edition, timetable.Railway)));
    }

    private Fitted Fit(PlanEdition edition, Railway railway)
    {
        var fitted = new Fitted();
        fitted.Faults.AddRange(
            edition.Faults.Select(fault => $"Stored plans cannot be read, so those read before stay in use: {fault}"));
        foreach (var file in edition.Files)
        {
            if (fitted.Add(file, railway) is not { } fault)
                _lastGood[file.Name] = file;
            else if (_lastGood.TryGetValue(file.Name, out var good) && fitted.Add(good, railway) is null)
                fitted.Faults.Add($"Stored plans were edited wrongly, so the last good ones stay in use: {fault}");
            else
                fitted.Faults.Add($"Stored plans cannot be used: {fault}");
        }

        return fitted;
    }

    private sealed class Fitted
    {
        private readonly List<ContingencyPlan> _plans = [];

        public List<string> Faults { get; } = [];

        public List<string> IdleRows { get; } = [];

        public List<ContingencyPlan> For(Disruption disruption, OperatingDay day) =>
            _plans.FindAll(plan => plan.Fits(disruption, day.Railway));

        /// <summary>Takes all of a file's plans and returns null, or takes none and says what is wrong.</summary>
        public string? Add(Document file, Railway railway)
        {
            try
            {
                List<string> idle = [];
                _plans.AddRange([.. ContingencyFile.Read(file, railway, idle.Add)]);
                IdleRows.AddRange(idle);
                return null;
            }
            catch (InputException error)
            {
                return error.Message;
            }
        }
    }
}
