using RailOps.Charts.Drawing;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting.Html;

/// <summary>The report's lists of the buses to order, and of the stations that lose their service.</summary>
internal static class LostServiceTables
{
    public static Markup Of(Briefing briefing)
    {
        var lost = briefing.LostService;
        var clock = briefing.Day.Clock;
        bool isCounted = lost.Buses.Any(route => route.PeakLoad is not null);
        var buses = lost.Buses.Select(route => (string[])
        [
            lost.EndsOf(route), lost.CallsOf(route), clock.Minute(route.From), clock.Minute(route.Until),
            Duration(route.Headway), Duration(route.Trip), Number(route.Vehicles),
            .. route.PeakLoad is { } peak ? [Number(route.PerDeparture), Number(peak)] : Array.Empty<string>(),
        ]);
        var stations = lost.Stations.Select(period => new[]
        {
            briefing.Railway.Stations[period.Station].Name, clock.Minute(period.From), clock.Minute(period.Until),
            Duration(period.Seconds), Number(period.LostStops.Count),
        });
        var unserved = Card(
            "Stations without service", ["Station", "From", "Until", "For", "Stops lost"], [.. stations]);
        string[] headings =
        [
            "Between", "Calling at", "From", "Until", "Every", "A trip", "Buses",
            .. isCounted ? ["Leaving together", "Passengers an hour"] : Array.Empty<string>(),
        ];
        return Card("Buses needed", headings, [.. buses]).Add($"{unserved}");
    }

    private static Markup Card(string title, string[] headings, List<string[]> rows) => rows is []
        ? new Markup()
        : ReportTables.Card(new Markup().Add($"<h3>{title}</h3>{ReportTables.Table("list", headings, rows)}"));
}
