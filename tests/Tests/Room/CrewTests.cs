using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Routing;
using RailOps.Hosting;
using RailOps.Tests.Access;
using RailOps.Tests.Live;
using static Microsoft.Playwright.Assertions;
using static RailOps.Tests.Live.CrewedLine;

namespace RailOps.Tests.Room;

public class CrewTests(BrowserFixture browser)
{
    [Fact]
    public async Task A_controller_reports_a_driver_missing_and_follows_the_change_to_its_sheet_and_its_pin()
    {
        await using var room = await RoomRig.WithCrews(WithStandBy, "7:50");
        await using var screen = await Screen.Open(browser, room.Rig.Host.Http);
        const string Change = $"#actions li.action:has(button:text-is('Duty {Spare}'))";

        await screen.Fill("crewMissing", $"duty={Second.ToUpperInvariant()}");
        await screen.Press("Report");
        await screen.Shows("#absences", $"Duty {Second}: missing");
        await screen.Shows(Change, "Work up3 to C, 10:00–10:20");
        await screen.Shows(Change, "whose driver is missing");
        await screen.Press("Done", Change);
        await screen.Shows(Change, "Done by");

        await screen.Tab("Crews");
        await Expect(screen["#chart [data-duty]"].First).ToHaveAttributeAsync("data-duty", Second);
        await screen["#crew-filter [name=q]"].FillAsync("spare");
        await Expect(screen["#chart [data-duty]"]).ToHaveCountAsync(1);
        await screen["#chart [data-duty] > text"].First.ClickAsync();
        await screen.Shows("#panel-detail", $"person of {Spare}");
        string? sheet = await screen["#panel-detail a"].GetAttributeAsync("href");
        Assert.Contains("Work up3 (new)", await room.Web.GetStringAsync(sheet, Rig.Stop));
        await screen.Search("up3");
        await screen.Shows("#panel-detail .crew", Spare);

        await screen.Press("Pin", Change);
        await screen.Tab("Situation");
        await screen.Shows("#panel-situation", $"Duty {Spare} works up3 from A to C");
        await screen.Press("Back");
        await Expect(screen["#absences li"]).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Refusing_a_change_forbids_its_new_work_until_the_pins_are_removed()
    {
        await using var room = await RoomRig.WithCrews(WithStandBy, "7:50");
        await room.Decide("crews/absences", new { absence = new { duty = Second } });
        var actions = (await room.Actions("duty")).ToDictionary(action => action.Text("duty"));

        var unavoidable = await room.Write("actions", Refusal(actions[Second]));
        var refused = await room.Decide("actions", Refusal(actions[Spare]));

        Assert.Equal(409, unavoidable.Status);
        Assert.DoesNotContain("up3", Works(refused, Spare) ?? "");
        Assert.Contains($"duty {Spare} does not work up3 from A to C | desk 1 | 07:50", await room.Handover("pins"));
        Assert.Equal([$"{Second} | Missing | desk 1 | 07:50"], await room.Handover("missing-and-late-crew"));
        var freed = await room.Decide("pins/remove", new { pins = (await room.Get("status")).Each("pins", "id") });
        Assert.Equal("up3 down3", Works(freed, Spare));

        static object Refusal(JsonElement action) => new { actions = new[] { action.Text("id") }, state = "refused" };
    }

    [Fact]
    public async Task A_train_that_must_run_without_its_driver_and_a_pin_that_cannot_be_kept_raise_alarms()
    {
        await using var room = await RoomRig.WithCrews(TwoDrivers, "7:50");
        foreach (string train in (string[])["up2", "down2", "up3"])
            await room.Decide("pins", new { pin = new { type = "keepRunning", train } });
        await room.Decide("crews/pins", new { pin = new { duty = Second, train = "up3" } });

        await room.Decide("crews/absences", new { absence = new { duty = Second } });

        string[] alarms = await room.Alarms();
        Assert.Contains(alarms, alarm => alarm.Contains("up3 has no driver from A at 10:00 to C"));
        Assert.Contains(alarms, alarm => alarm.Contains($"in which duty {Second} works up3"));
        Assert.Contains("No driver from A to C", (await room.Get("train?id=up3")).Text("warnings"));
    }

    [Fact]
    public async Task What_is_tried_has_the_crews_cost_and_an_adopted_plan_keeps_its_duties()
    {
        await using var room = await RoomRig.WithCrews(WithStandBy, "7:50");

        var possible = await room.Post("crews/why-not", new { duty = Spare, train = "up3" });
        var tooEarly = await room.Write("crews/pins", new { pin = new { duty = Spare, train = "up1" } });
        var cancelled = await room.Post("why-not", new { type = "cancellation", train = "down3", from = "C" });
        var compared = await room.Post("what-if", new { absences = new[] { new { duty = Second } } });

        Assert.True(possible.Body.GetProperty("extraForCrews").Number("changedDuties") > 0);
        Assert.Contains($"Duty {Spare} at A: work up3 to C", possible.Body.Text("changes"));
        Assert.Equal((409, true), (tooEarly.Status, tooEarly.Detail.Contains("No lawful duty")));
        Assert.True(cancelled.Body.GetProperty("extraForCrews").Number("cost") > 0);
        var best = compared.Body.List("plans")[0];
        Assert.Equal(0, compared.Body.GetProperty("inForce").GetProperty("crews").Number("cost"));
        Assert.Equal((0, 2), (best.Number("cost"), best.GetProperty("crews").Number("changedDuties")));
        Assert.True(best.GetProperty("crews").Number("cost") >= 2 * new CrewCosts().ChangedDuty);
        var adopted = await room.Decide("what-if/adopt", new { plan = best.Text("id") });
        Assert.Equal("up3 down3", Works(adopted, Spare));
        Assert.Equal([Second], (await room.Get("status")).Each("absences", "duty"));
    }

    [Fact]
    public async Task No_answer_to_a_viewer_names_a_duty_or_its_person()
    {
        await using var rig = await StartWith(WithStandBy, ["Room:TrialWork=20", .. Callers.Tokens]);
        string viewer = Callers.SecretOf(Roles.Viewer), controller = Callers.SecretOf(Roles.Controller);
        using var viewerApi = rig.As(viewer);
        using var controllerApi = rig.As(controller);
        var works = new { type = "blockade", from = "B", to = "C", start = "7:00", until = "9:00" };
        string date = $"{Rig.Date.AddDays(1):yyyy-MM-dd}";
        var compared = await Post("what-if", new { date, disruptions = new[] { works } });
        await Post("what-if/adopt", new { plan = compared.List("plans")[0].Text("id") });
        await Post("crews/pins", new { pin = new { duty = First, train = "up2" }, note = $"{Mark} asked" });
        await Post("crews/absences", new { absence = new { duty = First }, note = $"{Mark} is ill" });
        await Post("crews/absences", new { absence = new { duty = Second } });
        var change = (await rig.Plan()).Summary.Actions.First(action => action.Duty == Spare);
        await Post("actions", new { actions = new[] { change.Id }, state = "done" });
        var pin = await Post("pins", new { pin = new { type = "keepRunning", train = "down3" } });
        string dutyPin = (await controllerApi.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop))
            .Desk.DutyPins.Single().Id;
        await Post("pins/remove", new { pins = new[] { pin.Text("id"), dutyPin }, note = $"{Mark} has gone home" });
        await Post("delays", new { train = "up3", station = "A", minutes = 2, note = $"{Mark} overslept" });
        await Post("notes", new { note = $"Ring {Mark} at noon" });
        await Post("crews/back", new { duty = Second });

        string log = await Text(controller, "api/audit");
        Assert.All(["is ill", "has gone home", "overslept", "at noon"], note => Assert.Contains($"{Mark} {note}", log));
        Assert.Contains("removed the pin that", await Text(viewer, "api/audit"));
        Assert.DoesNotContain(Mark, $"{await viewerApi.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop)}");

        var paths = rig.Part<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods is ["GET"])
            .Select(route => route.RoutePattern.RawText!.Trim('/').Replace("{documentName}", "v1"))
            .Where(path => path != "api/backup");
        HashSet<string> naming = [];
        foreach (string path in paths)
        {
            string id = path == "api/station" ? "A" : path.Contains("crews") ? Spare : "up3";
            string asked = $"{path}?id={id}&q={Mark}&station=A&via=A&via=C&date={date}";
            Assert.False(await Names(viewer, asked), path);
            if (await Names(controller, asked))
                naming.Add(path[4..]);
        }

