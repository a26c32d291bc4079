using System.Text.Json;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Feeds.NetworkRail;

/// <summary>
/// Turns the steps of a train describer into arrivals and departures. Trains share descriptions, so place and time
/// decide.
/// </summary>
internal sealed class Describer(BerthMap map, Places places, Activations activations)
{
    private const int MostBerths = 1_000_000;

    private readonly Dictionary<(string Area, string Berth), (string Description, string From, long Time)> _cameFrom =
        [];

    /// <param name="type">CA, CB or CC.</param>
    public void Read(string type, JsonElement message, FeedBatchBuilder builder)
    {
        var area = BerthMap.Plain(message.Text("area_id"));
        var description = message.Text("descr");
        var from = BerthMap.Plain(message.Text("from"));
        var to = BerthMap.Plain(message.Text("to"));
        long time = message.Time("time") ?? throw new BadMessageException("a step has no time");
        if ((type != "CC" && from == "") || (type != "CB" && to == ""))
            throw new BadMessageException($"a {type} step does not name its berth");

        List<(BerthEvent Event, long Stepped)> events = [];
        Add(
            type == "CB" ? StepKind.ClearOut
                : type == "CC" ? StepKind.Interpose
                : StepKind.Step,
            type == "CC" ? "" : from,
            type == "CB" ? "" : to,
            time);
        if (type == "CA")
        {
            Add(StepKind.Step, from, "", time);
            Add(StepKind.Step, "", to, time);
        }

        if (map.HasTwoSteps && Remember(type, area, from, to, description, time) is var (before, then))
            Add(StepKind.TwoSteps, before, to, then);
        Report(events, description, builder);

        void Add(StepKind kind, string leaves, string enters, long firstStep)
        {
            foreach (var happens in map[area, kind, leaves, enters] ?? map["", kind, leaves, enters] ?? [])
                events.Add((happens, happens.AtFirstStep ? firstStep : time));
        }
    }

    private (string From, long Time)? Remember(
        string type, string area, string from, string to, string description, long time)
    {
        if (_cameFrom.Count > MostBerths)
            _cameFrom.Clear();
        bool known = _cameFrom.Remove((area, type == "CC" ? to : from), out var earlier)
            && earlier.Description == description;
        if (type == "CA")
            _cameFrom[(area, to)] = (description, from, time);
        return known && type == "CA" ? (earlier.From, earlier.Time) : null;
    }

    private void Report(List<(BerthEvent Event, long Stepped)> events, string description, FeedBatchBuilder builder)
    {
        var trainLookup = builder.TrainLookup;
        var matched = TrainIndex.None;
        var lost = (string?)null;
        foreach (var (happens, stepped) in events)
        {
            StationIndex[] stations = places.Stations(happens.Place, trainLookup);
            var trains = activations.Described(description, trainLookup);
            var row = stations is [] ? CallIndex.None : trainLookup.Nearest(trains, stations, stepped + happens.Offset);
            if (row.IsNone)
            {
                lost = stations is [var station, ..]
                    ? $"no train {Names.Quote(description)} is due at {trainLookup.Day.Railway.Stations[station].Name}"
                    : lost ?? $"there is no station {Names.Quote(happens.Place)}";
                continue;
            }

            int track = happens.Kind == EventKind.Departure ? happens.Track : 0;
            string platform = trainLookup.Platform(trainLookup.Day.Rows[row].Station, happens.Platform);
            builder.Report(
                Events.Of(row, happens.Kind), stepped + happens.Offset, platform, track, foreseen: happens.Offset > 0);
            matched = trainLookup.Day.Rows[row].Train;
        }

        if (matched.Exists)
            builder.Matched(matched);
        else if (lost is not null && description.Any(char.IsLetterOrDigit))
            builder.Unmatched(lost);
        else
            builder.Ignored();
    }
}
