using System.Net.WebSockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using RailOps.ControlRoom.Inputs;
using RailOps.Tests.Live;

namespace RailOps.Tests.Room;

public sealed partial class HttpTests : IAsyncLifetime
{
    private RoomRig _room = null!;

    public async ValueTask InitializeAsync() => _room = await RoomRig.Start(settings: "Room:Hosts=control.example");

    public ValueTask DisposeAsync() => _room.DisposeAsync();

    [Fact]
    public async Task Every_route_that_the_page_uses_is_in_the_OpenAPI_document_and_the_manual()
    {
        var paths =
            JsonElement.Parse(await _room.Web.GetStringAsync("openapi/v1.json", Rig.Stop)).GetProperty("paths")
                .EnumerateObject().ToList();
        string manual = File.ReadAllText(Places.InRepository("docs/reference/http.md"));
        var used =
            Directory.GetFiles(Places.InRepository("services/ControlRoom/Page"))
                .SelectMany(file => Calls().Matches(File.ReadAllText(file)))
            .Select(call => $"/api/{call.Groups[1].Value}").Distinct().ToList();

        Assert.True(used.Count > 20);
        Assert.Empty(used.Except(paths.Select(path => path.Name)));
        Assert.All(paths, path => Assert.Contains($"{path.Name}`", manual));
        Assert.All(paths.SelectMany(path => path.Value.EnumerateObject()), operation =>
        {
            Assert.NotEmpty(operation.Value.Text("summary"));
            Assert.Contains("application/problem+json", operation.Value.GetProperty("responses").Text("503"));
        });
    }

