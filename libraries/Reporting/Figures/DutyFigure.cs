using RailOps.Charts;
using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>What each unit works, a row to a unit. One that comes out of a yard is counted as another.</summary>
public sealed class DutyFigure(Day day)
{
    private const int UnitsOnAPage = 50, Lead = 30 * 60, Span = 4 * 3600;

    private readonly HashSet<CallIndex> _shunted = [.. day.Shunts.Select(move => move.Row)];

    /// <summary>Each unit's pieces of trains, by the rows at which they start.</summary>
    private List<List<CallIndex>> Units =>
        field ??= [
            .. CallIndex
                .Range(0, day.Rows.Length)
                .Where(row => day.Starts(row) && !day.LinkAt.ContainsKey(row))
                .Select(Duty),
        ];

    /// <summary>The units whose duties change, in the hours from the first change. Each chart fits a page.</summary>
    public List<PlatformChart> Draw()
    {
        var changed = Units
            .SelectMany(duty => duty)
            .Where(row => KindOf(row) != StayKind.OnTime && End(row) >= day.Conditions.Now)
            .ToList();
        if (changed is [])
            return [];
        int start = Math.Max(0, Math.Max(day.Conditions.Now, changed.Min(row => day.Departure[row])) - Lead);
        var window = new TimeWindow(start, Math.Min(start + Span, changed.Max(End) + Lead));
        var shown = RowsIn(window).Where(unit => unit.Pieces.Exists(row => KindOf(row) != StayKind.OnTime));
        return [.. shown.Chunk(UnitsOnAPage).Select(page => Draw(window, page))];
    }

    public PlatformChart Draw(TimeWindow window) => Draw(window, [.. RowsIn(window)]);

    // A unit is named for the first train of its day.
    private IEnumerable<(CallIndex First, List<CallIndex> Pieces)> RowsIn(TimeWindow window) => Units
        .Select(duty => (First: duty[0], Pieces: duty.FindAll(row => window.Overlaps(day.Departure[row], End(row)))))
        .Where(unit => unit.Pieces is not [])
        .OrderBy(unit => day.TrainOf(unit.First).Line, StringComparer.Ordinal)
        .ThenBy(unit => day.Departure[unit.Pieces[0]]);

    private PlatformChart Draw(TimeWindow window, (CallIndex First, List<CallIndex> Pieces)[] shown)
    {
        PlatformStay[] bars = [.. shown.SelectMany((unit, place) => unit.Pieces.Select(row => Bar(row, place)))];
        return new("Units", window, [.. shown.Select(unit => $"Unit of {day.NumberAt(unit.First)}")], bars)
        {
            Now = day.Conditions.Now,
            Clock = day.TimeLabel,
            IsDense = true,
        };
    }

    private List<CallIndex> Duty(CallIndex first)
    {
        List<CallIndex> duty = [first];
        while (day.LinkAt.TryGetValue(day.EndOfPiece(duty[^1]), out var link))
            duty.Add(link.DepartureRow);
        return duty;
    }

    private int End(CallIndex row) => day.Arrival[day.EndOfPiece(row)];

    private StayKind KindOf(CallIndex row) => day.Rows[row].IsEmptyRun ? StayKind.Empty
        : day.LegsFrom(row).Any(leg => day.Rows[leg].IsDiversion) ? StayKind.Diverted
        : day.LinkAt.TryGetValue(row, out var link) && !link.Planned ? StayKind.Turning
        : _shunted.Contains(row) || _shunted.Contains(day.EndOfPiece(row)) ? StayKind.Shunting
        : day.LegsFrom(row).Any(day.AddedStops.Contains) ? StayKind.AddedStop
        : Math.Max(day.LateOut(row), day.LateIn(day.EndOfPiece(row))) >= 60 ? StayKind.Late
        : StayKind.OnTime;

    private PlatformStay Bar(CallIndex row, int place)
    {
        var train = day.NumberAt(row);
        var end = day.EndOfPiece(row);
        var partners = day.LegsFrom(row).SelectMany(day.CoupledTo).Select(day.NumberAt).Distinct().ToList();
        string tooltip =
            $"{train}: {day.NameAt(row)} {day.Clock.At(day.Departure[row])} to {day.NameAt(end)}"
                + $" {day.Clock.At(day.Arrival[end])}"
            + (day.LateIn(end) > 0 ? $", {Words.Duration(day.LateIn(end))} late" : "")
            + (partners is [] ? "" : $"\nCoupled to {Words.List(partners)}");
        return new(place, day.Departure[row], day.Arrival[end], KindOf(row), $"{train} to {day.NameAt(end)}", tooltip)
        {
            Train = day.IdAt(row),
            IsCoupled = partners is not [],
        };
    }
}
