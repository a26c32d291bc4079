using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A failed or trapped train, laid out by timetable row. It binds only what is still to come.</summary>
/// <param name="Event">What does not happen before the disruption ends.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Standstill(int Row, EventKind Event, Disruption Cause)
{
    public int Until => Cause.End.Seconds;

    /// <summary>
    /// The row as which a unit that has failed at a platform came there, or -1. It cannot leave as another train
    /// either.
    /// </summary>
    public int Unit { get; init; } = -1;

    /// <param name="record">Null unless the scenario has a live past.</param>
    public static List<Standstill> Of(Scenario scenario, Railway railway, RecordedCall[]? record) =>
    [
        .. scenario.Disruptions.Where(disruption => disruption.End > disruption.Start)
            .SelectMany(disruption => disruption switch
            {
                TrainFailure failure => [Failed(failure, railway)],
                Blockade blockade =>
                    blockade.Trapped.SelectMany(train => Trapped(train, blockade, railway, record).Take(1)),
                _ => [],
            }),
    ];

    private static Standstill Failed(TrainFailure failure, Railway railway)
    {
        var timetable = railway.Timetable;
        var row = failure.Row(railway);
        if (failure.OnTheLine)
            return new(row + 1, EventKind.Arrival, failure);
        int bringing = timetable.Previous(timetable.Rows[row].Train);
        int next = timetable.Next(timetable.Rows[row].Train);
        int leaving = timetable.Rows[row].IsLast && next >= 0 ? timetable.FirstRow(next) : row;
        return new(leaving, EventKind.Departure, failure)
        {
            Unit = !timetable.Rows[row].IsFirst ? row : bringing >= 0 ? timetable.LastRow(bringing) : -1,
        };
    }

    private static IEnumerable<Standstill> Trapped(
        string id, Blockade blockade, Railway railway, RecordedCall[]? record)
    {
        var timetable = railway.Timetable;
        var stretch = blockade.Sections(railway.Network);
        int train = timetable.Find(id, "trapped");
        for (int row = timetable.FirstRow(train); row < timetable.LastRow(train); row++)
        {
            if (!stretch.Contains(timetable.Rows[row].Section))
                continue;
            if (IsAhead(timetable.Rows[row].Departure, record?[row].Departure))
                yield return new(row, EventKind.Departure, blockade);
            if (IsAhead(timetable.Rows[row + 1].Arrival, record?[row + 1].Arrival))
                yield return new(row + 1, EventKind.Arrival, blockade);
        }

        bool IsAhead(int due, int? seen) => seen is null ? due >= blockade.Start.Seconds : seen == TimetableRow.NoTime;
    }
}