    [Fact]
    public async Task Bad_input_gets_problem_details_that_name_the_field_and_leaves_no_trace()
    {
        (string Path, string Body, int Status, string Detail)[] cases =
        [
            ("disruptions", "{'by':'a','disruption':{'type':'blockade','from':'Ashwik','to':'mar'}}",
                400, "from: there is no station 'Ashwik'; did you"),
            ("disruptions", "{'by':'a','disruption':{'type':'blockade','from':'ash','to':'mar','until':'7:00'}}",
                400, "until: '7:00' is not after 08:00"),
            ("disruptions", "{'by':'a','disruption':{'type':'blockade','from':'ash','to':'mar','until':'90'}}",
                400, "write 12:30, 45 min or 2 h"),
            ("disruptions", "{'by':'a','disruption':{'type':'flood'}}", 400,
                "disruption.type: it must be one of blockade, "),
            ("disruptions", "{'by':'a','disruption':{'type':'trackClosure','track':1.5}}",
                400, "disruption.track: it must be a whole number"),
            ("disruptions", "{'by':'a','disruption':{'type':'blockade','via':[3]}}", 400,
                "disruption.via[0]: it must be text"),
            ("disruptions", "{'by':'a','disruption':{'from':'ash'}}", 400, "disruption.type: it is missing"),
            ("disruptions", "{'by':'a','disruption':null}", 400, "disruption: it must be an object"),
            ("disruptions", "[]", 400, "the body must be an object"),
            ("disruptions", "null", 400, "the request needs a JSON object"),
            ("mode", "{'by':'a','approval':true,'approval':false}", 400, "approval: it is given twice"),
            ("disruptions", "{'by':'a','disruption':{'type':'stationClosure','station':'ash','track':1}}",
                400, "track: a stationClosure has none"),
            ("disruptions", "{'by':'a','disruption':{'type':'platformClosure','station':'ash','platform':'9'}}",
                400, "Ashwick has no platform '9'"),
            ("disruptions", "{'by':' ','disruption':{'type':'stationClosure','station':'ash'}}", 400,
                "by: give your name"),
            ("disruptions/clear", "{'by':'a','id':'none'}", 404, "there is no open disruption 'none'"),
            ("delays", "{'by':'a','train':'109','station':'whv','minutes':5}", 409, "109 has already left Westhaven"),
            ("delays", "{'by':'a','train':'109','station':'ash','minuts':5}", 400,
                "minuts: there is no such key; did you mean 'minutes'?"),
            ("actions", "{'by':'a','actions':['old'],'state':'done'}", 409, "no longer has that action"),
            ("pins", "{'by':'a','pin':{'type':'order','station':'ash','first':'109'}}", 400, "second: it is missing"),
            ("pins", "{'by':'a','pin':{'type':'keepRunning','train':'109','station':'ash'}}", 400,
                "station: a keepRunning has none"),
            ("what-if", "{'costs':{'turn':-1}}", 400, "turn: must be from 0"),
            ("what-if", "{'costs':{'longDelay':-1}}", 400, "longDelay: must be from 0"),
            ("what-if", "{'costs':{'standing':-1}}", 400, "standing: must be from 0"),
            ("what-if", "{'costs':{'wastedLeg':-1}}", 400, "wastedLeg: must be from 0"),
            ("what-if", "{'pins':[null]}", 400, "null"),
            ("pins", "{'by':'a','pin':{'type':'diversion','train':'111','from':'ash','to':'mar'}}", 400,
                "via: a diversion must keep off the train's own way"),
            ("pins", "{'by':'a','pin':{'type':'diversion','train':'111','from':'ash','to':'mar','via':[null]}}", 400,
                "via: it is missing"),
            ("pins", "{'by':'a','pin':{'type':'diversion','train':'111','from':'ash','to':'ash'}}", 400,
                "to: a diversion needs two different stations"),
            ("pins", "{'by':'a','pin':{'type':'emptyRun','from':'ash','to':'mar'}}", 400, "stock: say which"),
            ("pins", "{'by':'a','pin':{'type':'line','line':'L3','action':'turn','end':'1 h'}}", 400,
                "station: it is missing"),
            ("published/withdraw", "{'by':'a','date':'soon'}", 400, "date: it must be a date such as 2030-06-05"),
            ("what-if/adopt", "{'by':'a','plan':'../timetable'}", 404, "no such plan"),
            ("demo/clock", "{'paused':true}", 404, "no demo"),
            ("notes", "{'by':'a','note':", 400, "line 1"),
            ("notes", $"{{'by':'a','note':'{new string('x', 3000)}'}}", 400, "at most 2000"),
        ];
        foreach (var (path, body, status, detail) in cases)
        {
            using var response = await Send(HttpMethod.Post, $"api/{path}", body.Replace('\'', '"'));
            Assert.Equal(
                (body, status, "application/problem+json"),
                (body, (int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
            Assert.Contains(
                detail, JsonElement.Parse(await response.Content.ReadAsStringAsync(Rig.Stop)).Text("detail"));
        }

        string[] queries =
        [
            "train", "train?id=none", "diagram?via=ash", "diagram?via=ash&via=mar&width=9",
            "diagram?via=ash&via=mar&start=x",
            "changes?since=x", "audit?before=x", "published/plan", "published/plan?date=x",
            "published/alerts?date=2030-06-05", "nothing",
        ];
        foreach (string query in queries)
        {
            using var response = await Send(HttpMethod.Get, $"api/{query}");
            Assert.Equal(
                (query, 4, "application/problem+json"),
                (query, (int)response.StatusCode / 100, response.Content.Headers.ContentType?.MediaType));
            Assert.DoesNotMatch("Nullable|parameter|System", await response.Content.ReadAsStringAsync(Rig.Stop));
        }

        using var untyped = await _room.Web.PostAsync("api/notes", new StringContent("{}"), Rig.Stop);
        Assert.Contains("Content-Type: application/json", await untyped.Content.ReadAsStringAsync(Rig.Stop));
        Assert.Equal(0, (await _room.Get("audit")).GetArrayLength());
    }

    [Fact]
    public async Task Other_origins_cannot_write_or_listen_and_other_host_names_cannot_even_read()
    {
        const string Note = """{ "by": "a", "note": "b" }""";
        string own = $"http://{_room.Web.BaseAddress!.Authority}";

        Assert.Equal("127.0.0.1", _room.Web.BaseAddress.Host);
        Assert.Equal(200, await Status(HttpMethod.Post, Note, ("Origin", own)));
        Assert.Equal(403, await Status(HttpMethod.Post, Note, ("Origin", "http://127.0.0.1:1")));
        Assert.Equal(403, await Status(HttpMethod.Post, Note, ("Origin", "null")));
        Assert.Equal(403, await Status(HttpMethod.Post, Note, ("Sec-Fetch-Site", "cross-site")));
        Assert.Equal(403, await Status(HttpMethod.Get, null, ("Host", "other.example")));
        Assert.Equal(200, await Status(HttpMethod.Get, null, ("Host", "Control.Example:80")));
        Assert.Equal(1, (await _room.Get("audit")).GetArrayLength());

        using var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Origin", "http://other.example");
        var refusal = await Assert.ThrowsAsync<WebSocketException>(() =>
            socket.ConnectAsync(new Uri($"ws{own[4..]}/api/live"), Rig.Stop));
        Assert.Contains("403", refusal.Message);

        async Task<int> Status(HttpMethod method, string? body, (string, string) header)
        {
            using var response = await Send(method, body is null ? "api/plan" : "api/notes", body, header);
            return (int)response.StatusCode;
        }
    }

    [Theory]
    [InlineData("12:30", "2030-06-03T10:30Z")]
    [InlineData(" 12.30 ", "2030-06-03T10:30Z")]
    [InlineData("0:15", "2030-06-03T22:15Z")]
    [InlineData("24:15", "2030-06-03T22:15Z")]
    [InlineData("45 min", "2030-06-03T08:46Z")]
    [InlineData("+1,5h", "2030-06-03T09:31Z")]
    [InlineData("2030-06-05 06:00", "2030-06-05T04:00Z")]
    [InlineData("2030-06-05T06:00:00Z", "2030-06-05T06:00Z")]
    public void An_end_is_read_as_people_type_it(string typed, string meant)
    {
        var times =
            new TypedTimes(
                DateTimeOffset.Parse("2030-06-03T08:00:20Z", null),
                TimeZoneInfo.FindSystemTimeZoneById("Europe/Amsterdam"));

        Assert.Equal(DateTimeOffset.Parse(meant, null), times.End(typed, "until").ToDateTimeOffset());
        Assert.Throws<ProblemException>(() => times.End("9:55", "until"));
    }

    [Theory]
    [InlineData("Now", "2030-06-03T14:00Z")]
    [InlineData("9:00", "2030-06-03T07:00Z")]
    [InlineData("1:00", "2030-06-03T23:00Z")]
    [InlineData("10 min ago", "2030-06-03T13:50Z")]
    [InlineData("+10 min", "2030-06-03T14:10Z")]
    public void A_start_is_the_nearest_such_time_and_a_length_must_say_which_way(string typed, string meant)
    {
        var times =
            new TypedTimes(
                DateTimeOffset.Parse("2030-06-03T14:00Z", null),
                TimeZoneInfo.FindSystemTimeZoneById("Europe/Amsterdam"));

        Assert.Equal(DateTimeOffset.Parse(meant, null), times.Start(typed, "start").ToDateTimeOffset());
        Assert.Contains(
            "write '10 min ago'", Assert.Throws<ProblemException>(() => times.Start("10 min", "start")).Message);
    }

    [GeneratedRegex("""(?:(?:get|post|decide|urlOf)\("|"api/)([a-z/-]+)["]""")]
    private static partial Regex Calls();

    private Task<HttpResponseMessage> Send(
        HttpMethod method, string path, string? body = null, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(
            method, path)
        { Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json") };
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return _room.Web.SendAsync(request, Rig.Stop);
    }
}
