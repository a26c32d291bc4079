using System.Text.Json;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Operations;
using RailOps.Storage;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;
using Mark = RailOps.Contracts.ActionMark.Types.State;

namespace RailOps.Tests.Room;

/// <summary>
/// Three desks write at random to the real services while trains run. Set RAILOPS_FUZZ for that many times the seeds.
/// </summary>
public sealed class DeskPropertyTests
{
    private const int Writes = 36;

    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, 2 * int.Parse(Environment.GetEnvironmentVariable("RAILOPS_FUZZ") ?? "1", null))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_write_is_made_once_or_says_why_not_and_all_views_agree_with_the_plans(int seed)
    {
        var random = new Random(seed);
        var desk = new RandomDesk(random);
        await using var room =
            await RoomRig.Start(settings: ["Control:WorkBetweenSteps=0", "Control:MostIterations=0"]);
        var plan = (await room.Block("8:50")).Summary;
        HashSet<string> outcomes = [];
        for (int count = 1; count <= Writes; count++)
        {
            var (path, body) = desk.Next(await room.Get("status"), plan);
            string by = $"desk {random.Next(3)}";
            TestContext.Current.TestOutputHelper!.WriteLine($"{by} {path} {JsonSerializer.Serialize(body)}");
            var marks = (await room.Rig.State()).Desk.Marks;

            var answer = await WriteAndCheck(room, path, body, by);
            Assert.False((await WriteAndCheck(room, path, body, by)).Changed, "a repeat was a second write");
            outcomes.Add(answer.Status != 200 ? "refused" : answer.Changed ? "made" : "without effect");

            var next = (count % 6 == 0
                ? await room.RunUntil($"8:{count / 3:00}", strictly: false)
                : await room.Rig.Plan()).Summary;
            await CheckChanges(room, plan, next);
            if (!JsonSerializer.Serialize(body).Contains("\"open\"", StringComparison.Ordinal))
                await CheckCompletions(room, marks, plan, next);
            await CheckHandover(room, next);
            plan = next;
        }

        await CheckLog(room, pageSize: random.Next(1, 6));
        Assert.Equal(3, outcomes.Count);
    }

    private static async Task<Answer> WriteAndCheck(RoomRig room, string path, object body, string by)
    {
        var before = await Said(room);
        var logged = await room.Log();
        var answer = await room.Write(path, body, by);
        var after = await Said(room);
        var lines = (await room.Log())[..^logged.Length];
        Assert.True(answer.Status is 200 or 400 or 404 or 409, $"{answer.Body}");
        if (!answer.Changed)
        {
            Assert.NotEmpty(answer.Status == 200 ? answer.Remarks : answer.Detail);
            Assert.Equal(before, after);
            Assert.Empty(lines);
            return answer;
        }

        Assert.StartsWith(by, lines[^1]);
        Assert.True(path == "notes" || !before.SequenceEqual(after), "it was taken, and nothing came of it");
        if (answer.Body.Text("id") is { Length: > 0 } id)
            Assert.Contains(after, said => said.Contains(id, StringComparison.Ordinal));
        return answer;
    }

    /// <summary>All that people have said and that stands.</summary>
    private static async Task<string[]> Said(RoomRig room)
    {
        var state = await room.Rig.State();
        var delays = (await room.Rig.Part<Archive>().SituationAsync(state.Step)).Snapshot.Delays;
        return
        [
            $"{state.Desk.ApprovalMode}", $"{state.Desk.Marks}", $"{state.Desk.Pins}", $"{delays}",
            .. state.Disruptions.Select(one => $"{one.Declaration} {one.DeclaredBy} {one.Cleared}"),
        ];
    }

    private static async Task CheckChanges(RoomRig room, PlanSummary before, PlanSummary after)
    {
        var changes = await room.Get($"changes?since={before.Version}");
        var gone = before.Actions.ExceptBy(after.Actions.Select(action => action.Id), action => action.Id).ToList();
        var added = after.Actions.ExceptBy(before.Actions.Select(action => action.Id), action => action.Id);
        string[] withdrawn = changes.Each("withdrawn", "text");

        Assert.Equal(added.Select(action => action.Text), changes.Each("announced", "text"));
        Assert.Empty(withdrawn.Except(gone.Select(action => action.Text)));

        // A cancellation leaves the list before its time when it becomes final, and then nothing has changed.
        var unexplained = gone.Where(action => action.Due > after.Now && action.Kind != Kind.Cancellation)
            .Select(action => action.Text);
        Assert.Empty(unexplained.Except(withdrawn).Except(changes.Each("altered", "text")));
    }

    // What was done stays done while the plan asks for it on the same terms. A turn that is withdrawn ahead of its time
    // is to be undone.
    private static async Task CheckCompletions(
        RoomRig room, IEnumerable<ActionMark> marks, PlanSummary before, PlanSummary after)
    {
        var standing = (await room.Rig.State()).Desk.Marks;
        string[] withdrawn = (await room.Get($"changes?since={before.Version}")).Each("withdrawn", "text");
        foreach (var mark in marks.Where(mark => mark.State == Mark.Done && !Marks.Undone(marks).Contains(mark.Action)))
        {
            if (after.Actions.Any(action => action.Id == mark.Action && Equals(action.Terms, mark.Terms)))
                Assert.Contains(mark, standing);
            if (before.Actions.FirstOrDefault(action => action.Id == mark.Action) is { Kind: Kind.Turn } turn
                && turn.Due > after.Now && withdrawn.Contains(turn.Text))
            {
                Assert.Contains(after.Actions, action => action.Kind == Kind.Undo && action.Train.Equals(turn.Train));
            }
        }
    }

    private static async Task CheckHandover(RoomRig room, PlanSummary plan)
    {
        var status = await room.Get("status");
        var done = status.List("marks").Where(mark => mark.Text("state") == "done").Select(mark => mark.Text("action"))
            .Except(status.List("pending").Select(id => $"{id}"));
        var open = (await room.Get("plan")).Each("actions", "id").Except(done)
            .Select(id => plan.Actions.Single(one => one.Id == id).Text);
        var causes = (await room.Rig.State()).Disruptions.Where(state => state.Cleared is null)
            .Select(state => state.Declaration.Cause is "" ? "Not given" : state.Declaration.Cause);

        Assert.Equal(open, (await room.Handover("still-to-do")).Select(row => row.Split(" | ")[1]));
        Assert.Equal(causes, (await room.Handover("open-disruptions")).Select(row => row.Split(" | ")[2]));
    }

    private static async Task CheckLog(RoomRig room, int pageSize)
    {
        List<JsonElement> paged = [];
        for (string before = "";
            await room.Get($"audit?most={pageSize}{before}") is var page && page.GetArrayLength() > 0;)
        {
            paged.AddRange(page.EnumerateArray());
            before = $"&before={paged[^1].Text("id")}";
        }

        var archive = room.Rig.Part<Archive>();
        List<string> stored = [];
        foreach (var entry in await archive.Store.ReadAsync(Logs.Audit, 1, 1000))
        {
            var record = Envelopes.Open<AuditRecord>(entry.Value).Record;
            var batches = (await archive.ReadAsync<JournalEntry>(Logs.Journal, record.JournalEntry)).Record.Batches;
            var peoples = record.Lines.Where(line => line.Author.StartsWith("desk", StringComparison.Ordinal));
            Assert.All(peoples, line => Assert.Equal(batches.Single().Author, line.Author));
            stored.AddRange(record.Lines.Select(line => line.Text));
        }

        Assert.Equal(stored, paged.Select(line => line.Text("text")).Reverse());
        Assert.Equal(stored, (await room.Handover("log")).Select(row => row.Split(" | ")[2]));
    }
}
