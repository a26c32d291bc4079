using RailOps.Model;
using RailOps.Reporting;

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

        public int ShownCallAt(CallIndex row)
        {
            var own = day.OwnRow(row);
            int call = own - day.Railway.Timetable.FirstRow(day.Rows[own].Train);
            return day.Rows[own].IsDiversion ? day.Railway.Trains[day.OwnTrain(row)].Calls.Count + call - 1 : call;
        }
    }
}
