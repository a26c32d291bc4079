using System.Net.Http.Json;
using System.Text.Json;
using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Cluster.Faults;

/// <summary>Works the control room, notes what it has been told is stored, and later looks whether it is.</summary>
internal sealed class Controller(HttpClient room, Railway railway, Random random)
{
    private const int MostStanding = 3;

    private readonly Lock _lock = new();
    private readonly List<(string Kind, string Note)> _acknowledged = [];
    private readonly Queue<string> _disruptions = [], _pins = [];
    private readonly HashSet<string> _removed = [], _approved = [], _tried = [];
    private readonly Queue<Train> _evening = new(railway.Trains.OrderByDescending(train => train.Calls[0].Departure));
    private PlanSummary _plan = new();

    public Dictionary<string, int> Acknowledged => new(_acknowledged.CountBy(write => write.Kind));

    /// <summary>An approval rightly goes with its action.</summary>
    public void See(PlanSummary plan)
    {
        lock (_lock)
        {
            _plan = plan;
            _tried.IntersectWith(plan.Actions.Select(action => action.Id));
            _approved.IntersectWith(_tried);
        }
    }

    public async Task<bool> SwitchToApprovalAsync() =>
        await PostAsync("mode", new() { ["approval"] = true }) is not null;

    /// <summary>
    /// Approves the next decision, and adds or removes a pin or a slight disruption. Any of it may go unanswered.
    /// </summary>
    public async Task WorkAsync()
    {
        await ApproveAsync();
        if (random.Next(2) == 0)
        {
            var line = railway.Sections[random.Next(railway.Sections.Count)];
            var disruption =
                new { type = "speedRestriction", from = line.From, to = line.To, extraSeconds = 10, until = "5 h" };
            await KeepAsync(_disruptions, ("disruptions", new() { ["disruption"] = disruption }), id =>
                ("disruptions/clear", new() { ["id"] = id }));
        }
        else
        {
            var pin = new { type = "keepRunning", train = _evening.Dequeue().Id };
            await KeepAsync(
                _pins, ("pins", new() { ["pin"] = pin }), id => ("pins/remove", new() { ["pins"] = new[] { id } }));
        }
    }

    /// <summary>Call it when no write is under way, and when every plan from before the state has been seen.</summary>
    public async Task<List<string>> LossesAsync(TrackerState state)
    {
        var audit = (await room.GetFromJsonAsync<JsonElement[]>("api/audit?most=20000"))!.Select(line =>
            line.GetProperty("note").GetString());
        var logged = audit.CountBy(note => note ?? "").ToDictionary();
        string[] open = [.. state.Disruptions.Where(one => one.Cleared is null).Select(one => one.Declaration.Id)];
        string[] pinned = [.. state.Desk.Pins.Select(pin => pin.Id)];
        var marked = state.Desk.Marks.Where(mark => mark.State == ActionMark.Types.State.Approved)
            .Select(mark => mark.Action);
        lock (_lock)
        {
            return
            [
                .. _disruptions.Except(open).Select(id => $"disruption {id} is lost"),
                .. _pins.Except(pinned).Select(id => $"pin {id} is lost"),
                .. _approved.Except(marked).Select(id => $"the approval of {id} is lost"),
                .. _removed.Intersect([.. open, .. pinned]).Select(id => $"{id} was removed, and is back"),
                .. state.Desk.ApprovalMode ? [] : (string[])["the approval mode is lost"],

                // An approval has a line for each action that goes with it.
                .. _acknowledged
                    .Where(write =>
                        logged.GetValueOrDefault(write.Note) is var lines
                            && (lines == 0 || (lines > 1 && write.Kind != "actions")))
                    .Select(write => $"the audit log has {logged.GetValueOrDefault(write.Note)} lines for {write}"),
            ];
        }
    }

    private async Task ApproveAsync()
    {
        string? action;
        lock (_lock)
        {
            action = _plan.Actions.FirstOrDefault(one =>
                one.Kind == PlanAction.Types.Kind.Turn && _tried.Add(one.Id))?.Id;
        }

        if (action is null || await PostAsync(
            "actions", new() { ["actions"] = new[] { action }, ["state"] = "approved" }) is null)
        {
            return;
        }

        lock (_lock)
            _approved.UnionWith(_tried.Intersect([action]));
    }

    private async Task KeepAsync(
        Queue<string> standing,
        (string Path, Dictionary<string, object> Body) add,
        Func<string, (string, Dictionary<string, object>)> remove)
    {
        if (standing.Count < MostStanding)
        {
            if (await PostAsync(add.Path, add.Body) is { } taken)
                standing.Enqueue(taken.GetProperty("id").GetString()!);
        }
        else if (standing.Dequeue() is var oldest && remove(oldest) is var (path, body)
            && await PostAsync(path, body) is not null)
        {
            _removed.Add(oldest);
        }
    }

    /// <summary>Null unless the room says that it is in the journal, and has changed something.</summary>
    private async Task<JsonElement?> PostAsync(string path, Dictionary<string, object> body)
    {
        string note = $"{Guid.NewGuid():N}";
        body["by"] = "fault run";
        body["note"] = note;
        try
        {
            using var response = await room.PostAsJsonAsync($"api/{path}", body);
            var taken = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>();
            if (!taken.GetProperty("changed").GetBoolean())
                return null;
            _acknowledged.Add((path, note));
            return taken;
        }
        catch (Exception error) when (error is HttpRequestException or IOException or TaskCanceledException)
        {
            return null;
        }
    }
}
