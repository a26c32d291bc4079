using System.ComponentModel;

namespace RailOps.Model;

/// <summary>The operating rules, in seconds, and what each measure costs.</summary>
public sealed record Policy
{
    /// <summary>The least seconds between following trains on one track, at both ends of the section.</summary>
    public int Headway { get; init; } = 180;

    /// <summary>The least seconds from one train's arrival until an opposing train enters the same track.</summary>
    public int OpposingGap { get; init; } = 60;

    /// <summary>The least seconds from one unit leaving a platform until the next comes.</summary>
    public int PlatformGap { get; init; } = 180;

    /// <summary>The least seconds for a turn, at a station that has no time of its own.</summary>
    public int TurnTime { get; init; } = 300;

    /// <summary>How long a unit holds its platform on its way to or from a yard.</summary>
    public int ShuntTime { get; init; } = 300;

    /// <summary>A stop may be shortened to this, if it was planned longer.</summary>
    public int MinDwell { get; init; } = 60;

    /// <summary>The share of a leg's planned time that a late train can win back.</summary>
    public double RunningSlackPercent { get; init; } = 5;

    /// <summary>How much longer than planned a leg may take before it counts as held on the open line.</summary>
    public int HoldAllowance { get; init; } = 300;

    /// <summary>How late a train may be made before it pays <see cref="Costs.LongDelay"/>.</summary>
    public int DelayAllowance { get; init; } = 1800;

    /// <summary>
    /// How long a stabled or turning unit may hold its platform before it pays <see cref="Costs.Standing"/>.
    /// </summary>
    public int StandingAllowance { get; init; } = 3600;

    /// <summary>
    /// Where the railway is in detail: for a driver to see a signal and react, before a block is approached.
    /// </summary>
    public int ReactionTime { get; init; } = 10;

    /// <summary>There: to release a track section and set it up for the next train.</summary>
    public int SetupTime { get; init; } = 2;

    /// <summary>There: for the rest of a train to clear a track section.</summary>
    public int ClearingTime { get; init; } = 3;

    public Costs Costs { get; init; } = new();

    /// <summary>
    /// The cost of each unit that ends the day at a station beyond those of its stock that the timetable leaves there.
    /// </summary>
    public double WrongDepot { get; init; }

    /// <summary>
    /// The cost of each minute for which a station goes without any train. With it, the solver adds stops by itself.
    /// </summary>
    public double UnservedMinute { get; init; }

    /// <summary>Replaces <see cref="Costs"/> for the trains of a category.</summary>
    public IReadOnlyDictionary<string, Costs> CostsByCategory { get; init; } = new Dictionary<string, Costs>();

    /// <summary>Where a stop may be skipped at a price of its own. The first that fits a call counts.</summary>
    public IReadOnlyList<StopPrice> SkippedStops { get; init; } = [];

    public IReadOnlyList<FrequencyTarget> Frequency { get; init; } = [];

    /// <summary>
    /// Prices by row, in place of the costs and those by category. They steer a search, and are in no file.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Costs[]? CostsByCall { get; init; }

    /// <summary>
    /// The policy to use when nobody has given one. With a main line's gaps, a metro would never catch up with any
    /// delay.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Policy UsualFor(Railway railway) =>
        railway.Trains.Count > 0 && railway.Trains.All(train => train.IsOptional || train.Category == "metro")
            ? new()
            {
                Headway = 120,
                PlatformGap = Math.Min(60, DefaultFor(railway).PlatformGap),
                TurnTime = 180,
            }
            : DefaultFor(railway);

    /// <summary>What holds where a scenario says nothing.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Policy DefaultFor(Railway railway) =>
        railway.PlatformGap is { } gap ? new() { PlatformGap = gap } : new();

    internal Costs CostsAt(Timetable timetable, CallIndex row) =>
        timetable.Original(row) is var call && call < CostsByCall?.Length
            ? CostsByCall[call]
            : CostsOf(timetable.Trains[timetable.Rows[row].Train]);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public int TurnTimeAt(Station station) => station.TurnTime ?? TurnTime;

    /// <summary>An empty run pays nothing for being late, elsewhere or left out.</summary>
    public Costs CostsOf(Train train)
    {
        var costs = train.Category is { } category ? CostsByCategory.GetValueOrDefault(category, Costs) : Costs;
        return train.IsEmptyRun
            ? costs with
            {
                ArrivalDelay = 0,
                DepartureDelay = 0,
                DestinationDelay = 0,
                LongDelay = 0,
                CancelledLeg = 0,
                WastedLeg = 0,
                PlatformChange = 0,
            }
            : costs;
    }
}

public sealed record Costs
{
    /// <summary>The price of a second late, at every stop and wherever a cut train ends.</summary>
    public double ArrivalDelay { get; init; } = 1;

    /// <summary>The price of leaving a second late, at every stop.</summary>
    public double DepartureDelay { get; init; }

    public double CancelledLeg { get; init; } = 3600;

    /// <summary>The price of an unplanned turn. The arriving train pays it.</summary>
    public double Turn { get; init; }

    public double Shunt { get; init; } = 7200;

    /// <summary>The price of a call at another platform. A turn that suits neither train pays it twice.</summary>
    public double PlatformChange { get; init; } = 60;

    /// <summary>The price of a skipped stop. Null forbids skipping.</summary>
    public double? SkippedStop { get; init; }

    /// <summary>The price of each second that a leg takes beyond its time and the hold allowance.</summary>
    public double OpenLineHold { get; init; } = 10;

    /// <summary>
    /// The price of each second by which an arrival, passing or not, is later than the delay allowance. A train's own
    /// delay does not count, and the last train of the evening over a section pays nothing.
    /// </summary>
    public double LongDelay { get; init; } = 4;

    /// <summary>
    /// The price of each second beyond the standing allowance that a stabled unit, or one in an unplanned turn, holds
    /// its platform. The arriving train pays it, up to the station's last timetabled event.
    /// </summary>
    public double Standing { get; init; } = 1;

    /// <summary>
    /// Where a cut train ends at a station that it was to pass, per leg since its last stop. Where it starts at one,
    /// per leg to its next.
    /// </summary>
    public double WastedLeg { get; init; } = 3600;

    /// <summary>
    /// The price of a second late where a train ends or is cut short, if it is at least <see
    /// cref="DestinationThreshold"/> late.
    /// </summary>
    public double DestinationDelay { get; init; }

    /// <summary>
    /// The seconds of delay from which the whole delay at the destination costs, and not just the excess.
    /// </summary>
    public int DestinationThreshold { get; init; } = 180;

    /// <summary>The price of a leg of an empty run.</summary>
    public double EmptyLeg { get; init; } = 600;

    /// <summary>The price of an empty run that is not on a path of the railway. Null forbids those.</summary>
    public double? EmptyRun { get; init; } = 1800;

    /// <summary>The price of a diversion. Null forbids them.</summary>
    public double? Diversion { get; init; } = 1800;

    /// <summary>The price of a timetabled stop that a diversion goes round.</summary>
    public double MissedStop { get; init; } = 3600;

    /// <summary>The price of a stop at a station that the train was to pass.</summary>
    public double AddedStop { get; init; } = 300;

    /// <summary>The price of a leg that a portion runs as a train of its own, where it was to be coupled.</summary>
    public double AloneLeg { get; init; } = 1800;

    /// <summary>
    /// The price of parting or joining two portions at a station through which they were to run as one.
    /// </summary>
    public double Uncoupling { get; init; } = 14_400;
}
