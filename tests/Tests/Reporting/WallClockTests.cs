using System.Text.RegularExpressions;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Tests.Checking;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Reporting;

public sealed partial class WallClockTests
{
    private const string Amsterdam = "Europe/Amsterdam";

    [Theory]
    [InlineData("2030-06-03", "8:00", "9:05:30", "09:05:30")]
    [InlineData("2030-06-03", "8:00", "30:30", "Tue 4 Jun 06:30")]
    [InlineData("2030-06-03", "8:00", "124:00", "Sat 8 Jun 04:00")]
    [InlineData("2030-06-03", "24:10", "30:30", "06:30")]
    [InlineData("2030-06-03", "24:10", "23:50", "Mon 3 Jun 23:50")]
    [InlineData("2030-12-31", "23:00", "24:30", "Wed 1 Jan 2031 00:30")]
    [InlineData("2030-03-30", "23:00", "30:30", "Sun 31 Mar 07:30")]
    [InlineData(null, "8:00", "30:30", "06:30 (+1 day)")]
    [InlineData(null, "8:00", "124:00", "04:00 (+5 days)")]
    public void A_time_reads_as_on_the_station_clock_with_its_day_where_that_differs(
        string? date, string now, string time, string read)
    {
        var railway = TinyLine.Line.On(date is null ? null : DateOnly.Parse(date, null), Amsterdam);

        Assert.Equal(read, WallClock.Of(railway, ServiceTime.Parse(now).Seconds).At(ServiceTime.Parse(time).Seconds));
    }

    [Fact]
    public void An_instant_has_the_day_of_the_railways_zone()
    {
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Amsterdam);
        var now = new DateTimeOffset(2030, 6, 3, 21, 0, 0, TimeSpan.Zero);

        Assert.Equal("23:59", WallClock.Say(now.AddMinutes(59), now, zone));
        Assert.Equal("Tue 4 Jun 00:00", WallClock.Say(now.AddHours(1), now, zone));
        Assert.Equal("Mon 3 Jun 2030 23:00", WallClock.Dated(now, zone));
    }

    [Fact]
    public void No_report_of_a_night_has_an_hour_past_23()
    {
        var railway = TinyLine.Variant(extra: [TinyLine.Run("night", "A - 23:40 1", "B 23:50 23:51 1", "C 24:01 - 1")])
            .On(new DateOnly(2030, 6, 3), Amsterdam);
        var scenario = new Scenario(ServiceTime.At(23, 45))
        {
            Disruptions = [new Blockade("B", "C", ServiceTime.At(23, 45), ServiceTime.At(24, 5))],
        };
        var outcome = new Rescheduler(railway).Solved(railway, Solver.Ask(scenario));
        var briefing = new Briefing(railway, scenario, outcome.Plan!);
        briefing = briefing.Explained(new Reasons(briefing.Day, Wait.Of(outcome.Bindings, briefing.Day.Railway)));

        string report = HtmlReport.Page(briefing).ToString();
        string summary = string.Join('\n', Summary.Of(briefing).Select(line => line.Text));

        Assert.All([report, summary], text => Assert.Contains("blocked, 23:45 to Tue 4 Jun 00:05", text));
        Assert.All([report, summary], text => Assert.DoesNotMatch(PastMidnight(), text));
        Assert.Matches("class='day'[^>]*>Tue 4 Jun<", report);
    }

    [GeneratedRegex(@"(?<![\d:])(2[4-9]|[3-9]\d|\d{3}):\d\d")]
    private static partial Regex PastMidnight();
}
