using Google.Protobuf;
using Grpc.Core;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.StateTracker;
using RailOps.Tests.Formats;
using static RailOps.Tests.Live.CrewedLine;

namespace RailOps.Tests.Live;

public sealed class CrewLoadingTests
{
    private const string Columns = "duty,activity,train,from,start,to,end";

    private static readonly DateTimeOffset Monday = new(2030, 6, 3, 5, 0, 0, TimeSpan.Zero);

    private static byte[] RailwayBytes => OutputFile.Packed(stream => RailwayFile.Write(stream, Line));

    [Fact]
    public void Duties_give_a_timetable_another_id_which_it_keeps_in_the_store()
    {
        var (plain, storedPlain) = LoadedTimetable.Of(new Document("railway", RailwayBytes), null, "UTC");
        var (crewed, stored) = plain.With(WithStandBy, storedPlain);

        var opened = LoadedTimetable.Of(stored);

        Assert.NotEqual(plain.Id, crewed.Id);
        Assert.Equal((plain.Id, null), (LoadedTimetable.Of(storedPlain).Id, LoadedTimetable.Of(storedPlain).Roster));
        Assert.Equal((crewed.Id, $"person of {Spare}"), (opened.Id, opened.Roster!.FindDuty(Spare)!.Person));
    }

    [Fact]
    public async Task The_API_takes_the_files_of_a_folder_and_names_a_row_that_does_not_fit()
    {
        await using var rig = await Rig.Bare();

        var refusal = await Assert.ThrowsAsync<RpcException>(() => LoadAsync("up9"));
        await LoadAsync("up1");

        Assert.Equal(StatusCode.InvalidArgument, refusal.StatusCode);
        Assert.StartsWith("duties.csv:2: ", refusal.Status.Detail);
        Assert.StartsWith("up1 down1", Works(await rig.Step("7:00", Missing("one")), "two"));

        async Task LoadAsync(string train)
        {
            string table = $"{Columns}\none,work,{train},A,8:00,C,8:20\none,work,down1,C,8:40,A,9:00"
                + "\ntwo,stand-by,,A,7:00,,12:00";
            var request = new LoadTimetableRequest
            {
                Author = "test",
                Railway = ByteString.CopyFrom(RailwayBytes),
                Crews = { ["duties.csv"] = ByteString.CopyFromUtf8(table) },
            };
            await rig.Connection.Tracking.LoadTimetableAsync(request, cancellationToken: Rig.Stop);
        }
    }

    [Fact]
    public void The_folder_is_read_for_each_date_and_a_date_that_it_does_not_fit_goes_without_duties()
    {
        using var feed = new Scratch();
        using var crews = new Scratch();
        SaveFeed(feed);
        crews.Save($"{Columns}\n{First},work,usual,Ash,8:00,Birch,8:10", "duties.csv");
        var settings = new TrackerSettings { Railway = feed.PathOf(""), Crews = crews.PathOf("") };
        var configured = new ConfiguredTimetable(settings, Monday);

        Assert.Equal(First, configured.On(Rig.Date)!.Value.Loaded.Roster!.Duties.Single().Id);
        Assert.Null(configured.On(Rig.Date.AddDays(1))!.Value.Loaded.Roster);
        string warning = configured.TakeWarnings()[^1];
        Assert.StartsWith($"The crews of 2030-06-04 are not checked. {crews.PathOf("duties.csv")}:2: ", warning);
        Assert.EndsWith(" --date 2030-06-04", warning);
        Assert.DoesNotContain(Mark, warning);

        crews.Save($"{Columns}\n{Second},work,special,Ash,9:00,Birch,9:10", "duties.csv");
        Assert.Equal(Second, configured.On(Rig.Date.AddDays(1))!.Value.Loaded.Roster!.Duties.Single().Id);
        var refusal = Assert.Throws<SettingException>(() => new ConfiguredTimetable(settings, Monday));
        Assert.Contains("duties.csv:2: ", refusal.Message);
    }

