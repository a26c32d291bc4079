using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.StateTracker;

/// <summary>
/// Carries what people have said into the next operating day, and tells of all that has no place there.
/// </summary>
internal sealed class Changeover(OperatingDay before, OperatingDay after)
{
    private readonly Relocation _relocation = new(before.Railway, after.Railway);

    /// <summary>A sentence for each thing that could not be carried over.</summary>
    public List<string> Losses { get; } = [];

    public StationIds Stations => _relocation.Stations;

    private string Cause =>
        after.Date < before.Date ? "its service day has not come yet"
        : before.Timetable.Id != after.Timetable.Id ? "the new timetable has no place for it"
        : after.Date == before.Date && after.Key.OriginDate == before.Key.OriginDate ? "a feed has changed its train"
        : "its service day has ended";

    /// <summary>The disruption in the terms of the new day. One that has no place there stays as it is.</summary>
    public DisruptionState Carry(DisruptionState state)
    {
        var declared = state.Declaration;
        if (!declared.Fits(before))
            return state;
        string name = Words.Name(declared.ToModel(before)!, before.Railway);
        var moved = _relocation.Moved(declared);
        if (!moved.Fits(after))
        {
            if (state.Cleared is null)
                Losses.Add($"{name} is in no plan now, since {Cause}.");
            return state;
        }

        foreach (var run in declared.Blockade?.Trapped ?? [])
        {
            moved.Blockade.Trapped.Add(run);
            if (after.TryFind(run, out _) && moved.Fits(after))
                continue;
            moved.Blockade.Trapped.Remove(run);
            if (state.Cleared is null && before.TryFind(run, out TrainIndex train))
            {
                Losses.Add(
                    $"{name}: {before.Railway.NameOfTrain(train)} was marked as trapped, and is in no plan now,"
                        + $" since {Cause}.");
            }
        }

        moved.Blockade?.RunningOn.AddRange(declared.Blockade!.RunningOn.Where(run => after.TryFind(run, out _)));
        return new DisruptionState(state) { Declaration = moved };
    }

    /// <summary>Puts each pin in the terms of the new day, and removes those that have no place there.</summary>
    public void Carry(IList<StandingPin> pins)
    {
        int adoptedLost = 0;
        foreach (var standing in pins.ToList())
        {
            string? told = before.Read(standing)?.Describe(before.Railway);
            standing.Station = Stations[standing.Station];
            standing.ToStation = Stations[standing.ToStation];
            for (int index = 0; index < standing.Via.Count; index++)
                standing.Via[index] = Stations[standing.Via[index]];
            if (after.Read(standing) is { } pin && Fits(pin))
                continue;
            pins.Remove(standing);
            if (standing.Adopted)
                adoptedLost++;
            else
                Losses.Add($"The pin that {told} is gone, since {Cause}.");
        }

        if (adoptedLost > 0)
            Losses.Add($"The adopted plan has lost {Words.Count(adoptedLost, "pin")}, since {Cause}.");
    }

    /// <summary>
    /// The same for what has been said of duties, all of which ends with their service day. Everybody reads the losses,
    /// so they name no duty.
    /// </summary>
    public void CarryCrews(DeskState desk)
    {
        bool isSameDate = after.Date == before.Date;
        foreach (var legs in desk.DutyPins.Select(pin => pin.Legs))
        {
            legs.From = Stations[legs.From];
            legs.To = Stations[legs.To];
        }

        // An empty run that no plan uses any more leaves nothing to pin.
        desk.DutyPins.RemoveWhere(pin => !after.TryFind(pin.Legs.Train, out _)
            && before.Key.Paths.Any(path => path.Run.Equals(pin.Legs.Train)));
        int pins = desk.DutyPins.RemoveWhere(pin => !isSameDate || !Fits(pin));
        int absences = desk.Absences.RemoveWhere(absence => !isSameDate || !after.HasDuty(absence.Duty));
        if (pins > 0)
            Losses.Add($"The duties have lost {Words.Count(pins, "pin")}, since {Cause}.");
        if (absences > 0 && isSameDate)
            Losses.Add($"The new timetable has no duty for {Words.Count(absences, "report")} of an absence.");
    }

    /// <summary>The delay in the terms of the new day, or null.</summary>
    /// <param name="isToCome">Whether the train has yet to meet it, so that its loss matters.</param>
    public Delay? Carry(Delay delay, bool isToCome)
    {
        string station = Stations[delay.Station];
        if (after.IdOf(before.RunOf(delay.Train)) is { } id
            && after.Railway.Timetable.FindRow(id, station, EventKind.Departure).Exists)
        {
            return delay with { Train = id, Station = station };
        }

        string place = $"{before.Railway.NameOfTrain(delay.Train)} at {before.Railway.NameOf(delay.Station)}";
        if (isToCome)
            Losses.Add($"The delay of {Words.Duration(delay.Seconds)} for {place} is gone, since {Cause}.");
        return null;
    }

    /// <summary>What a feed has said of a train, with the new day's ids of its stations.</summary>
    public TrainUpdate Carry(TrainUpdate update)
    {
        var carried = update.Clone();
        foreach (var call in carried.Calls)
            call.Station = Stations[call.Station];
        return carried;
    }

    private bool Fits(DutyPin pin) => after.HasDuty(pin.Duty) && after.TryFind(pin.Legs.Train, out _)
        && after.Railway.FindStation(pin.Legs.From) is not null && after.Railway.FindStation(pin.Legs.To) is not null;

    private bool Fits(Pin pin)
    {
        try
        {
            pin.Validate(after.Railway, "");
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
