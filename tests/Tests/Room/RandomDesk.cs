using System.Text.Json;
using RailOps.Contracts;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>
/// Draws writes as controllers might make them on the sample railway: some sound, some too late, and some already made.
/// </summary>
internal sealed class RandomDesk(Random random)
{
    private static readonly string[] Stations = ["kgm", "fer", "ash", "mar"];

    private static readonly string[] Trains =
    [
        .. Solver.Sample.Trains.Where(train => train.Line == "IC1" && train.Calls[0].Departure < ServiceTime.At(8, 45))
            .Select(train => train.Id),
    ];

    public (string Path, object Body) Next(JsonElement status, PlanSummary plan)
    {
        string id = Any(status.Each("disruptions", "id"), "none");
        string train = Any(Trains);
        string station = Any(Stations);
        string[] actions = [Any([.. plan.Actions.Take(12).Select(action => action.Id)], "none")];
        string[] inside = [.. plan.Disruptions.SelectMany(state => state.Inside).Select(one => one.Train.Id), train];
        return random.Next(16) switch
        {
            0 or 1 => ("disruptions", new { disruption = Disruption(train, station) }),
            2 => ("disruptions/end", new { id, until = Until() }),
            3 => ("disruptions/findings", new { id, cause = Any(["cows", "wires"]) }),
            4 => ("disruptions/clear", new { id }),
            5 => ("disruptions/trains", new { id, train = Any(inside), trapped = random.Next(3) == 0 }),
            6 or 7 =>
                ("delays", new
                {
                    train,
                    station,
                    minutes = 6 * random.Next(3),
                    type = Any(["lateDeparture", "longerRun"]),
                }),
            8 or 9 => ("pins", new { pin = Pin(train, station) }),
            10 => ("pins/remove", new { pins = new[] { Any(status.Each("pins", "id"), "none") } }),
            11 => random.Next(2) == 0
                ? ("mode", new { approval = random.Next(2) == 0 })
                : ("notes", new { note = $"note {random.Next(2)}" }),
            _ => ("actions", new
            {
                actions,
                state = Any(["done", "done", "done", "acknowledged", "open", "approved", "refused"]),
            }),
        };
    }

    private string Any(string[] items, string otherwise = "") =>
        items is [] ? otherwise : items[random.Next(items.Length)];

    private string Until() => Any(["8:25", "8:45", "30 min"]);

    private object Disruption(string train, string station) => random.Next(4) switch
    {
        0 => new { type = "blockade", from = "mar", to = "ash", until = Until() },
        1 => new { type = "trackClosure", from = "kgm", to = "ash", track = 1, until = Until() },
        2 => new { type = "platformClosure", station, platform = "1", until = Until(), cause = "ice" },
        _ => new { type = "failedTrain", train, station, until = Until() },
    };

    private object Pin(string train, string station) => random.Next(5) switch
    {
        0 => new { type = "keepRunning", train },
        1 => new { type = "noTurn", station, train },
        2 => new { type = "platform", station, train, platform = "3", forbidden = random.Next(2) == 0 },
        3 => new { type = "order", station, first = train, second = Any(Trains) },
        _ => new { type = "connection", station, from = train, to = Any(Trains) },
    };
}
