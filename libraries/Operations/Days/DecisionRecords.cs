using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Converts decisions and events between stored records and the model. What names a train of another day becomes null.
/// </summary>
public static class DecisionRecords
{
    extension(OperatingDay day)
    {
        public TurnPlan Record(Turn turn) =>
            new() { Station = turn.Station, From = day.RunOf(turn.From), To = day.RunOf(turn.To) };

        public Turn? Read(TurnPlan turn) =>
            day.IdOf(turn.From) is { } from && day.IdOf(turn.To) is { } to ? new(turn.Station, from, to) : null;

        public ShuntPlan Record(Shunt shunt) =>
            new()
            {
                Station = shunt.Station,
                Train = day.RunOf(shunt.Train),
                Direction = (ShuntPlan.Types.Direction)(shunt.Direction + 1),
            };

        public Shunt? Read(ShuntPlan shunt) =>
            day.IdOf(shunt.Train) is { } train
                ? new(shunt.Station, train, (ShuntDirection)(shunt.Direction - 1))
                : null;

        public EventTime Record(Hold hold) => new()
        {
            Train = day.Runs[day.Rows[hold.Row].Train],
            Call = day.CallOf(hold.Row),
            Departure = hold.Event == EventKind.Departure,
            Time = day.Instant(hold.Until),
            Cause = (WaitCause)hold.Cause,
        };

        public Hold? Read(EventTime point) => day.RowOf(point.Train, point.Call) is { Exists: true } row
            ? new Hold(row, point.Departure
                ? EventKind.Departure
                : EventKind.Arrival, day.Seconds(point.Time), (Constraint)point.Cause)
            : null;

        public Forecast Forecast(Hold at) =>
            new(day.Railway.Trains[day.Rows[at.Row].Train].Id, day.Rows[at.Row].Call.Station, at.Event, new ServiceTime(
                at.Until))
            {
                Visit = day.Railway.Timetable.VisitOf(at.Row, at.Event),
            };

        /// <summary>Reads a record of lost time, which must be of this day.</summary>
        public TimeLoss Read(LostTime lost)
        {
            var row = day.RowOf(lost.Measured.Train, lost.FromCall);
            return new(day.IdOf(lost.Measured.Train)!, day.Rows[row].Call.Station, lost.Seconds)
            {
                Visit = day.Railway.Timetable.VisitOf(row, EventKind.Departure),
            };
        }

        /// <summary>A commitment is always of its snapshot's own day.</summary>
        public IEnumerable<Decision> Read(Commitment commitment) => commitment switch
        {
            { Cancellation: { } cut } =>
                day.Cancellations(day.RowOf(cut.Train, cut.FromCall), day.RowOf(cut.Train, cut.ToCall)),
            { Turn: { } turn } => [day.Read(turn)!],
            { Shunt: { } shunt } => [day.Read(shunt)!],
            { SkippedStop: { } stop } =>
                [new SkippedStop(day.IdOf(stop.Train)!, day.Rows[day.RowOf(stop.Train, stop.Call)].Call.Station)],
            { UntrackedUnit: var unit } =>
                [
                    day.Untracked(
                        day.RowOf(unit.Train, unit.Call), unit.Departure ? EventKind.Departure : EventKind.Arrival),
                ],
        };

        // A cancellation ends at the first call at its last station, so one that passes there on the way is given in
        // parts.
        public IEnumerable<Decision> Cancellations(CallIndex from, CallIndex to)
        {
            var rows = day.Rows;
            for (CallIndex end; from < to; from = end)
            {
                for (end = from.Next; rows[end].Station != rows[to].Station;)
                    end++;
                yield return new Cancellation(
                    day.Railway.Trains[rows[from].Train].Id, rows[from].Call.Station, rows[end].Call.Station)
                {
                    Visit = day.Railway.Timetable.VisitOf(from, EventKind.Departure),
                };
            }
        }

        public UntrackedUnit Untracked(CallIndex row, EventKind kind) =>
            new(day.Rows[row].Call.Station, day.Railway.Trains[day.Rows[row].Train].Id, kind)
            {
                Visit = day.Railway.Timetable.VisitOf(row, kind),
            };
    }
}
