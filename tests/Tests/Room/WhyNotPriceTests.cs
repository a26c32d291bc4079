namespace RailOps.Tests.Room;

public sealed class WhyNotPriceTests
{
    public static TheoryData<string, string> Pins => new()
    {
        { "turn", "214" },
        { "platform", "2" },
    };

    [Theory]
    [MemberData(nameof(Pins))]
    public async Task A_why_not_gives_what_the_decision_costs_once_it_is_pinned(string type, string value)
    {
        // The step that follows the pin searches as hard as the why-not.
        await using var room = await RoomRig.Start(settings: ["Room:TrialWork=200", "Control:WorkLimit=200"]);
        await room.Block("8:50");
        var before = await room.RunUntil("8:07");
        object pin = type == "turn"
            ? new { type, station = "kgm", from = "211", to = value }
            : new { type, station = "kgm", train = "211", platform = value };

        double said = (await room.Post("why-not", pin)).Body.Number("extraCost");
        double cost = (await room.Decide("pins", new { pin })).Summary.Cost - before.Summary.Cost;

        Assert.InRange(said, 1, double.MaxValue);
        Assert.Equal(cost, said, tolerance: Math.Max(500, cost / 10));
    }
}
