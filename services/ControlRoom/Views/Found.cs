using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

internal enum FoundKind
{
    Station,
    Train,

    /// <summary>Only controllers find these.</summary>
    Duty,
}

internal sealed record Found(FoundKind Kind, string Id, string Text)
{
    private const int UsualMost = 10;

    /// <summary>
    /// The best matches first, and among equals stations before trains. Only if nothing matches is a station taken to
    /// be misspelt. A train never is, since a number with another digit is another train.
    /// </summary>
    public static Found[] In(Scene scene, string typed, int? most, Audience audience)
    {
        ModelException.ThrowIfOutside(most ?? 1, 1, int.MaxValue, "most");
        var query = new SearchQuery(typed);
        var found = Stations(scene.Railway, query).Concat(Trains(scene, query))
            .Concat(audience.SeesDuties ? Duties(scene, query) : [])
            .OrderBy(one => one.Match).Select(one => one.Found).ToList();
        return [.. (found.Count > 0 ? found : Misspelt(scene.Railway, query)).Take(most ?? UsualMost)];
    }

    private static Found Of(Station station) => new(FoundKind.Station, station.Id, station.Name);

    /// <summary>The largest come first.</summary>
    private static IEnumerable<(SearchMatch Match, Found Found)> Stations(Railway railway, SearchQuery query)
    {
        var bare = query.Without("station");
        return from station in railway.Stations
               let byId = query.Match(station.Id) == SearchMatch.Whole ? SearchMatch.Whole : SearchMatch.None
               let match = Best(query.Match(station.Name), bare.Match(station.Name), byId)
               where match != SearchMatch.None
               orderby station.Platforms.Count descending
               select (match, Of(station));
    }

    /// <summary>Finds trains. Those that run now come first, then those that are nearest to now.</summary>
    private static IEnumerable<(SearchMatch Match, Found Found)> Trains(Scene scene, SearchQuery query)
    {
        var timetable = scene.Railway.Timetable;
        var bare = query.Without("train", "line", "no", "nr");
        return from index in TrainIndex.Range(0, timetable.Trains.Count)
               where scene.Day.Shows(index)
               let train = timetable.Trains[index]
               let name = scene.Railway.NameOfTrain(index)
               let match = Best(query.Match(name), bare.Match(name), ById(train), ByLine(train, name), ByKind(train))
               where match != SearchMatch.None
               orderby SecondsFromRunning(index)
               select (match, new Found(FoundKind.Train, train.Id, scene.Day.Describe(index)));

        // An id that people do not read is full of digits, and a part of it would match any number.
        SearchMatch ById(Train train) =>
            bare.Match(train.Id) == SearchMatch.Whole ? SearchMatch.Whole : SearchMatch.None;

        // A line's trains come after those whose own number begins so.
        SearchMatch ByLine(Train train, string name) => train.Line is null ? SearchMatch.None
            : bare.Match($"{train.Line} {name}") == SearchMatch.Whole ? SearchMatch.Whole
            : bare.Match(train.Line) == SearchMatch.Whole ? SearchMatch.Words
            : SearchMatch.None;

        SearchMatch ByKind(Train train) =>
            train.IsEmptyRun && bare.Match("empty run") != SearchMatch.None ? SearchMatch.Words : SearchMatch.None;

        int SecondsFromRunning(TrainIndex train)
        {
            int starts = timetable.Rows[timetable.FirstRow(train)].Departure;
            var last = timetable.LastRow(train);
            int ends = Math.Max(timetable.Rows[last].Arrival, scene.Day.Arrival[scene.Day.ArrivalRow(last)]);
            return Math.Abs(Math.Clamp(scene.Now, starts, ends) - scene.Now);
        }
    }

    private static IEnumerable<(SearchMatch Match, Found Found)> Duties(Scene scene, SearchQuery query) =>
        from duty in scene.Day.Scenario.Crews?.Duties ?? []
        let match = DutyFilter.Match(query, duty)
        where match != SearchMatch.None
        let person = duty.Person is null ? "" : $", {duty.Person}"
        let text = $"Duty {duty.Id}{person}, {duty.Role} at {scene.Railway.NameOf(duty.Base)}"
        select (match, new Found(FoundKind.Duty, duty.Id, text));

    private static IEnumerable<Found> Misspelt(Railway railway, SearchQuery query) =>
        from station in railway.Stations
        let slips = query.Without("station").SlipsFrom(station.Name)
        where slips is not null
        orderby slips, station.Platforms.Count descending
        select Of(station);

    private static SearchMatch Best(params SearchMatch[] matches) => matches.Min();
}
