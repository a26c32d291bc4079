using Google.Protobuf.WellKnownTypes;
using Microsoft.AspNetCore.Mvc;
using RailOps.Charts.Drawing;
using RailOps.ControlRoom.Inputs;
using RailOps.Model;
using RailOps.Reporting.Figures;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

/// <summary>
/// The period and size of a chart. By default it runs from half an hour before the plan's now to an hour and a half
/// after it, or along a train for as long as that runs. The size is in pixels.
/// </summary>
internal sealed record Frame(
    [FromQuery(Name = "start")] DateTimeOffset? Start,
    [FromQuery(Name = "end")] DateTimeOffset? End,
    [FromQuery(Name = "width")] int? Width,
    [FromQuery(Name = "height")] int? Height);

/// <summary>
/// The report's charts, for any corridor or station. Pages that ask for the same one share the drawing.
/// </summary>
internal sealed class SceneCharts(Scene scene)
{
    private const int MostStations = 100, LongestWindow = 24 * 3600;

    private readonly RecentCache<string, string> _drawn = new(32);

    /// <summary>A route as far as it can be drawn: up to where it comes to a station again.</summary>
    public static IEnumerable<string> Unrepeated(IEnumerable<string> route) =>
        route.TakeWhile(new HashSet<string>().Add).Take(MostStations).ToList();

    public Task<string> DiagramAsync(string[] via, string? train, Frame frame)
    {
        var corridor = train is null ? new Corridor(StationsThrough(via), WindowOf(frame), "") : Along(train, frame);
        return DrawAsync($"{string.Join(' ', corridor.Stations)} {corridor.Window} {frame}", () =>
            (CorridorFigure.Of(scene.Briefing, corridor) with { Width = WidthOf(frame), Height = frame.Height })
                .ToSvg());
    }

    public Task<string> PlatformsAsync(string typed, Frame frame)
    {
        var station = scene.Railway.Network.Find(scene.Operating.Naming.Station(typed, "station"), "station");
        var window = WindowOf(frame);
        return scene.Railway.Stations[station] is { Platforms.Count: 0, Name: var name }
            ? throw ProblemException.Missing($"the railway file lists no platforms at {name}")
            : DrawAsync(
                $"{station} {frame}", () =>
                    (new PlatformFigures(scene.Day).Draw(station, window) with { Width = WidthOf(frame) }).ToSvg());
    }

    public Task<string> BlockingAsync(string typed, Frame frame)
    {
        var station = scene.Railway.Network.Find(scene.Operating.Naming.Station(typed, "station"), "station");
        var window = WindowOf(frame);
        return BlockingFigures.Covers(scene.Railway, station)
            ? DrawAsync($"blocking {station} {frame}", () =>
                (new BlockingFigures(scene.Day).Draw(station, window) with { Width = WidthOf(frame) }).ToSvg())
            : throw ProblemException.Missing(
                $"the railway file gives no track sections at {scene.Railway.Stations[station].Name}");
    }

    public Task<string> DutiesAsync(Frame frame)
    {
        var window = WindowOf(frame);
        return DrawAsync(
            $"duties {frame}", () => (new DutyFigure(scene.Day).Draw(window) with { Width = WidthOf(frame) }).ToSvg());
    }

    /// <summary>The chart of the crews, and how many duties fit the filter, drawn or not.</summary>
    public async Task<(string Svg, int Duties)> CrewsAsync(DutyFilter filter, Frame frame)
    {
        var window = WindowOf(frame);
        var duties = filter.In(scene, window);
        var shown = duties.Take(filter.Rows).ToList();
        string drawn = await DrawAsync($"crews {filter} {frame}", () =>
            (new CrewFigure(scene.Day).Draw(shown, window) with { Width = WidthOf(frame) }).ToSvg());
        return (drawn, duties.Count);
    }

    private static double WidthOf(Frame frame) => frame.Width ?? Canvas.Width;

    private List<StationIndex> StationsThrough(string[] via)
    {
        string[] stops = [.. via.Take(MostStations + 1).Select(name => scene.Operating.Naming.Station(name, "via"))];
        var stations = stops is [var from, .. var between, var to]
            ? new Blockade(from, to, default, default) { Via = between }.Stations(scene.Railway.Network, "via")
            : [];
        return stations.Count is < 2 or > MostStations || stations.Distinct().Count() < stations.Count
            ? throw ProblemException.Invalid(
                "via", $"a corridor has from 2 to {MostStations} stations, and comes to none twice")
            : stations;
    }

    private Corridor Along(string typed, Frame frame)
    {
        var train = scene.FindTrain(typed, "train");
        var corridor = TrainCorridor.Of(scene.Day, train);
        var asked = WindowOf(frame);
        return frame is { Start: null, End: null } ? corridor : corridor with { Window = asked };
    }

    private Task<string> DrawAsync(string key, Func<Markup> draw) =>
        _drawn.GetAsync(key, () => Task.FromResult(draw().ToString()));

    private TimeWindow WindowOf(Frame frame)
    {
        ModelException.ThrowIfOutside(frame.Width ?? 400, 400, 4000, "width");
        ModelException.ThrowIfOutside(frame.Height ?? 100, 100, 4000, "height");
        int start = frame.Start is { } from
            ? scene.Operating.Seconds(from.ToTimestamp())
            : Math.Max(0, scene.Now - 1800);
        int end = frame.End is { } to ? scene.Operating.Seconds(to.ToTimestamp()) : start + 7200;
        return end > start && end - start <= LongestWindow
            ? new(start, end)
            : throw ProblemException.Invalid(
                "end", "it must be after the start, by at most a day, and on the day being planned");
    }
}
