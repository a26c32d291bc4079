using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Between disruptions and delays as messages have them and as the model does.</summary>
internal static class Declarations
{
    /// <summary>Null if it does not say what is disrupted.</summary>
    public static Disruption? ToModel(this Declaration declared, ServiceTime start, ServiceTime end) => declared switch
    {
        { Blockade: { } line } => new Blockade(line.From, line.To, start, end) { Via = line.Via, TracksLeft = line.TracksLeft },
        { SpeedRestriction: { } line } => new SpeedRestriction(line.From, line.To, start, end, line.ExtraSeconds) { Via = line.Via },
        { StationClosure: { } closed } => new StationClosure(closed.Station, start, end),
        _ => null,
    };

    /// <summary>With no id and no times.</summary>
    public static Declaration ToDeclaration(this Disruption disruption) => disruption switch
    {
        Blockade line => new() { Blockade = new() { From = line.From, To = line.To, Via = { line.Via }, TracksLeft = line.TracksLeft } },
        SpeedRestriction line =>
            new() { SpeedRestriction = new() { From = line.From, To = line.To, Via = { line.Via }, ExtraSeconds = line.ExtraSeconds } },
        _ => new() { StationClosure = new() { Station = ((StationClosure)disruption).Station } },
    };

    /// <summary>Whether the railway has its stations, and a line between them.</summary>
    public static bool Fits(this Declaration declared, Railway railway)
    {
        try
        {
            declared.ToModel(default, default)!.Validate(railway.Network, "disruption");
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    public static Delay ToModel(this DelayReport delay, string train) =>
        new((DelayKind)(delay.Kind - 1), train, delay.Station, delay.Seconds);

    public static DelayReport ToReport(this Delay delay, OperatingDay day) => new()
    {
        Kind = (DelayReport.Types.Kind)(delay.Kind + 1),
        Train = day.RunOf(delay.Train),
        Station = delay.Station,
        Seconds = delay.Seconds,
    };
}
