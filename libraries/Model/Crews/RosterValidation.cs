namespace RailOps.Model;

/// <summary>Refuses duties and rules that do not fit their railway.</summary>
internal static class RosterValidation
{
    public static void Validate(CrewRules rules, Railway railway, IReadOnlyList<Duty> duties)
    {
        if (duties.Count > Limits.Duties)
            throw new ModelException("duties", $"there may be at most {Limits.Duties} duties");
        (string Key, int Seconds)[] times =
        [
            ("changeTime", rules.ChangeTime), ("longestDuty", rules.LongestDuty), ("mostOvertime", rules.MostOvertime),
            ("breakTime", rules.BreakTime), ("longestStretch", rules.LongestStretch), ("taxiWait", rules.TaxiWait),
        ];
        foreach (var (key, seconds) in times)
            ModelException.ThrowIfOutside(seconds, 0, Limits.Duration, $"rules.{key}");
        ModelException.ThrowIfOutside(rules.TaxiSpeed, 1, 1000, "rules.taxiSpeed");
        Validate(rules.Costs);
        RequireStations(rules.ReliefStations ?? [], railway, "rules.reliefStations");
        RequireStations(rules.BreakStations ?? [], railway, "rules.breakStations");
        foreach (var (index, knowledge) in rules.Knowledge.Index())
        {
            if (!duties.Any(knowledge.Concerns))
                throw new ModelException($"rules.knowledge[{index}]", "it concerns no duty");
            foreach (var (place, route) in (knowledge.Routes ?? []).Index())
                RequireRoute(route, railway, $"rules.knowledge[{index}].routes[{place}]");
        }
    }

    /// <summary>The duty's steps, once it is known that one person can make them in the time that it has.</summary>
    public static DutyStep[] StepsOf(Duty duty, Railway railway, string place)
    {
        railway.Network.Find(duty.From, $"{place}.from");
        railway.Network.Find(duty.To, $"{place}.to");
        railway.Network.Find(duty.Base, $"{place}.base");
        if (duty.End < duty.Start)
            throw new ModelException($"{place}.end", $"duty {duty.Id} ends at {duty.End}, before it starts");

        var finder = new DutySteps(railway.Timetable, _ => TrainIndex.None);
        string station = duty.From;
        int time = duty.Start.Seconds;
        foreach (var (index, part) in duty.Parts.Index())
        {
            string here = $"{place}.parts[{index}]";
            var (leaves, arrives) = TimesOf(part, finder, railway, here);
            if (part.From != station)
            {
                throw new ModelException(
                    here,
                    $"duty {duty.Id} is at {railway.NameOf(station)} by then, not at {railway.NameOf(part.From)}");
            }

            if (leaves < time)
            {
                string busy = index == 0 ? "starts only at" : "is on another journey until";
                throw new ModelException(
                    here,
                    $"this leaves at {new ServiceTime(leaves)}, but duty {duty.Id} {busy} {new ServiceTime(time)}");
            }

            station = part.To;
            time = arrives;
        }

        if (station != duty.To)
        {
            throw new ModelException(
                $"{place}.to", $"duty {duty.Id} ends at {railway.NameOf(station)}, not at {railway.NameOf(duty.To)}");
        }

        return time <= duty.End.Seconds
            ? finder.Of(duty.Parts).Steps
            : throw new ModelException(
                $"{place}.end", $"duty {duty.Id} ends at {duty.End}, but arrives only at {new ServiceTime(time)}");
    }

    private static (int Leaves, int Arrives) TimesOf(DutyPart part, DutySteps finder, Railway railway, string place)
    {
        railway.Network.Find(part.From, $"{place}.from");
        railway.Network.Find(part.To, $"{place}.to");
        if (part.Kind == DutyPartKind.Taxi)
        {
            int seconds = part.Seconds ?? throw new ModelException(place, "a planned taxi needs its length");
            ModelException.ThrowIfOutside(seconds, 0, Limits.Duration, $"{place}.seconds");
            return (part.Leaves.Seconds, part.Leaves.Seconds + seconds);
        }

        var train = railway.Timetable.Find(part.Train ?? "", $"{place}.train");
        if (railway.Trains[train].IsOptional)
            throw new ModelException($"{place}.train", $"{part.Train} is a path that runs only if a plan uses it");
        return finder.LegsOf(part.Legs) is [var first, ..] legs
            ? (railway.Timetable.Rows[first].Departure, railway.Timetable.Rows[legs[^1].Next].Arrival)
            : throw new ModelException(
                place,
                $"train {part.Train} does not run from {railway.NameOf(part.From)} to {railway.NameOf(part.To)}");
    }

    private static void Validate(CrewCosts costs)
    {
        ModelException.ThrowIfOutside(costs.ChangedDuty, 0, Limits.CostPerMeasure, "rules.costs.changedDuty");
        ModelException.ThrowIfOutside(costs.NewLeg, 0, Limits.CostPerMeasure, "rules.costs.newLeg");
        ModelException.ThrowIfOutside(costs.NewPart, 0, Limits.CostPerMeasure, "rules.costs.newPart");
        ModelException.ThrowIfOutside(costs.Taxi, 0, Limits.CostPerMeasure, "rules.costs.taxi");
        ModelException.ThrowIfOutside(costs.TaxiSecond, 0, Limits.CostPerSecond, "rules.costs.taxiSecond");
        ModelException.ThrowIfOutside(costs.Overtime, 0, Limits.CostPerSecond, "rules.costs.overtime");
    }

    private static void RequireStations(IReadOnlyList<string> stations, Railway railway, string place)
    {
        foreach (var (index, station) in stations.Index())
            railway.Network.Find(station, $"{place}[{index}]");
    }

    private static void RequireRoute(IReadOnlyList<string> route, Railway railway, string place)
    {
        RequireStations(route, railway, place);
        var network = railway.Network;
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            if (network.SectionBetween(network.Find(from, place), network.Find(to, place)).IsNone)
                throw new ModelException(place, $"no section joins {railway.NameOf(from)} and {railway.NameOf(to)}");
        }
    }
}
