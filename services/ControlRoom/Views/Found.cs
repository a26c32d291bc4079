using RailOps.ControlRoom.Live;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

internal enum FoundKind
{
    Station,
    Train,
}

internal sealed record Found(FoundKind Kind, string Id, string Text)
{
    private const int Most = 10;

    /// <summary>Whole names first, then those that begin so. Of trains, those nearest to now.</summary>
    public static Found[] In(Scene scene, string typed)
    {
        var (day, timetable, text) = (scene.Day, scene.Railway.Timetable, typed.Trim());
        var stations = scene.Railway.Stations.Select(station =>
            (Rank: Math.Min(Rank(station.Name), Rank(station.Id) is 0 ? 0 : 3), Far: -1, Found: new Found(
                FoundKind.Station, station.Id, station.Name)));
        var trains = from train in Enumerable.Range(0, timetable.Trains.Count)
                     let rank = Math.Min(Rank(timetable.Trains[train].Id), Rank(timetable.Trains[train].Line ?? "") is 0 ? 2 : 3)
                     where rank < 3
                     let far = Math.Abs(day.Rows[timetable.FirstRow(train)].Departure - scene.Now)
                     select (Rank: rank, Far: far, Found: new Found(FoundKind.Train, timetable.Trains[train].Id, day.Describe(train)));
        return text == "" ? [] : [.. stations.Where(one => one.Rank < 3).Concat(trains).OrderBy(one => (one.Rank, one.Far)).Take(Most)
            .Select(one => one.Found)];

        int Rank(string name) => name.IndexOf(text, StringComparison.OrdinalIgnoreCase) switch
        {
            0 => name.Length == text.Length ? 0 : 1,
            > 0 => 2,
            _ => 3,
        };
    }
}
