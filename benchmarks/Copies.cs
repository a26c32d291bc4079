using RailOps.Model;

namespace RailOps.Benchmarks;

/// <summary>A railway ten times the size: unconnected copies, each with the same disruptions and delays.</summary>
internal static class Copies
{
    public const int Count = 10;

    public static Railway Of(Railway railway) =>
        new(railway.Name, Each(railway.Stations, Copy), Each(railway.Sections, Copy), Each(railway.Trains, Copy));

    public static Scenario Of(Scenario scenario) =>
        scenario with { Disruptions = Each(scenario.Disruptions, Copy), Delays = Each(scenario.Delays, Copy) };

    private static T[] Each<T>(IEnumerable<T> items, Func<T, string, T> copy) =>
        [.. Enumerable.Range(0, Count).SelectMany(number => items.Select(item => copy(item, $"/{number}")))];

    private static Station Copy(Station station, string mark) => station with
    {
        Id = station.Id + mark,
        Name = station.Name + mark,
        Platforms =
            [
                .. station.Platforms.Select(platform =>
                    platform with { From = Copy(platform.From, mark), To = Copy(platform.To, mark) }),
            ],
    };

    private static string[]? Copy(IReadOnlyList<string>? ids, string mark) => ids?.Select(id => id + mark).ToArray();

    private static Section Copy(Section section, string mark) =>
        section with { From = section.From + mark, To = section.To + mark };

    private static Train Copy(Train train, string mark) => train with
    {
        Id = train.Id + mark,
        Next = train.Next is null ? null : train.Next + mark,
        Calls = [.. train.Calls.Select(call => call with { Station = call.Station + mark })],
    };

    private static Disruption Copy(Disruption disruption, string mark) => disruption switch
    {
        LineDisruption line => line with { From = line.From + mark, To = line.To + mark, Via = Copy(line.Via, mark)! },
        StationClosure closure => closure with { Station = closure.Station + mark },
        _ => throw new ArgumentOutOfRangeException(nameof(disruption)),
    };

    private static Delay Copy(Delay delay, string mark) =>
        delay with { Train = delay.Train + mark, Station = delay.Station + mark };
}
