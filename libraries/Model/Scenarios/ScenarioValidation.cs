using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Refuses a scenario that does not fit its railway.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ScenarioValidation
{
    /// <exception cref="ModelException">It names what does not exist, or holds a value out of range.</exception>
    public static void Validate(this Scenario scenario, Railway railway)
    {
        if (scenario.Disruptions.Count > Limits.Disruptions)
            throw new ModelException("disruptions", $"a scenario may have at most {Limits.Disruptions} disruptions");
        for (int d = 0; d < scenario.Disruptions.Count; d++)
            scenario.Disruptions[d].Validate(railway, $"disruptions[{d}]");
        for (int d = 0; d < scenario.Delays.Count; d++)
            scenario.Delays[d].Validate(railway, $"delays[{d}]");
        for (int f = 0; f < scenario.Forecasts.Count; f++)
            scenario.Forecasts[f].Row(railway, $"forecasts[{f}]");
        foreach (var (index, loss) in scenario.TimeLost.Index())
        {
            loss.Row(railway, $"timeLost[{index}]");
            ModelException.ThrowIfOutside(loss.Seconds, 0, Limits.Duration, $"timeLost[{index}].seconds");
        }

        for (int d = 0; d < scenario.Committed.Count; d++)
        {
            if (scenario.Committed[d] is not (Cancellation or Turn or Shunt or UntrackedUnit or SkippedStop))
            {
                throw new ModelException(
                    $"committed[{d}]",
                    "only a cancellation, turn, shunt, skipped stop or untracked unit can be committed");
            }

            scenario.Committed[d].Validate(railway, $"committed[{d}]");
        }

        if (scenario.Pins.Count > Limits.Pins)
            throw new ModelException("pins", $"a scenario may have at most {Limits.Pins} pins");
        for (int p = 0; p < scenario.Pins.Count; p++)
            scenario.Pins[p].Validate(railway, $"pins[{p}]");
        CrewValidation.Validate(scenario, railway);
        Validate(scenario.Policy);
        Validate(scenario.Policy.SkippedStops, railway.Network, "policy.skippedStops", Limits.StopPrices);
        Validate(scenario.Policy.Frequency, railway.Network, "policy.frequency", Limits.FrequencyTargets);
    }

    public static void Validate(this Disruption disruption, Railway railway, string place)
    {
        var network = railway.Network;
        if (disruption.EstimatedEnd < disruption.Start)
        {
            throw new ModelException(
                $"{place}.estimatedEnd", $"{disruption.EstimatedEnd} is before the start at {disruption.Start}");
        }

        if (disruption.End < disruption.Start)
        {
            throw new ModelException(
                $"{place}.end",
                $"{disruption.End} is before the start at {disruption.Start}; for the night after,"
                    + $" write {disruption.End + 86_400}");
        }

        if (disruption is StationDisruption closure)
            network.Find(closure.Station, $"{place}.station");
        if (disruption is PlatformClosure closed)
            railway.FindStation(closed.Station)!.RequirePlatform(closed.Platform, $"{place}.platform");
        if (disruption is TrainFailure failure)
            Validate(failure, railway, place);
        if (disruption is SpeedRestriction restriction)
            ModelException.ThrowIfOutside(restriction.ExtraSeconds, 0, Limits.Duration, $"{place}.extraSeconds");
        if (disruption is LineDisruption line)
        {
            line.Stations(network, place);
            if (line.From == line.To)
            {
                throw new ModelException(
                    $"{place}.to", "a stretch needs two different stations; to close one, use a stationClosure");
            }

            if (!line.KeepsItsWay)
                line.RequireOneWay(network, place);
        }

        if (disruption is Blockade blockade)
            Validate(blockade, railway, place);
    }

    public static void Validate(this Delay delay, Railway railway, string place)
    {
        railway.RowOf(delay.Train, delay.Station, EventKind.Departure, place);
        ModelException.ThrowIfOutside(delay.Seconds, 0, Limits.Duration, $"{place}.seconds");
    }

    private static void Validate(Blockade blockade, Railway railway, string place)
    {
        ModelException.ThrowIfOutside(blockade.TracksLeft, 0, Limits.TracksPerSection, $"{place}.tracksLeft");
        var stretch = blockade.Sections(railway.Network);
        if (blockade.Track is { } track)
        {
            ModelException.ThrowIfOutside(
                track, 1, stretch.Min(section => railway.Sections[section].Tracks), $"{place}.track");
        }

        if (blockade is { Track: not null, TracksLeft: > 0 })
        {
            throw new ModelException(
                $"{place}.track", "give the track that is closed or the number that are left, not both");
        }

        foreach (var (index, id) in blockade.Trapped.Index())
        {
            var train = railway.Timetable.Find(id, $"{place}.trapped[{index}]");
            var rows = railway.Timetable.Rows[railway.Timetable.RangeOf(train)];
            if (!rows.Any(row => stretch.Contains(row.Section)))
            {
                throw new ModelException(
                    $"{place}.trapped[{index}]", $"train {railway.NameOfTrain(train)} does not run on this stretch");
            }
        }
    }

    private static void Validate(TrainFailure failure, Railway railway, string place)
    {
        var row = railway.Timetable.Rows[failure.Row(railway, place)];
        if (failure.OnTheLine ? failure.Platform is not null : failure.Track is not null)
        {
            throw new ModelException(
                place, "a train that has failed on the line holds a track, and one at a station a platform");
        }

        if (failure.Track is { } track)
            ModelException.ThrowIfOutside(track, 1, railway.Sections[row.Section].Tracks, $"{place}.track");
        if (failure.Platform is { } platform)
            railway.Stations[row.Station].RequirePlatform(platform, $"{place}.platform");
    }

    private static void Validate(Policy policy)
    {
        (string Name, int Seconds)[] durations =
        [
            ("headway", policy.Headway), ("opposingGap", policy.OpposingGap), ("platformGap", policy.PlatformGap),
            ("turnTime", policy.TurnTime), ("shuntTime", policy.ShuntTime), ("minDwell", policy.MinDwell),
            ("holdAllowance", policy.HoldAllowance), ("reactionTime", policy.ReactionTime),
            ("setupTime", policy.SetupTime),
            ("clearingTime", policy.ClearingTime), ("delayAllowance", policy.DelayAllowance),
            ("standingAllowance", policy.StandingAllowance),
        ];
        foreach (var (name, seconds) in durations)
            ModelException.ThrowIfOutside(seconds, 0, Limits.Duration, $"policy.{name}");
        ModelException.ThrowIfOutside(policy.RunningSlackPercent, 0, 100, "policy.runningSlackPercent");

        ModelException.ThrowIfOutside(policy.WrongDepot, 0, Limits.CostPerMeasure, "policy.wrongDepot");
        ModelException.ThrowIfOutside(policy.UnservedMinute, 0, Limits.CostPerSecond, "policy.unservedMinute");
        Validate(policy.Costs, "policy.costs");
        foreach (var (category, costs) in policy.CostsByCategory)
            Validate(costs, $"policy.costsByCategory.{category}");
    }

    private static void Validate(Costs costs, string place)
    {
        ModelException.ThrowIfOutside(costs.ArrivalDelay, 0, Limits.CostPerSecond, $"{place}.arrivalDelay");
        ModelException.ThrowIfOutside(costs.DepartureDelay, 0, Limits.CostPerSecond, $"{place}.departureDelay");
        ModelException.ThrowIfOutside(costs.OpenLineHold, 0, Limits.CostPerSecond, $"{place}.openLineHold");
        ModelException.ThrowIfOutside(costs.LongDelay, 0, Limits.CostPerSecond, $"{place}.longDelay");
        ModelException.ThrowIfOutside(costs.Standing, 0, Limits.CostPerSecond, $"{place}.standing");
        ModelException.ThrowIfOutside(costs.WastedLeg, 0, Limits.CostPerMeasure, $"{place}.wastedLeg");
        ModelException.ThrowIfOutside(costs.CancelledLeg, 0, Limits.CostPerMeasure, $"{place}.cancelledLeg");
        ModelException.ThrowIfOutside(costs.Turn, 0, Limits.CostPerMeasure, $"{place}.turn");
        ModelException.ThrowIfOutside(costs.Shunt, 0, Limits.CostPerMeasure, $"{place}.shunt");
        ModelException.ThrowIfOutside(costs.PlatformChange, 0, Limits.CostPerMeasure, $"{place}.platformChange");
        ModelException.ThrowIfOutside(costs.SkippedStop ?? 0, 0, Limits.CostPerMeasure, $"{place}.skippedStop");
        ModelException.ThrowIfOutside(costs.DestinationDelay, 0, Limits.CostPerSecond, $"{place}.destinationDelay");
        ModelException.ThrowIfOutside(costs.DestinationThreshold, 0, Limits.Duration, $"{place}.destinationThreshold");
        ModelException.ThrowIfOutside(costs.EmptyLeg, 0, Limits.CostPerMeasure, $"{place}.emptyLeg");
        ModelException.ThrowIfOutside(costs.EmptyRun ?? 0, 0, Limits.CostPerMeasure, $"{place}.emptyRun");
        ModelException.ThrowIfOutside(costs.Diversion ?? 0, 0, Limits.CostPerMeasure, $"{place}.diversion");
        ModelException.ThrowIfOutside(costs.MissedStop, 0, Limits.CostPerMeasure, $"{place}.missedStop");
        ModelException.ThrowIfOutside(costs.AddedStop, 0, Limits.CostPerMeasure, $"{place}.addedStop");
        ModelException.ThrowIfOutside(costs.AloneLeg, 0, Limits.CostPerMeasure, $"{place}.aloneLeg");
        ModelException.ThrowIfOutside(costs.Uncoupling, 0, Limits.CostPerMeasure, $"{place}.uncoupling");
    }

    private static void Validate(IReadOnlyList<StationTerm> terms, Network network, string list, int most)
    {
        if (terms.Count > most)
            throw new ModelException(list, FormattableString.Invariant($"there may be at most {most:#,0}"));
        foreach (var (index, term) in terms.Index())
        {
            string place = $"{list}[{index}]";
            var station = network.Find(term.Station, $"{place}.station");
            if (term.From is { } from && network.SectionBetween(network.Find(from, $"{place}.from"), station).IsNone)
                throw new ModelException($"{place}.from", $"it is no neighbour of {network.Stations[station].Name}");
            if (term.End <= term.Start)
                throw new ModelException($"{place}.end", "it must be after the start");
            ModelException.ThrowIfOutside(
                term.Cost, 0, term is StopPrice ? Limits.CostPerMeasure : Limits.CostPerSecond, $"{place}.cost");
            if (term is FrequencyTarget target)
                ModelException.ThrowIfOutside(target.Gap, 1, Limits.Duration, $"{place}.gap");
        }
    }
}
