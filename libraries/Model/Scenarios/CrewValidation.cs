namespace RailOps.Model;

/// <summary>Refuses what a scenario says of crews, if it does not fit the duties and the railway.</summary>
internal static class CrewValidation
{
    public static void Validate(Scenario scenario, Railway railway)
    {
        // Without duties, nothing that is said of crews binds a plan.
        if (scenario.Crews is not { } roster)
            return;
        if (!Extends(railway, roster.Railway))
            throw new ModelException("crews", "the duties are for another timetable");
        foreach (var (index, absence) in scenario.CrewAbsences.Index())
            RequireDuty(absence.Duty, $"crewAbsences[{index}].duty");
        foreach (var (index, changed) in scenario.DutiesInForce.Index())
            RequireDuty(changed.Duty, $"dutiesInForce[{index}].duty");
        if (scenario.CrewPins.Count > Limits.Pins)
            throw new ModelException("crewPins", $"a scenario may have at most {Limits.Pins} pins of crews");
        foreach (var (index, (duty, legs, _)) in scenario.CrewPins.Index())
        {
            RequireDuty(duty, $"crewPins[{index}].duty");
            railway.Timetable.Find(legs.Train, $"crewPins[{index}].train");
            railway.Network.Find(legs.From, $"crewPins[{index}].from");
            railway.Network.Find(legs.To, $"crewPins[{index}].to");
        }

        void RequireDuty(string id, string place)
        {
            if (roster.FindDuty(id) is null)
                throw new ModelException(place, $"there is no duty '{id}'");
        }
    }

    // Paths and added trains come and go after the timetable's own, and no duty has them.
    private static bool Extends(Railway railway, Railway original)
    {
        var own = original.Trains.TakeWhile(train => !train.IsNewPath && !train.IsExtra && train.EarlierDate is null);
        return railway.Stations.Count == original.Stations.Count && own.Index().All(entry =>
            entry.Index < railway.Trains.Count && railway.Trains[entry.Index] is var train
            && train.Id == entry.Item.Id && train.Calls.Count == entry.Item.Calls.Count);
    }
}
