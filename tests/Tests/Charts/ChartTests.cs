using System.Xml.Linq;
using RailOps.Charts;
using RailOps.Charts.Drawing;

namespace RailOps.Tests.Charts;

public class ChartTests
{
    private const int Nine = 9 * 3600;

    private static readonly TimeWindow Hour = new(Nine, Nine + 3600);
    private static readonly TimeDistanceDiagram Line =
        new("Line", Hour, [new("Ash", 0), new("Birch", 10), new("Cedar", 40)]) { Clock = Clock };

    [Fact]
    public void A_train_is_drawn_to_scale_in_time_and_distance()
    {
        var picture = new Picture(
            (Line with { Paths = [Run("1", new(0, Nine), new(1, Nine + 600), new(2, Nine + 1800))] }).ToSvg());

        double[] points = Picture.Numbers(picture.All("train").Single().Elements().Last(), "points");
        Assert.Equal(
            [picture.XOfClock("09:00"), picture.XOfClock("09:10"), picture.XOfClock("09:30")],
            [points[0], points[2], points[4]]);
        Assert.Equal(3, (points[5] - points[3]) / (points[3] - points[1]), 2);
        Assert.Equal(["On time"], picture.Legend);
    }

    [Fact]
    public void A_train_changes_colour_as_it_gets_later_and_a_cancelled_one_is_dashed()
    {
        var late = Run("1", new(0, Nine), new(1, Nine + 600, 59), new(1, Nine + 700, 60), new(2, Nine + 1800, 300));
        var picture = new Picture((Line with { Paths = [late, late with { Kind = PathKind.Cancelled }] }).ToSvg());

        var trains = picture.All("train");
        Assert.Equal("5 3", trains[0].Elements().Last().Attribute("stroke-dasharray")!.Value);
        Assert.Equal(
            [Palette.Blue, Palette.Orange, Palette.Vermilion],
            trains[1].Elements().Attributes("stroke").Select(a => a.Value));
        Assert.Equal(["On time", "1 to 5 min late", "5 min or more late", "Cancelled"], picture.Legend);
    }

    [Fact]
    public void A_blockade_is_shaded_and_a_turn_bends_towards_it()
    {
        var picture = new Picture((Line with
        {
            Now = Nine + 600,
            Disruptions = [new(1, 2, Nine + 600, Nine + 2400, Closed: true, "Blockade")],
            Turns = [new(1, Nine + 900, Nine + 1500, Downward: true, "1 turns into 2")],
        }).ToSvg());

        var shade = picture.All("disruption").Single();
        double[] arc = Picture.Numbers(picture.All("turn").Single(), "d");
        Assert.Equal(picture.XOfClock("09:10"), Picture.Number(shade, "x"));
        Assert.Equal(picture.XOfClock("09:40"), Picture.Number(shade, "x") + Picture.Number(shade, "width"), 0.2);
        Assert.Equal(
            [picture.XOfClock("09:15"), Picture.Number(shade, "y"), picture.XOfClock("09:25")],
            [arc[0], arc[1], arc[6]]);
        Assert.True(arc[3] > arc[1]);
        Assert.Single(picture.All("now"));
    }

    [Fact]
    public void Where_labels_would_collide_the_latest_train_gets_one()
    {
        var paths = Enumerable.Range(0, 20)
            .Select(n => Run($"T{n}", new(0, Nine + 600), new(1, Nine + 1200, n))).ToList();

        var labels = new Picture((Line with { Paths = paths }).ToSvg()).All("label");

        Assert.InRange(labels.Count, 1, 3);
        Assert.Equal("T19", labels[0].Value);
    }

    [Fact]
    public void A_stay_is_cut_off_at_the_edge_of_the_window()
    {
        PlatformStay[] stays =
            [
                new(1, Nine + 1800, Nine + 90_000, StayKind.Shunting, "7", "stabled"),
                new(0, 0, 60, StayKind.Late, "8", ""),
            ];

        var picture = new Picture(new PlatformChart("Ash", Hour, ["1", "2"], stays) { Clock = Clock }.ToSvg());

        var bar = Assert.Single(picture.All("stay"));
        Assert.Equal(picture.XOfClock("09:30"), Picture.Number(bar, "x"));
        Assert.Equal(picture.XOfClock("10:00"), Picture.Number(bar, "x") + Picture.Number(bar, "width"), 0.2);
    }

    [Fact]
    public void North_is_up_and_a_station_without_coordinates_lies_between_its_neighbours()
    {
        MapStation[] stations = [new("South-west", 52, 4), new("Unknown"), new("North-east", 53, 5)];

        var dots = Dots(new NetworkMap("Map", stations, [new(0, 1), new(1, 2)]));

        Assert.True(dots[2].X > dots[0].X && dots[2].Y < dots[0].Y);
        Assert.Equal((dots[0].X + dots[2].X) / 2, dots[1].X, 0.2);
        Assert.Equal((dots[0].Y + dots[2].Y) / 2, dots[1].Y, 0.2);
    }

    [Fact]
    public void A_network_without_coordinates_gets_a_place_for_every_station()
    {
        MapLink[] ringWithBranch = [new(0, 1), new(1, 2), new(2, 3), new(3, 1), new(3, 4)];

        var dots = Dots(new NetworkMap("Map", [.. "ABCDEF".Select(name => new MapStation($"{name}"))], ringWithBranch));

        Assert.Equal(6, dots.Distinct().Count());
        Assert.All(dots, dot => Assert.InRange(dot.X, 0, Canvas.Width));
    }

    [Fact]
    public void Names_stay_text_in_every_chart()
    {
        const string Name = "'\"><script>&\u0001";
        var train = Run(Name, new(0, Nine), new(1, Nine + 900));
        Markup[] charts =
        [
            new TimeDistanceDiagram(Name, Hour, [new(Name, 0), new(Name, 0)])
            {
                Paths = [train],
                Clock = Clock,
            }.ToSvg(),
            new PlatformChart(Name, Hour, [Name], [new(0, Nine, Nine + 900, StayKind.Turning, Name, Name)])
            {
                Clock = Clock,
            }.ToSvg(),
            new NetworkMap(
                Name, [new(Name, 1, 1) { Delay = 5 }, new(Name, 1, 1) { Turns = 1 }], [new(0, 1, LinkState.Closed)])
                    .ToSvg(),
        ];

        Assert.All(charts.Select(chart => new Picture(chart).Root), root =>
        {
            Assert.Equal("'\"><script>&\uFFFD", root.Attribute("aria-label")!.Value);
            Assert.DoesNotContain(root.Descendants(), element => element.Name.LocalName == "script");
            Assert.DoesNotContain("NaN", root.ToString(), StringComparison.Ordinal);
        });
    }

    private static TimeLabel Clock(int time) => new($"{new ServiceTime(time)}");

    private static TrainPath Run(string train, params PathPoint[] points) =>
        new(PathKind.Running, train, train, points);

    private static List<(double X, double Y)> Dots(NetworkMap map) =>
        [
            .. new Picture(map.ToSvg()).All("station")
                .Select(dot => (Picture.Number(dot, "cx"), Picture.Number(dot, "cy"))),
        ];
}
