using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Ways of reading a day that only reports need.</summary>
public static class DayExtensions
{
    extension(Day day)
    {
        /// <summary>The clock that writes the day's times as people read them.</summary>
        public WallClock Clock => WallClock.Of(day.Railway, day.Conditions.Now);

        public TimeLabel TimeLabel(int seconds) => new(day.Clock.TimeOfDay(seconds), day.Clock.DayOf(seconds));

        public string NameAt(CallIndex row) => day.StationOf(row).Name;

        /// <summary>What people call the train of a row. Files and APIs have its id.</summary>
        public string NumberAt(CallIndex row) => day.Railway.NameOfTrain(day.Rows[row].Train);

        public IEnumerable<UnitLink> UnplannedTurns() => day.Links.Where(link => !link.Planned);

        /// <summary>The rows of the trains that the plan lists. No other row differs from the timetable.</summary>
        public List<CallIndex> ListedRows()
        {
            List<CallIndex> rows = [];
            var timetable = day.Railway.Timetable;
            for (var train = TrainIndex.First; train < day.Listed.Length; train++)
            {
                for (var row = timetable.FirstRow(train); day.Listed[train] && row <= timetable.LastRow(train); row++)
                    rows.Add(row);
            }

            return rows;
        }

        /// <summary>Seconds late on arrival, whether or not the train stops.</summary>
        public int LateIn(CallIndex row) =>
            day.Arrives(row) && !day.Rows[row].IsEmptyRun ? Math.Max(0, day.Arrival[row] - day.Rows[row].Arrival) : 0;

        public int LateOut(CallIndex row) =>
            day.Leaves(row) && !day.Rows[row].IsEmptyRun
                ? Math.Max(0, day.Departure[row] - day.Rows[row].Departure)
                : 0;

        public int Late(int id) =>
            Events.KindOf(id) == EventKind.Arrival ? day.LateIn(Events.RowOf(id)) : day.LateOut(Events.RowOf(id));

        /// <summary>
        /// Seconds that the leg loses on the open line, if that is more than the hold allowance; otherwise 0.
        /// </summary>
        public int StandsOnTheLine(CallIndex leg) =>
            day.Held(leg) is > 0 and var held ? held + day.Scenario.Policy.HoldAllowance : 0;

        /// <summary>
        /// How late the train would leave if nothing held it here: as it arrives, or as it was reported.
        /// </summary>
        public int LateAlready(CallIndex row) =>
            Math.Max(day.LateIn(row), day.Conditions.EarliestDeparture(row) - day.Rows[row].Departure);

        /// <summary>When the train is both due and ready to leave. Only a wait beyond that is a hold.</summary>
        public int ReadyAt(CallIndex row)
        {
            int due = Math.Max(
                day.Conditions.EarliestDeparture(row), day.Conditions.HasLeft(row) ? 0 : day.Conditions.Now);
            return Math.Max(due, day.Arrives(row) ? day.Arrival[row] + day.Conditions.LeastDwell(row)
                : day.LinkAt.TryGetValue(row, out var unit)
                    ? day.Arrival[unit.ArrivalRow] + day.Scenario.Policy.TurnTime
                : 0);
        }

        /// <summary>Where the train that leaves a row ends, or is cut short.</summary>
        public CallIndex EndOfPiece(CallIndex row)
        {
            while (day.Leaves(row))
                row++;
            return row;
        }

        /// <summary>The first and last row of the unbroken run of cancelled legs around a leg.</summary>
        public (CallIndex From, CallIndex To) CutAround(CallIndex leg)
        {
            var from = leg;
            var to = leg;
            while (!day.Rows[from].IsFirst && day.IsCancelled(from.Previous))
                from--;
            while (day.IsCancelled(to))
                to++;
            return (from, to);
        }

        /// <summary>Such as "train 512, line IC5, Ash to Cedar".</summary>
        public string Describe(TrainIndex train)
        {
            var timetable = day.Railway.Timetable;
            return $"Train {day.Railway.NameOfTrain(train)}"
                + $"{(timetable.Trains[train].Line is { } line ? $", line {line}" : "")}, "
                + $"{day.NameAt(timetable.FirstRow(train))} to {day.NameAt(timetable.LastRow(train))}";
        }
    }
}
