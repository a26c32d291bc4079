using RailOps.ControlRoom.Live;

namespace RailOps.ControlRoom.Views;

/// <param name="Towards">For each call, the station where the plan ends that run.</param>
internal sealed record StationView(string Id, string Name, CallView[] Calls, string[] Towards)
{
    private const int Most = 40;

    public static StationView Of(Scene scene, string typed)
    {
        var (day, id) = (scene.Day, scene.Operating.Naming.Station(typed, "id"));
        int station = scene.Railway.Network.Find(id, "id");
        int[] rows = [.. Enumerable.Range(0, day.Rows.Length)
            .Where(row => day.Rows[row].Station == station && !day.IsUnused(row) && Time(row) >= scene.Now).OrderBy(Time).Take(Most)];
        return new(
            id, scene.Railway.NameOf(id), Array.ConvertAll(rows, row => CallView.Of(scene, row)),
            Array.ConvertAll(rows, End));

        string End(int row) => day.Leaves(row) ? End(row + 1) : day.Arrives(row)
            ? day.StationOf(row).Id
            : day.TrainOf(row).Calls[^1].Station;

        int Time(int row) =>
            Math.Max(Math.Max(day.Arrival[row], day.Departure[row]), Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure));
    }
}
