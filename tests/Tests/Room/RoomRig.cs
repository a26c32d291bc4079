using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Simulation;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

internal sealed record Answer(int Status, JsonElement Body)
{
    public string Detail => Body.Text("detail");

    public bool Changed => Status == 200 && Body.GetProperty("changed").GetBoolean();

    public string Remarks => string.Join(' ', Body.List("remarks"));
}

/// <summary>
/// A control room over simulated trains whose clock the test moves. It begins at 08:00 UTC with nothing wrong.
/// </summary>
internal sealed class RoomRig : IAsyncDisposable
{
    private readonly World _world;
    private readonly SimulatedFeed _feed;

    private RoomRig(Rig rig, Railway railway, ServiceTime now)
    {
        Rig = rig;
        var day = OperatingDay.Alone(new LoadedTimetable("", railway, new(), TimeZoneInfo.Utc), Rig.Date);
        _world = new World(railway, new Scenario(now));
        _feed = new SimulatedFeed(_world, new Scenario(now), day);
        Web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = rig.Host.Http };
    }

    public Rig Rig { get; }

    public HttpClient Web { get; }

    public static Task<RoomRig> Start(Railway? railway = null, string now = "8:00", params string[] settings) =>
        Start(railway ?? Solver.Sample, crews: null, now, settings);

    public static Task<RoomRig> WithCrews(Roster crews, string now, params string[] settings) =>
        Start(crews.Railway, crews, now, settings);

    /// <summary>Lets the trains follow the plans, a minute at a time.</summary>
    /// <param name="strictly">
    /// Otherwise trains that cannot follow a plan go on with the one before, as after an untrue write.
    /// </param>
    public async Task<PublishedPlan> RunUntil(string time, bool strictly = true)
    {
        var plan = await Rig.Plan();
        while (_world.Now < ServiceTime.Parse(time).Seconds)
        {
            _feed.Day = _feed.Day.With(plan.Summary.Paths);
            _world.Extend(_feed.Day.Railway);
            _world.Truth = _feed.TruthAfter(plan.Summary);
            Assert.True(
                _world.Follow(_feed.Day.Read(plan)) || !strictly, $"trains cannot follow plan {plan.Summary.Version}");
            await Rig.Connection.SendAsync(_feed.Tell(_world.RunUntil(_world.Now + 60), everything: false), Rig.Stop);
            plan = await Rig.Plan();
        }

        return plan;
    }

    public Task<JsonElement> Get(string path) => Web.GetFromJsonAsync<JsonElement>($"api/{path}", Rig.Stop);

    public async Task<Answer> Post(string path, object body)
    {
        using var response = await Web.PostAsJsonAsync($"api/{path}", body, Rig.Stop);
        return new((int)response.StatusCode, await response.Content.ReadFromJsonAsync<JsonElement>(Rig.Stop));
    }

    /// <summary>A write that must be taken. Returns the plan that follows from it.</summary>
    public async Task<PublishedPlan> Decide(string path, object body)
    {
        var answer = await Write(path, body);
        Assert.True(answer.Status == 200, $"{answer.Body}");
        return await Rig.Plan();
    }

    /// <summary>Returns its answer, whatever that is, once any plan that follows is out.</summary>
    public async Task<Answer> Write(string path, object body, string by = "desk 1")
    {
        var signed = JsonSerializer.SerializeToNode(body)!;
        signed["by"] = by;
        var answer = await Post(path, signed);
        await Rig.Plan();
        return answer;
    }

    /// <summary>Each line as its author and its text, newest first.</summary>
    public async Task<string[]> Log() =>
        [.. (await Get("audit?most=20000")).EnumerateArray().Select(line => $"{line.Text("by")} {line.Text("text")}")];

    /// <summary>The rows of one of the handover's tables, with a bar between their cells.</summary>
    public async Task<string[]> Handover(string section)
    {
        string page = await Web.GetStringAsync("api/handover", Rig.Stop);
        string table = page.Split($"id='{section}'")[1].Split("</section>")[0];
        var rows = table.Split("<tr><td>").Skip(1)
            .Select(row => row.Split("</td></tr>")[0].Replace("</td><td>", " | "));
        return [.. rows.Select(row => WebUtility.HtmlDecode(row))];
    }

    /// <summary>Ashwick to Marrowgate, with the trains inside running on.</summary>
    public async Task<PublishedPlan> Block(string until = "10:00")
    {
        var plan = await Decide(
            "disruptions", new { disruption = new { type = "blockade", from = "Ashwick", to = "Marrowgate", until } });
        foreach (var inside in plan.Summary.Disruptions[0].Inside)
        {
            plan = await Decide(
                "disruptions/trains",
                new { id = plan.Summary.Disruptions[0].Declaration.Id, train = inside.Train.Id, trapped = false });
        }

        return plan;
    }

    /// <summary>Those of one kind in the plan in force.</summary>
    public async Task<JsonElement[]> Actions(string kind) =>
        Array.FindAll((await Get("plan")).List("actions"), action => action.Text("kind") == kind);

    /// <summary>The trains that have an action of that kind.</summary>
    public async Task<string[]> Trains(string kind) =>
        [.. (await Actions(kind)).Select(action => action.Text("train"))];

    public async Task<string[]> Alarms() => (await Get("status")).Each("alarms", "text");

    public async ValueTask DisposeAsync()
    {
        Web.Dispose();
        await Rig.DisposeAsync();
    }

    private static async Task<RoomRig> Start(Railway railway, Roster? crews, string now, string[] settings)
    {
        var room = new RoomRig(await Rig.Bare(["Room:TrialWork=60", .. settings]), railway, ServiceTime.Parse(now));
        await room.Rig.Load(railway, crews: crews);
        await room.Rig.Connection.SendAsync(room._feed.Tell([], everything: false), Rig.Stop);
        await room.Rig.Plan();
        return room;
    }
}

internal static class JsonReading
{
    public static string Text(this JsonElement owner, string name) => $"{owner.GetProperty(name)}";

    public static JsonElement[] List(this JsonElement owner, string name) =>
        [.. owner.GetProperty(name).EnumerateArray()];

    public static string[] Each(this JsonElement owner, string list, string name) =>
        [.. owner.List(list).Select(item => item.Text(name))];

    public static bool Is(this JsonElement owner, string name) => owner.GetProperty(name).GetBoolean();

    public static double Number(this JsonElement owner, string name) => owner.GetProperty(name).GetDouble();
}
