using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Converts disruptions and delays between messages and the model.</summary>
public static class Declarations
{
    /// <summary>
    /// Converts a declaration. The result is null if it does not say what is disrupted, or is of a train that the day
    /// does not have.
    /// </summary>
    public static Disruption? ToModel(
        this Declaration declared, OperatingDay day, ServiceTime start = default, ServiceTime end = default) =>
        declared.ToModel(day.IdOf, start, end);

    /// <summary>Converts a disruption to a declaration that has no id and no times.</summary>
    public static Declaration ToDeclaration(this Disruption disruption, OperatingDay day) => disruption switch
    {
        Blockade line => new()
        {
            Blockade = new()
            {
                From = line.From,
                To = line.To,
                Via = { line.Via },
                TracksLeft = line.TracksLeft,
                ClosedTrack = line.Track ?? 0,
                Trapped = { line.Trapped.Select(day.RunOf) },
            },
        },
        SpeedRestriction line =>
            new()
            {
                SpeedRestriction =
                    new() { From = line.From, To = line.To, Via = { line.Via }, ExtraSeconds = line.ExtraSeconds },
            },
        PlatformClosure closure =>
            new() { PlatformClosure = new() { Station = closure.Station, Platform = closure.Platform } },
        TrainFailure failure => new()
        {
            FailedTrain = new()
            {
                Train = day.RunOf(failure.Train),
                Station = failure.Station,
                OnTheLine = failure.OnTheLine,
                LeavesService = failure.LeavesService,
                Platform = (failure.Closure(day.Railway) as PlatformClosure)?.Platform ?? "",
                Track = (failure.Closure(day.Railway) as Blockade)?.Track ?? 0,
            },
        },
        _ => new() { StationClosure = new() { Station = ((StationClosure)disruption).Station } },
    };

    public static bool Fits(this Declaration declared, OperatingDay day) => Fits(declared.ToModel(day), day.Railway);

    /// <summary>Whether a timetable, on whatever date, has its places and its trains.</summary>
    public static bool Fits(this Declaration declared, Railway railway) =>
        Fits(declared.ToModel(run => run.Id, default, default), railway);

    /// <summary>
    /// A copy to change and declare again. It leaves out the marks and the findings, which the tracker then keeps as it
    /// has them: a colleague may have changed those since this was read.
    /// </summary>
    public static Declaration ToChange(this Declaration declared)
    {
        var change = new Declaration(declared) { Cause = "", CrewArrived = null };
        change.Blockade?.Trapped.Clear();
        change.Blockade?.RunningOn.Clear();
        return change;
    }

    /// <summary>
    /// Refuses a new declaration whose way is ambiguous. One that has been stored keeps the way that it had, even if
    /// there are others.
    /// </summary>
    /// <exception cref="ModelException">
    /// Its stations could mean more than one way, or a way that doubles back.
    /// </exception>
    public static void RequireOneWay(this Declaration declared, OperatingDay day) =>
        (declared.ToModel(day) as LineDisruption)?.RequireOneWay(day.Railway.Network, "");

    /// <summary>
    /// Every station of its stretch, in order. It is null for a disruption that is not of a line, or that does not fit.
    /// </summary>
    public static string? Way(this Declaration declared, OperatingDay day) =>
        declared.Fits(day) && declared.ToModel(day) is LineDisruption line
            ? Ways.Text(day.Railway.Network, line.Stations(day.Railway.Network))
            : null;

    /// <summary>
    /// Whether plans assume the end that a person gave. Once that has been overrun, they assume the forecast's.
    /// </summary>
    public static bool RestsOnEstimate(this DisruptionState state) =>
        state.Declaration.EstimatedEnd is { } estimate && (state.ExpectedEnd ?? estimate).Seconds == estimate.Seconds;

    /// <summary>The disruption as plans assume it. It must fit the day.</summary>
    /// <param name="openUntil">However soon it is expected to end, an open disruption lasts until then.</param>
    public static Disruption ToModel(this DisruptionState state, OperatingDay day, Timestamp openUntil)
    {
        int start = day.Seconds(state.Declaration.Start);
        var expected = state.ExpectedEnd ?? state.Declaration.EstimatedEnd ?? openUntil;
        int end = state.Cleared is { } cleared
            ? day.Seconds(cleared)
            : Math.Max(day.Seconds(expected), day.Seconds(openUntil));
        return state.Declaration.ToModel(day, new ServiceTime(start), new ServiceTime(Math.Max(start, end)))!;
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

    private static Disruption? ToModel(
        this Declaration declared, Func<TrainRun, string?> idOf, ServiceTime start, ServiceTime end) =>
            declared switch
            {
                { Blockade: { } line } => new Blockade(line.From, line.To, start, end)
                {
                    Via = line.Via,
                    KeepsItsWay = true,
                    TracksLeft = line.TracksLeft,
                    Track = line.ClosedTrack == 0 ? null : line.ClosedTrack,
                    Trapped = [.. line.Trapped.Select(idOf).OfType<string>()],
                },
                { SpeedRestriction: { } line } =>
                    new SpeedRestriction(line.From, line.To, start, end, line.ExtraSeconds)
                    {
                        Via = line.Via,
                        KeepsItsWay = true,
                    },
                { StationClosure: { } closed } => new StationClosure(closed.Station, start, end),
                { PlatformClosure: { } closed } => new PlatformClosure(closed.Station, closed.Platform, start, end),
                { FailedTrain: { Train: not null } failed } when idOf(failed.Train) is { } train =>
                    new TrainFailure(train, failed.Station, start, end)
                    {
                        OnTheLine = failed.OnTheLine,
                        LeavesService = failed.LeavesService,
                        Platform = failed.Platform == "" ? null : failed.Platform,
                        Track = failed.Track == 0 ? null : failed.Track,
                    },
                _ => null,
            };

    private static bool Fits(Disruption? disruption, Railway railway)
    {
        try
        {
            disruption?.Validate(railway, "disruption");
            return disruption is not null;
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
