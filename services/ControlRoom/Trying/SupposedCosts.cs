using RailOps.Model;

namespace RailOps.ControlRoom.Trying;

/// <summary>Prices for a what-if. Each that is given replaces the policy's, for trains of every category.</summary>
internal sealed record SupposedCosts(
    double? ArrivalDelay = null, double? CancelledLeg = null, double? Turn = null, double? Shunt = null,
    double? PlatformChange = null, double? OpenLineHold = null, double? LongDelay = null, double? Standing = null,
    double? WastedLeg = null, double? Diversion = null, double? MissedStop = null, double? EmptyRun = null,
    double? AddedStop = null, double? AloneLeg = null, double? Uncoupling = null, double? UnservedMinute = null)
{
    public static Scenario Repriced(Scenario scenario, Func<Costs, Costs> change) => scenario with
    {
        Policy = scenario.Policy with
        {
            Costs = change(scenario.Policy.Costs),
            CostsByCategory =
                scenario.Policy.CostsByCategory.ToDictionary(entry => entry.Key, entry => change(entry.Value)),
        },
    };

    public Scenario Over(Scenario scenario)
    {
        var policy = scenario.Policy with { UnservedMinute = UnservedMinute ?? scenario.Policy.UnservedMinute };
        return Repriced(scenario with { Policy = policy }, Over);
    }

    private Costs Over(Costs costs) => costs with
    {
        ArrivalDelay = ArrivalDelay ?? costs.ArrivalDelay,
        CancelledLeg = CancelledLeg ?? costs.CancelledLeg,
        Turn = Turn ?? costs.Turn,
        Shunt = Shunt ?? costs.Shunt,
        PlatformChange = PlatformChange ?? costs.PlatformChange,
        OpenLineHold = OpenLineHold ?? costs.OpenLineHold,
        LongDelay = LongDelay ?? costs.LongDelay,
        Standing = Standing ?? costs.Standing,
        WastedLeg = WastedLeg ?? costs.WastedLeg,
        Diversion = Diversion ?? costs.Diversion,
        MissedStop = MissedStop ?? costs.MissedStop,
        EmptyRun = EmptyRun ?? costs.EmptyRun,
        AddedStop = AddedStop ?? costs.AddedStop,
        AloneLeg = AloneLeg ?? costs.AloneLeg,
        Uncoupling = Uncoupling ?? costs.Uncoupling,
    };
}
