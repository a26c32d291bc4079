using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

/// <summary>
/// Takes the trains that feeds add into the key of the day, which is all that the other services need to know them too.
/// </summary>
internal sealed class Additions(OperatingDay day)
{
    private const int MostTrains = 2_000, MostCalls = 500, LongestId = 200;

    /// <summary>The key of the day with the additions. It is null unless a train is new or changed.</summary>
    public DayKey? Key { get; private set; }

    /// <summary>A train of the timetable is left as it is, and one that was added before is replaced.</summary>
    public Refusal? Take(AddedTrain given)
    {
        var added = given.Clone();
        var known = Key ?? day.Key;
        if (added.Train?.Id.Trim().Length is not (> 0 and <= LongestId))
            return Refusals.At("train", $"give it an id of up to {LongestId} characters");
        if (added.Train.ServiceDate == "")
            added.Train.ServiceDate = known.ServiceDate;
        var earlier = known.Added.FirstOrDefault(other => other.Train.Equals(added.Train));
        if (earlier is null && day.TryFind(added.Train, out _))
            return null;
        if (added.Name.Length > LongestId)
            return Refusals.At("name", $"it may have up to {LongestId} characters");
        if (added.Train.ServiceDate != known.ServiceDate && added.Train.ServiceDate != known.OriginDate)
            return Refusals.At("train", $"the service day is {known.ServiceDate}");
        if ((earlier is null && known.Added.Count >= MostTrains) || added.Calls.Count > MostCalls)
        {
            return Refusals.At(
                "", $"at most {MostTrains:#,0} trains can be added to a day, each with {MostCalls} calls");
        }

        if ((earlier is null && day.Railway.FindTrain(DayComposition.IdOf(added.Train, known)) is not null)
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

        if (added.Equals(earlier))
            return null;
        Key ??= day.Key.Clone();
        if (earlier is null)
            Key.Added.Add(added);
        else
            Key.Added[Key.Added.IndexOf(earlier)] = added;
        return null;
    }
}
