using RailOps.Formats;
using RailOps.Importing.Timetables;

namespace RailOps.Importing.Corrections;

/// <summary>
/// Finds trips by id or by number. A number means every trip that has it, since many timetables give a train another id
/// on each date.
/// </summary>
internal sealed class TripNames(IReadOnlyList<Trip> trips, Warnings warnings)
{
    private readonly Names _names = new(
        "train", trips.Select(trip => trip.Id),
        trips.Where(trip => trip.Name != "").Select(trip => (trip.Name, trip.Id)));

    private readonly HashSet<string> _repeating =
        [.. trips.Where(trip => trip.Frequencies is not []).Select(trip => trip.Id)];

    /// <summary>Returns null if no trip on any date has that name.</summary>
    public NamedTrips? Find(string text, Func<string, InputException> error)
    {
        if (_names.FindAll(text) is [_, ..] ids)
            return new(text, ids, error);
        bool isOneRun = text.LastIndexOf('/') is > 0 and int slash && _repeating.Contains(text[..slash]);
        return isOneRun ? new(text, [text], error) : null;
    }

    /// <summary>The same, with a warning in place of null.</summary>
    public NamedTrips? FindOrWarn(Node node)
    {
        var found = Find(node.Text(), node.Error);
        if (found is null)
            warnings.Add(node.Error($"this is skipped, as {_names.Explain(node.Text())}"));
        return found;
    }
}
