using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;
using static RailOps.Model.UnitStay;

namespace RailOps.Reporting.Figures;

/// <summary>Platform occupation at the stations where the plan asks most of the platforms.</summary>
public sealed class PlatformFigures(Day day)
{
    private const int MostStations = 4;
    private const int Lead = 15 * 60;
    private const int LeastSpan = 3600;
    private const int MostSpan = 3 * 3600;

    private readonly List<CallIndex> _listed = day.ListedRows();
    private readonly HashSet<CallIndex> _shunted = [.. day.Shunts.Select(move => move.Row)];

    public List<PlatformChart> Draw()
    {
        int[] weight = new int[day.Railway.Stations.Count];
        foreach (var stay in day.Stays)
        {
            if ((!stay.Timetabled || day.Listed[day.Rows[stay.Row].Train])
                && day.StationOf(stay.Row).Platforms.Count > 0)
            {
                weight[day.Rows[stay.Row].Station] += Weight(KindOf(stay));
            }
        }

        int negligible = weight.Append(0).Max() / 4;
        var notable = StationIndex.Range(0, weight.Length).Where(station => weight[station] > negligible);
        return
        [
            .. notable.OrderByDescending(station => weight[station]).Take(MostStations)
                .Select(station => Draw(station)),
        ];
    }

    private static int Weight(StayKind kind) => kind switch
    {
        StayKind.Turning or StayKind.Shunting => 30,
        StayKind.OtherPlatform or StayKind.Diverted or StayKind.Empty or StayKind.AddedStop => 4,
        StayKind.Late => 1,
        _ => 0,
    };

    /// <param name="asked">With a window of the caller's, empty platforms are shown too.</param>
    public PlatformChart Draw(StationIndex station, TimeWindow? asked = null)
    {
        List<int> stays = [];
        var all = day.Stays;
        for (int s = 0; s < all.Length; s++)
        {
            if (day.Rows[all[s].Row].Station == station)
                stays.Add(s);
        }

        var window = asked ?? WindowOf(stays);
        var platforms = day.Railway.Stations[station].Platforms.Select(platform => platform.Id).ToList();
        List<PlatformStay> bars = [];
        foreach (int s in stays)
        {
            var stay = day.Stays[s];
            if (window.Overlaps(stay.Start, stay.End))
                bars.Add(Bar(stay, platforms.IndexOf(day.Platform[stay.Row] ?? "")));
        }

        foreach (var row in _listed.Where(row => day.Rows[row].Station == station && Differs(row)))
        {
            var due = day.Rows[row];
            int start = due.IsFirst ? due.Departure : due.Arrival;
            int end = due.IsLast ? due.Arrival : due.Departure;
            string tooltip = $"{day.NumberAt(row)} as timetabled, {Span(start, end)}";
            if (window.Overlaps(start, end))
                bars.Add(new(platforms.IndexOf(due.Call.Platform ?? ""), start, end, StayKind.Timetabled, "", tooltip));
        }

        bars.AddRange(day.Conditions.ClosedPlatforms.Where(closed => closed.Station == day.Railway.Stations[station].Id)
            .Select(closed =>
                new PlatformStay(
                    platforms.IndexOf(closed.Platform), closed.Start.Seconds, closed.End.Seconds, StayKind.Closed, "",
                    "Closed")));
        List<int> used =
        [
            .. Enumerable.Range(0, platforms.Count)
                .Where(p => asked is not null || bars.Exists(bar => bar.Platform == p)),
        ];
        bars = bars.ConvertAll(bar => bar with { Platform = used.IndexOf(bar.Platform) });
        return new(day.Railway.Stations[station].Name, window, used.ConvertAll(p => platforms[p]), bars)
        {
            Now = day.Conditions.Now,
            Clock = day.TimeLabel,
        };
    }

    private TimeWindow WindowOf(List<int> stays)
    {
        var notable = stays.FindAll(s => KindOf(day.Stays[s]) != StayKind.OnTime);
        int first = notable.Min(s => day.Stays[s].Start);
        int start = Math.Max(0, Math.Max(first, day.Conditions.Now) - Lead);
        int end = notable.Max(s => day.Stays[s].End == Forever ? day.Stays[s].Start : day.Stays[s].End) + Lead;
        return new(start, Math.Clamp(end, start + LeastSpan, start + MostSpan));
    }

    private bool Differs(CallIndex row) => !day.Rows[row].IsOptional
        && (day.Arrival[day.ArrivalRow(row)] != day.Rows[row].Arrival
            || day.Departure[day.DepartureRow(row)] != day.Rows[row].Departure
            || day.ChangesPlatform(row));

    private StayKind KindOf(UnitStay stay)
    {
        var arrival = stay.ArrivalRow;
        var departure = stay.DepartureRow;
        if (arrival.IsNone || departure.IsNone ? _shunted.Contains(stay.Row) : !stay.Timetabled)
            return arrival.IsNone || departure.IsNone ? StayKind.Shunting : StayKind.Turning;
        if (day.Rows[stay.Row].IsEmptyRun)
            return StayKind.Empty;
        if (day.Rows[stay.Row].IsDiversion || (departure.Exists && day.Rows[departure].IsDiversion))
            return StayKind.Diverted;
        if (day.AddedStops.Contains(stay.Row))
            return StayKind.AddedStop;
        if (day.ChangesPlatform(stay.Row))
            return StayKind.OtherPlatform;
        bool late = (arrival.Exists && day.LateIn(arrival) >= 60)
            || (departure.Exists && day.LateOut(departure) >= 60);
        return late ? StayKind.Late : StayKind.OnTime;
    }

    private PlatformStay Bar(UnitStay stay, int platform)
    {
        string label = day.NumberAt(stay.Row);
        if (stay.DepartureRow.Exists && day.OwnRow(stay.DepartureRow) != day.OwnRow(stay.Row))
            label += $" → {day.NumberAt(stay.DepartureRow)}";
        var partners = PortionsWith(stay);
        label += string.Concat(partners.Select(partner => $" + {partner}"));
        string moved = day.ChangesPlatform(stay.Row) && !day.Rows[stay.Row].IsNewCall
            ? $"\nTimetabled for platform {day.Rows[stay.Row].Call.Platform}"
            : "";
        return new(platform, stay.Start, stay.End, KindOf(stay), label, $"{label}, {Span(stay.Start, stay.End)}{moved}")
        {
            Train = day.IdAt(stay.Row),
            IsCoupled = partners is not [],
        };
    }

    // These are the names of the portions that come or leave as one train with the unit.
    private List<string> PortionsWith(UnitStay stay)
    {
        var coming = stay.ArrivalRow.Exists ? day.CoupledTo(stay.ArrivalRow.Previous) : [];
        return [.. coming.Concat(day.CoupledTo(stay.DepartureRow)).Select(day.NumberAt).Distinct()];
    }

    private string Span(int start, int end) =>
        end == Forever ? $"from {day.Clock.At(start)}"
        : start == end ? day.Clock.At(start)
        : $"{day.Clock.At(start)} to {day.Clock.At(end)}";
}
