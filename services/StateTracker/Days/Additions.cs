using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>Takes the trains that feeds add into the key of the day, which is all that the other services need to know them too.</summary>
internal sealed class Additions(OperatingDay day)
{
    private const int MostTrains = 2_000, MostCalls = 500, LongestId = 200;

    /// <summary>Null unless a train is new.</summary>
    public DayKey? Key { get; private set; }

    /// <summary>A train that the day already has is left as it is.</summary>
    public Refusal? Take(AddedTrain given)
    {
        var (added, known) = (given.Clone(), Key ?? day.Key);
        if (added.Train?.Id.Trim().Length is not (> 0 and <= LongestId))
            return Refusals.At("train", $"give it an id of up to {LongestId} characters");
        added.Train.ServiceDate = added.Train.ServiceDate == "" ? known.ServiceDate : added.Train.ServiceDate;
        if (day.TryFind(added.Train, out _) || known.Added.Any(other => other.Train.Equals(added.Train)))
            return null;
        if (added.Train.ServiceDate != known.ServiceDate && added.Train.ServiceDate != known.OriginDate)
            return Refusals.At("train", $"the service day is {known.ServiceDate}");
        if (known.Added.Count >= MostTrains || added.Calls.Count > MostCalls)
            return Refusals.At("", $"at most {MostTrains:#,0} trains can be added to a day, each with {MostCalls} calls");
        if (day.Railway.FindTrain(DayComposition.IdOf(added.Train, known)) is not null
            || added.Train.Id.EndsWith($"@{known.OriginDate}", StringComparison.Ordinal))
        {
            return Refusals.At("train", "another train has that id");
        }

        try
        {
            foreach (var (index, call) in added.Calls.Index())
                call.Station = day.Naming.Station(call.Station, $"calls[{index}].station");
            ExtraTrains.Build(added, day.Timetable.Railway, day.Origin);
        }
        catch (ModelException error)
        {
            return Refusals.At(error.Place.Replace("trains[0].", "", StringComparison.Ordinal), error.Cause);
        }

        (Key ??= day.Key.Clone()).Added.Add(added);
        return null;
    }
}
