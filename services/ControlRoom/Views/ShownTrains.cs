using RailOps.Model;

namespace RailOps.ControlRoom.Views;

/// <summary>
/// Trains and calls as people know them. Inside RailOps a diversion is a train of its own, and a day has paths that no
/// plan uses. Here a diversion is a part of its train, and its calls are numbered on from the train's last.
/// </summary>
internal static class ShownTrains
{
    extension(Day day)
    {
        /// <summary>Whether people know of the train: it is in the timetable, or is an empty run of the plan.</summary>
        public bool Shows(TrainIndex train) => day.Railway.Trains[train] is var one
            && (!one.IsNewPath || (one.IsEmptyRun && day.PathsInUse.Contains(train)));

        public TrainIndex ShownTrainAt(CallIndex row) => day.Railway.Timetable.Original(day.Rows[row].Train);

        public string ShownIdAt(CallIndex row) => day.Railway.Trains[day.ShownTrainAt(row)].Id;

        public int ShownCallAt(CallIndex row)
        {
            var timetable = day.Railway.Timetable;
            var own = timetable.Original(row);
            int call = own - timetable.FirstRow(day.Rows[own].Train);
            return day.Rows[own].IsDiversion ? day.Railway.Trains[day.ShownTrainAt(row)].Calls.Count + call - 1 : call;
        }

        /// <summary>The row with a call's arrival. Where a train is back from a diversion, that is the path's.</summary>
        public CallIndex ArrivalRow(CallIndex row) =>
            day.RowMaking(day.Railway.Timetable.Original(row), EventKind.Arrival);

        /// <summary>The row with a call's departure. Where a diversion begins, that is the path's.</summary>
        public CallIndex DepartureRow(CallIndex row) =>
            day.RowMaking(day.Railway.Timetable.Original(row), EventKind.Departure);
    }
}
