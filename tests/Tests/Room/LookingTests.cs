using System.Text.Json;
using System.Xml.Linq;
using RailOps.Tests.Live;

namespace RailOps.Tests.Room;

/// <summary>What a controller looks up: by searching, and in the lists of a station and of late trains.</summary>
public class LookingTests
{
    /// <summary>
    /// A line with a stub to Spur. Every ten minutes from 08:10 a train runs from Zürich by Łódź to St Ive's: 1000,
    /// 1001 and so on. At 07:40 train 77 leaves to reverse at Spur. All have ids that nobody would type.
    /// </summary>
    internal static Railway Branch(int trains = 60)
    {
        (string Id, string Name)[] stations =
            [("z", "Zürich Nord"), ("l", "Łódź Kaliska"), ("i", "St Ive's"), ("s", "Spur")];
        var through = Enumerable.Range(0, trains)
            .Select(n => Run($"{1000 + n}", ServiceTime.At(8, 10) + (600 * n), "z", "l", "i"));
        return new(
            "Branch",
            [.. stations.Select(station => new Station(station.Id) { Name = station.Name })],
            [new("z", "l"), new("l", "i"), new("l", "s")],
            [Run("77", ServiceTime.At(7, 40), "z", "l", "s", "l", "i"), .. through]);

        static Train Run(string number, ServiceTime start, params string[] route)
        {
            var calls = route.Select((station, c) =>
                new TrainCall(station, c == 0
                    ? null
                    : start + (480 * c) - 120, c == route.Length - 1 ? null : start + (480 * c)));
            return new($"GO_2852_{number}_X", [.. calls]) { Name = number, Line = "R5" };
        }
    }

    [Fact]
    public async Task Search_forgives_punctuation_accents_slips_and_the_word_train_but_not_another_number()
    {
        await using var room = await RoomRig.Start(Branch());
        (string Typed, string? Id)[] cases =
        [
            ("st ives", "i"), ("St. Ive’s", "i"), ("stives", "i"), ("ives", "i"), ("zurich", "z"), ("nord zür", "z"),
            ("zuerich", "z"),
            ("lodz", "l"), ("kalsika", "l"), ("spur station", "s"), ("spor", "s"), ("1012", "GO_2852_1012_X"),
            ("train 1012", "GO_2852_1012_X"), ("#77", "GO_2852_77_X"), ("R5 1012", "GO_2852_1012_X"),
            ("line r5", "GO_2852_77_X"),
            ("go_2852_77_x", "GO_2852_77_X"), ("2852", null), ("1912", null), ("?!", null), ("harbour", null),
            ("\uFFFE", null),
        ];

        foreach (var (typed, id) in cases)
        {
            var found = await room.Get($"search?q={Uri.EscapeDataString(typed)}");
            Assert.Equal((typed, id), (typed, found.EnumerateArray().Select(one => one.Text("id")).FirstOrDefault()));
        }

        Assert.Equal(10, (await room.Get("search?q=R5")).GetArrayLength());
        Assert.Equal(61, (await room.Get("search?q=R5&most=100")).GetArrayLength());
    }

    [Fact]
    public async Task A_station_lists_every_train_to_come_and_first_the_one_that_stands_there()
    {
        await using var room = await RoomRig.Start(Branch(), "8:14");
        await room.Decide("pins", new { pin = new { type = "keepRunning", train = "1000" } });
        await room.Decide("delays", new { train = "1000", station = "l", minutes = 480 });
        await room.RunUntil("8:17");

        var all = await room.Get("station?id=l");
        var first = await room.Get("station?id=l&most=3");

        Assert.Equal(
            Enumerable.Range(1000, 60).Select(number => $"GO_2852_{number}_X"), all.Each("calls", "train").Order());
        Assert.Equal("GO_2852_1000_X", first.Each("calls", "train")[0]);
        Assert.Equal(57, first.Number("more"));
    }

    [Fact]
    public async Task The_list_of_late_trains_agrees_with_the_figures_and_with_each_train()
    {
        await using var room = await RoomRig.Start();
        await room.Block();

        var figures = (await room.Get("plan")).GetProperty("indicators");
        JsonElement[] trains = [.. (await room.Get("late-trains")).EnumerateArray()];

        Assert.NotEqual(0, figures.Number("lateTrains"));
        Assert.Equal(figures.Number("lateTrains"), trains.Count(train => train.Number("delaySeconds") >= 180));
        Assert.Equal(figures.Number("largestDelaySeconds"), trains[0].Number("delaySeconds"));
        Assert.Equal(trains.OrderByDescending(train => train.Number("delaySeconds")), trains);
        foreach (var train in trains)
        {
            var call = (await room.Get($"train?id={train.Text("train")}")).List("calls")[(int)train.Number("call")];
            var delay = call.GetProperty("arrival").GetDateTimeOffset()
                - call.GetProperty("dueArrival").GetDateTimeOffset();
            Assert.Equal(
                (call.Text("station"), delay.TotalSeconds), (train.Text("station"), train.Number("delaySeconds")));
        }
    }

    [Theory]
    [InlineData("1050", "Zürich Nord – St Ive's")]
    [InlineData("77", "Spur – St Ive's")]
    public async Task A_train_is_in_its_own_diagram_hours_ahead_and_after_it_has_reversed(string train, string corridor)
    {
        await using var room = await RoomRig.Start(Branch());

        var picture = XElement.Parse(await room.Web.GetStringAsync($"api/diagram?train={train}", Rig.Stop));

        Assert.Equal(corridor, picture.Attribute("aria-label")?.Value);
        Assert.Contains(
            $"GO_2852_{train}_X", picture.Descendants().Attributes("data-train").Select(drawn => drawn.Value));
    }
}
