using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A failed or trapped train, laid out by timetable row. It binds only what is still to come.</summary>
/// <param name="Event">What does not happen before the disruption ends.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Standstill(CallIndex Row, EventKind Event, Disruption Cause)
{
    public int Until => Cause.End.Seconds;

    /// <summary>
    /// The row as which a unit that has failed at a platform came there, or none. It cannot leave as another train
    /// either.
    /// </summary>
    public CallIndex Unit { get; init; } = CallIndex.None;

    /// <summary>
    /// If the unit leaves service, the call at which it does: where it stands, or the next if it is on the line. Else
    /// none.
    /// </summary>
    public CallIndex Withdrawn => Cause is not TrainFailure { LeavesService: true } ? CallIndex.None
        : Event == EventKind.Arrival ? Row
        : Unit;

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
            return new(row.Next, EventKind.Arrival, failure);
        var bringing = timetable.Previous(timetable.Rows[row].Train);
        var next = timetable.Next(timetable.Rows[row].Train);
        var leaving = timetable.Rows[row].IsLast && next.Exists ? timetable.FirstRow(next) : row;
        return new(leaving, EventKind.Departure, failure)
        {
            Unit = !timetable.Rows[row].IsFirst ? row : bringing.Exists ? timetable.LastRow(bringing) : CallIndex.None,
        };
    }

    private static IEnumerable<Standstill> Trapped(
        string id, Blockade blockade, Railway railway, RecordedCall[]? record)
    {
        var timetable = railway.Timetable;
        var stretch = blockade.Sections(railway.Network);
        var train = timetable.Find(id, "trapped");
        for (var row = timetable.FirstRow(train); row < timetable.LastRow(train); row++)
        {
            if (!stretch.Contains(timetable.Rows[row].Section))
                continue;
            if (IsAhead(timetable.Rows[row].Departure, record?[row].Departure))
                yield return new(row, EventKind.Departure, blockade);
            if (IsAhead(timetable.Rows[row.Next].Arrival, record?[row.Next].Arrival))
                yield return new(row.Next, EventKind.Arrival, blockade);
        }

        bool IsAhead(int due, int? seen) => seen is null ? due >= blockade.Start.Seconds : seen == TimetableRow.NoTime;
    }
}
