namespace RailOps.Tests.Live;

/// <summary>The same railway as a later timetable might spell it.</summary>
internal static class Renamed
{
    public static Railway Train(Railway railway, string old, string id)
    {
        var trains = railway.Trains.Select(train => train with
        {
            Id = train.Id == old ? id : train.Id,
            Next = train.Next == old ? id : train.Next,
        });
        return new(railway.Name, railway.Stations, railway.Sections, [.. trains]);
    }

    public static Railway Station(Railway railway, string old, string id, string name)
    {
        var stations = railway.Stations.Select(station => station with
        {
            Id = New(station.Id),
            Name = station.Id == old ? name : station.Name,
            Platforms =
            [
                .. station.Platforms.Select(platform =>
                    platform with { From = All(platform.From), To = All(platform.To) }),
            ],
        });
        var sections = railway.Sections.Select(section =>
            section with { From = New(section.From), To = New(section.To) });
        var trains = railway.Trains.Select(train =>
            train with { Calls = [.. train.Calls.Select(call => call with { Station = New(call.Station) })] });
        return new(railway.Name, [.. stations], [.. sections], [.. trains]);

        string New(string station) => station == old ? id : station;

        string[]? All(IReadOnlyList<string>? neighbours) => neighbours?.Select(New).ToArray();
    }
}
