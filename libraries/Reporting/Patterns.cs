using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>The same step for train after train of a line.</summary>
/// <param name="Members">In order of time.</param>
/// <param name="Exceptions">What the line's trains do otherwise while it lasts.</param>
public sealed record Pattern(string Text, IReadOnlyList<ActionLine> Members, IReadOnlyList<string> Exceptions);

/// <summary>Groups repeats by line, as controllers think of them.</summary>
public sealed class Patterns(Day day)
{
    /// <summary>After a gap this long a repeat begins another pattern.</summary>
    private const int LongestGap = 2 * 3600;

    private ILookup<string?, TrainIndex> TrainsByLine =>
        field ??= TrainIndex.Range(0, day.Railway.Trains.Count).Where(train => !day.Railway.Trains[train].IsOptional)
            .ToLookup(train => day.Railway.Trains[train].Line);

    /// <summary>Whether the step is only the platform of an unplanned turn, which the turn already names.</summary>
    public static bool IsPartOfTurn(Day day, ActionKind kind, CallIndex row) =>
        kind == ActionKind.Platform && day.LinkAt.GetValueOrDefault(row) is { Planned: false };

    public List<Pattern> Of(IEnumerable<ActionLine> steps) =>
    [
        .. steps.Where(step =>
            step.Kind is ActionKind.Turn or ActionKind.Cancellation or ActionKind.Platform or ActionKind.Track
                or ActionKind.Diversion or ActionKind.AddedStop)
            .Where(step => day.TrainOf(step.Row).Line is not null && !IsPartOfTurn(day, step.Kind, step.Row))
            .Where(step => step.Kind != ActionKind.Track || !day.Rows[step.Row].IsDiversion)
            .GroupBy(step =>
                (step.Kind, day.TrainOf(step.Row).Line, Way: WayOf(step.Kind, step.Row), Value: ValueOf(step)))
            .SelectMany(Spells).Where(spell => spell.Count > 1).Select(Describe)
            .OrderBy(pattern => pattern.Members[0].Time),
    ];

    private static IEnumerable<List<ActionLine>> Spells(IEnumerable<ActionLine> alike)
    {
        List<List<ActionLine>> spells = [];
        foreach (var step in alike.OrderBy(step => step.Time))
        {
            if (spells is [.., [.., var last] spell] && step.Time - last.Time <= LongestGap)
                spell.Add(step);
            else
                spells.Add([step]);
        }

        return spells;
    }

    // A way is the station, and the section by which the timetable has the train come to it or leave it.
    private (StationIndex Station, SectionIndex Section) WayOf(ActionKind kind, CallIndex row)
    {
        row = day.OwnRow(row);
        bool comes = kind is ActionKind.Turn or ActionKind.Platform && !day.Rows[row].IsFirst;
        return (day.Rows[row].Station, day.Rows[comes ? row.Previous : row].Section);
    }

    private string? ValueOf(ActionLine step) => step.Kind switch
    {
        ActionKind.Cancellation => day.StationOf(step.Other).Id,
        ActionKind.Diversion => string.Join('\n', [.. day.ViaOf(step.Row), day.StationOf(step.Other).Id]),
        ActionKind.Platform => day.Platform[step.Row],
        ActionKind.Track => $"{day.Track[step.Row]}",
        _ => null,
    };

    private Pattern Describe(List<ActionLine> members)
    {
        var first = members[0];
        string? platform = members.Select(step => day.Platform[step.Row]).GroupBy(id => id)
            .MaxBy(alike => alike.Count())!.Key;
        string what = first.Kind switch
        {
            ActionKind.Turn => $"turns at {first.Place}{(platform is null ? "" : $", platform {platform}")},",
            ActionKind.Cancellation => $"is cancelled from {first.Place} to {day.NameAt(first.Other)}",
            ActionKind.Diversion =>
                $"is diverted from {first.Place} to {day.NameAt(first.Other)}{day.ByWayOf(first.Row)}",
            ActionKind.AddedStop => $"calls at {first.Place} on the way to {day.NameAt(first.Row.Next)}",
            ActionKind.Platform => $"uses platform {platform} at {first.Place}",
            _ => $"takes track {day.Track[first.Row]} from {first.Place} to {day.NameAt(first.Row.Next)}",
        };
        var moved = members.Where(step => step.Kind == ActionKind.Turn && day.Platform[step.Row] != platform)
            .Select(step => $"{step.Number} at platform {day.Platform[step.Row]}");
        return new(
            $"line {day.TrainOf(first.Row).Line} {what} until {day.Clock.Minute(members[^1].Time)}",
            members,
            [.. moved, .. Others(members).Select(row => $"{day.NumberAt(row)} {Otherwise(first.Kind, row)}")]);
    }

    // These are the line's calls at the station that lie between the pattern's first member and its last, but are not
    // members.
    private IEnumerable<CallIndex> Others(List<ActionLine> members)
    {
        var kind = members[0].Kind;
        var timetable = day.Railway.Timetable;
        var own = members.Select(step => day.OwnRow(step.Row)).ToHashSet();
        var way = WayOf(kind, members[0].Row);
        var from = own.Min(Due);
        var to = own.Max(Due);
        return TrainsByLine[day.TrainOf(members[0].Row).Line]
            .SelectMany(train => CallIndex.Range(timetable.FirstRow(train), timetable.Trains[train].Calls.Count))
            .Where(row => WayOf(kind, row) == way && Due(row) > from && Due(row) < to && !own.Contains(row))
            .Where(row => !(kind == ActionKind.Turn && day.Rows[row].IsFirst) && !Conforms(row)).OrderBy(Due);

        // The timetable may already have some of the line's trains where the others are sent.
        bool Conforms(CallIndex row) => kind switch
        {
            ActionKind.Platform =>
                day.Platform[row] == day.Platform[members[0].Row] && (day.Arrives(row) || day.Leaves(row)),
            ActionKind.AddedStop => day.Serves(row),
            ActionKind.Track => day.Track[row] == day.Track[members[0].Row] && day.Leaves(row),
            _ => false,
        };

        int Due(CallIndex row) => Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure);
    }

    private string Otherwise(ActionKind kind, CallIndex row)
    {
        bool comes = kind is ActionKind.Turn or ActionKind.Platform && !day.Rows[row].IsFirst;
        if (day.IsCancelled(comes ? row.Previous : row) && day.CutAround(comes ? row.Previous : row) is var (from, to))
            return $"is cancelled from {day.NameAt(from)} to {day.NameAt(to)}";
        if (day.IsReplaced(row) || (comes && day.IsReplaced(row.Previous)))
        {
            var path = day.Railway.Timetable.FirstRow(day.DiversionOf(day.Rows[row].Train));
            return $"is diverted{day.ByWayOf(path)}";
        }

        return kind switch
        {
            ActionKind.Diversion when day.Leaves(row) => "keeps its own way",
            ActionKind.AddedStop when day.Leaves(row) => "does not stop",
            ActionKind.Platform => $"uses platform {day.Platform[row]}",
            ActionKind.Track => $"takes track {day.Track[row]}",
            _ => day.Leaves(row) ? "runs on" : day.Rows[row].IsLast ? "ends as timetabled" : "is shunted",
        };
    }
}