    [Theory]
    [InlineData("duties.csv", $"duty,train\nup1,{Mark}", "duties.csv:2")]
    [InlineData("duties.csv", $"duty,train,start\none,up1,{Mark}", "duties.csv:2")]
    [InlineData("duties.csv", $"duty,train\n\"{Mark},up1\ntwo,down1", "duties.csv:2")]
    [InlineData("duties.csv", $"duty,{Mark}\none,up1", "duties.csv:1")]
    [InlineData("rules.json", $$"""{ "knowledge": [{ "duty": "{{Mark}}", "stocks": [] }] }""", "rules.json:1:27")]
    public void A_refusal_to_start_gives_the_place_and_the_command_that_tells_the_cause_but_quotes_nothing(
        string file, string text, string place)
    {
        using var crews = new Scratch();
        using var other = new Scratch();
        File.WriteAllBytes(other.PathOf("railway.json"), RailwayBytes);
        crews.Save("duty,train\none,up1", "duties.csv");
        crews.Save(text, file);
        var settings = new TrackerSettings { Railway = other.PathOf("railway.json"), Crews = crews.PathOf("") };

        string refusal = Assert.Throws<SettingException>(() => new ConfiguredTimetable(settings, Monday)).Message;

        Assert.Contains(Mark, Assert.Throws<InputException>(() => CrewFolder.Read(settings.Crews, Line)).Message);
        Assert.DoesNotContain(Mark, refusal);
        Assert.StartsWith($"{crews.PathOf(place)}: ", refusal);
        Assert.EndsWith($"run: railops crews --crews {settings.Crews} --railway {settings.Railway}", refusal);
    }

    [Fact]
    public void The_trackers_warnings_quote_nothing_and_are_given_once_and_a_missing_folder_is_said_to_be()
    {
        using var feed = new Scratch();
        using var crews = new Scratch();
        SaveFeed(feed);
        crews.Save($"duty,train,role,phone of {Mark}\none,usual,{Mark}", "duties.csv");
        crews.Save($$"""{ "knowledge": [{ "stocks": ["{{Mark}}"] }] }""", "rules.json");
        var settings = new TrackerSettings { Railway = feed.PathOf(""), Crews = crews.PathOf("") };
        var configured = new ConfiguredTimetable(settings, Monday);

        string warnings = string.Join('\n', configured.TakeWarnings());
        configured.On(Rig.Date);

        Assert.All(
            ["duties.csv:1: a column is not read", "no train has this stock", "no duty is a driver's"],
            expected => Assert.Contains(expected, warnings));
        Assert.DoesNotContain(Mark, warnings);
        Assert.Empty(configured.TakeWarnings());
        settings.Crews = crews.PathOf("none");
        var refusal = Assert.Throws<SettingException>(() => new ConfiguredTimetable(settings, Monday));
        Assert.EndsWith("there is no such folder", refusal.Message);
    }

    private static void SaveFeed(Scratch files)
    {
        files.Save("agency_name,agency_url,agency_timezone\nRail,http://rail.example,UTC", "agency.txt");
        files.Save("stop_id,stop_name,stop_lat,stop_lon\na,Ash,50,0\nb,Birch,50,0.1", "stops.txt");
        files.Save("route_id,route_short_name,route_type\nr,R,2", "routes.txt");
        files.Save("route_id,service_id,trip_id\nr,monday,usual\nr,tuesday,special", "trips.txt");
        files.Save(
            """
            trip_id,arrival_time,departure_time,stop_id,stop_sequence
            usual,8:00:00,8:00:00,a,1
            usual,8:10:00,8:10:00,b,2
            special,9:00:00,9:00:00,a,1
            special,9:10:00,9:10:00,b,2
            """,
            "stop_times.txt");
        files.Save("service_id,date,exception_type\nmonday,20300603,1\ntuesday,20300604,1", "calendar_dates.txt");
    }
}
