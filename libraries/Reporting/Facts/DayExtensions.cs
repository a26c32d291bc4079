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

        /// <summary>A time as a timetable prints it, without its seconds.</summary>
        public string WholeMinute(int seconds) => day.Clock.At(seconds / 60 * 60);

        public string NameAt(CallIndex row) => day.StationOf(row).Name;

        /// <summary>What people call the train of a row. Files and APIs have its id.</summary>
        public string NumberAt(CallIndex row) => day.Railway.NameOfTrain(day.Rows[row].Train);

        /// <summary>The train of a row. For a diversion that is the train which it diverts, and not its path.</summary>
        public TrainIndex OwnTrain(CallIndex row) => day.Railway.Timetable.Original(day.Rows[row].Train);

        /// <summary>
        /// Says that a station is on neither a train's own way nor its diversion. It is null if it is on one of them.
        /// </summary>
        public string? WhyNeverAt(string train, string station) =>
            day.Railway.Timetable.FindRow(train, station).Exists
            || day.Railway.PinnedCalls(train, station, null).Any(day.Arrives)
                ? null
                : $"{day.Railway.NameOfTrain(train)} is not diverted by way of {day.Railway.NameOf(station)}";

        /// <summary>The id by which files and APIs know the train of a row.</summary>
        public string IdAt(CallIndex row) => day.Railway.Trains[day.OwnTrain(row)].Id;

        /// <summary>
        /// For either end of a diversion, the timetable's row of that call. Any other row is its own.
        /// </summary>
        public CallIndex OwnRow(CallIndex row) => day.Railway.Timetable.Original(row);

        /// <summary>The row that has the call's arrival. At the end of a diversion that is the diversion's.</summary>
        public CallIndex ArrivalRow(CallIndex row) => day.RowMaking(day.OwnRow(row), EventKind.Arrival);

        /// <summary>
        /// The row that has the call's departure. At the start of a diversion that is the diversion's.
        /// </summary>
        public CallIndex DepartureRow(CallIndex row) => day.RowMaking(day.OwnRow(row), EventKind.Departure);

        /// <summary>The link by which the row's unit goes on to another train or comes from one, or null.</summary>
        public UnitLink? TurnAt(CallIndex row) => day.OtherHalf(row).IsNone ? day.LinkAt.GetValueOrDefault(row) : null;

        /// <summary>
        /// The stations that a diversion or an empty run goes through, from the call where it begins.
        /// </summary>
        public string[] ViaOf(CallIndex start) =>
            [.. day.TrainOf(day.DepartureRow(start)).Calls.Skip(1).SkipLast(1).Select(call => call.Station)];

        /// <summary>The same in words, such as " by way of Dordrecht".</summary>
        public string ByWayOf(CallIndex start) => Pin.ByWayOf(day.ViaOf(start), day.Railway);

        /// <summary>The same for the diversion of the train that a row belongs to.</summary>
        public string ByWayOfDiversion(CallIndex row) =>
            day.ByWayOf(day.Railway.Timetable.FirstRow(day.DiversionOf(day.OwnTrain(row))));

        /// <summary>The timetabled stops that a diversion goes round.</summary>
        public IEnumerable<CallIndex> MissedStops(TrainIndex path)
        {
            var (from, to) = day.Railway.Timetable.ReplacedBy(path);
            return CallIndex.Range(from.Next, to - from - 1).Where(row => !day.Rows[row].Call.Passes);
        }

        /// <summary>The legs of the other portions that run this leg as one train with it.</summary>
        public IEnumerable<CallIndex> CoupledTo(CallIndex leg) =>
            day.Railway.Timetable.Formations.Of(leg).Where(other => day.RunTogether(leg, other));

        /// <summary>Whether a duty's step goes on with the train of the one before, or with a portion of it.</summary>
        public bool IsSameTrain(TimedStep before, TimedStep step) => !before.IsTaxi && !step.IsTaxi
            && day.PortionsOf(before.Leg).Any(coming => day.PortionsOf(step.Leg).Any(leg => day.Follows(coming, leg)));

        /// <summary>Whether the second leg is the next of the same train, on its own way or on a diversion.</summary>
        public bool Follows(CallIndex leg, CallIndex next) => day.OwnRow(leg.Next) == day.OwnRow(next);

        /// <summary>Whether somebody who comes by one leg and leaves by another has no train to change.</summary>
        public bool StaysWithUnit(CallIndex coming, CallIndex leaving) =>
            day.PortionsOf(coming)
                .Select(leg => day.LinkAt.GetValueOrDefault(leg.Next)?.DepartureRow ?? leg.Next)
                .Intersect(day.PortionsOf(leaving))
                .Any();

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
            day.Arrives(row) && !day.Rows[row].IsNewCall ? Math.Max(0, day.Arrival[row] - day.Rows[row].Arrival) : 0;

        public int LateOut(CallIndex row) =>
            day.Leaves(row) && !day.Rows[row].IsNewCall
                ? Math.Max(0, day.Departure[row] - day.Rows[row].Departure)
                : 0;

        /// <summary>
        /// Seconds by which an event is late. On the way of a diversion, which has no timetable, they count from a run
        /// that sets out on time and never stands. So a delay can be followed back through it.
        /// </summary>
        public int Late(int id) => day.TimeOf(id) == Day.NoTime || day.Rows[Events.RowOf(id)].IsEmptyRun
            ? 0
            : Math.Max(0, day.TimeOf(id) - day.Rows.Planned(id));

        /// <summary>
        /// Seconds that the leg loses on the open line, if that is more than the hold allowance; otherwise 0.
        /// </summary>
        public int StandsOnTheLine(CallIndex leg) =>
            day.Held(leg) is > 0 and var held ? held + day.Scenario.Policy.HoldAllowance : 0;

        /// <summary>
        /// How late the train would leave if nothing held it here: as it arrives, or as it was reported.
        /// </summary>
        public int LateAlready(CallIndex row) =>
            Math.Max(day.LateIn(day.ArrivalRow(row)), day.Conditions.EarliestDeparture(row) - day.Rows[row].Departure);

        /// <summary>When the train is both due and ready to leave. Only a wait beyond that is a hold.</summary>
        public int ReadyAt(CallIndex row)
        {
            int due = Math.Max(
                day.Conditions.EarliestDeparture(row), day.Conditions.HasLeft(row) ? 0 : day.Conditions.Now);
            if (day.LegInto(row) is { Exists: true } leg)
                return Math.Max(due, day.Arrival[leg.Next] + day.LeastStand(row));
            return day.TurnAt(row) is { } unit
                ? Math.Max(due, day.Arrival[unit.ArrivalRow] + day.Scenario.Policy.TurnTimeAt(day.StationOf(row)))
                : due;
        }

        /// <summary>The least seconds for which a train that runs through stands before it leaves the row.</summary>
        public int LeastStand(CallIndex row) => day.OtherHalf(row).IsNone
            ? day.LeastDwell(row)
            : Math.Max(day.LeastDwell(day.OwnRow(row)), day.Conditions.DwellOnNewWay(day.LegInto(row), row, row.Next));

        /// <summary>
        /// The legs that the train runs from a row until it ends or is cut short, over its diversion too.
        /// </summary>
        public IEnumerable<CallIndex> LegsFrom(CallIndex row)
        {
            for (var leg = day.DepartureRow(row); day.Leaves(leg); leg = day.DepartureRow(leg.Next))
                yield return leg;
        }

        /// <summary>Where the train that leaves a row ends, or is cut short.</summary>
        public CallIndex EndOfPiece(CallIndex row) =>
            day.LegsFrom(row).LastOrDefault(CallIndex.None) is { Exists: true } leg ? leg.Next : row;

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
            train = timetable.Original(train);
            return $"{(timetable.Trains[train].IsEmptyRun ? "Empty run" : "Train")} {day.Railway.NameOfTrain(train)}"
                + $"{(timetable.Trains[train].Line is { } line ? $", line {line}" : "")}, "
                + $"{day.NameAt(timetable.FirstRow(train))} to {day.NameAt(timetable.LastRow(train))}";
        }
    }
}
