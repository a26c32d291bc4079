using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Finds the calls and platforms that users name, and says what is wrong if there is none.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RowLookup
{
    /// <summary>The row of a train's first, second or later arrival at, or departure from, a station.</summary>
    public static CallIndex RowOfVisit(
        this Railway railway, string train, string station, EventKind kind, int visit, string place)
    {
        ModelException.ThrowIfOutside(visit, 1, Limits.Calls, $"{place}.visit");
        var row = CallIndex.None;
        for (int passed = 0; passed < visit; passed++)
            row = railway.RowOf(train, station, kind, place, row.Next);
        return row;
    }

    /// <summary>
    /// The row of a train's first call at a station that has the given event, or an error that lists where it does
    /// call.
    /// </summary>
    public static CallIndex RowOf(
        this Railway railway, string train, string station, EventKind? having, string place,
        CallIndex fromRow = default)
    {
        var row = railway.Timetable.FindRow(train, station, having, fromRow);
        if (row.Exists)
            return row;
        var calls = railway.Trains[railway.Timetable.Find(train, place)].Calls;
        string verb = having switch
        {
            EventKind.Arrival => "arrive at",
            EventKind.Departure => "leave",
            _ => "call at",
        };
        throw new ModelException(
            place,
            $"train {railway.NameOfTrain(train)} does not {verb}"
                + $" {railway.NameOf(station)}{(fromRow > 0 ? " at that point" : "")}; "
            + $"it runs {string.Join(", ", calls.Select(call => railway.NameOf(call.Station)))}");
    }

    public static void RequirePlatform(this Station station, string id, string place)
    {
        if (!station.Platforms.Any(platform => platform.Id == id))
            throw new ModelException(place, $"{station.Name} has no platform '{id}'");
    }

    public static void RequireLine(this Railway railway, string line, string place)
    {
        if (!railway.Trains.Any(train => train.Line == line))
            throw new ModelException($"{place}.line", $"there is no line '{line}'");
    }
}