        Assert.Superset(
            new HashSet<string>
            {
                "plan", "status", "changes", "search", "train", "report", "audit", "handover", "published/plan",
                "published/report", "crews/duty", "crews/sheet", "crews/chart",
            },
            naming);
        using var forController = await Listen(controller);
        using var forViewer = await Listen(viewer);
        Assert.Contains(Mark, await PlanAndStatus(forController));
        Assert.DoesNotContain(Mark, await PlanAndStatus(forViewer));

        async Task<JsonElement> Post(string path, object body)
        {
            using var response = await rig.Call(controller, $"api/{path}", body);
            var answer = await response.Content.ReadFromJsonAsync<JsonElement>(Rig.Stop);
            Assert.True(response.IsSuccessStatusCode, $"{path}: {answer}");
            await rig.Plan();
            return answer;
        }

        async Task<bool> Names(string token, string path) => (await Text(token, path)).Contains(Mark);

        async Task<string> Text(string token, string path)
        {
            using var response = await rig.Call(token, path);
            return await response.Content.ReadAsStringAsync(Rig.Stop);
        }

        async Task<ClientWebSocket> Listen(string token)
        {
            var socket = new ClientWebSocket();
            socket.Options.Proxy = null;
            socket.Options.SetRequestHeader("Authorization", $"Bearer {token}");
            await socket.ConnectAsync(new($"ws://{rig.Host.Http.Authority}/api/live"), Rig.Stop);
            return socket;
        }
    }

    private static async Task<string> PlanAndStatus(ClientWebSocket socket)
    {
        var heard = new StringBuilder();
        byte[] buffer = new byte[1 << 16];
        for (int messages = 0; messages < 2;)
        {
            var part = await socket.ReceiveAsync(buffer, Rig.Stop);
            heard.Append(Encoding.UTF8.GetString(buffer, 0, part.Count));
            messages += part.EndOfMessage ? 1 : 0;
        }

        Assert.All(["{\"plan\"", "{\"status\""], start => Assert.Contains(start, heard.ToString()));
        return heard.ToString();
    }
}
