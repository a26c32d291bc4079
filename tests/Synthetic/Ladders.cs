using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Where a line meets a station: on which side, and in line with which platform its trains come and go.
/// </summary>
/// <param name="In">A place in the station's lanes, as is <paramref name="Out"/>.</param>
internal sealed record Approach(string Neighbour, char Side, int In, int Out);

/// <summary>
/// Invents track layouts. A station is parallel lanes with two ladders of points at each end, so a train that changes
/// lane has two routes.
/// </summary>
internal static class Ladders
{
    private const int Straight = 12, Crossing = 6;

    /// <param name="lanes">
    /// The platform on each, from one side of the station to the other; null for a track without one.
    /// </param>
    public static Station Detail(Station station, string?[] lanes, params Approach[] approaches) => station with
    {
        Routes =
        [
            .. from approach in approaches
               from platform in station.Platforms
               from inward in (bool[])[true, false]
               where (inward ? platform.From : platform.To)?.Contains(approach.Neighbour) != false
               let line = inward ? approach.In : approach.Out
               let lane = Array.IndexOf(lanes, platform.Id)
               from ladder in line == lane ? "a" : "ab"
               let sections = Inwards(approach.Side, line, lane, ladder)
               let ends = inward ? $"{approach.Neighbour}-{platform.Id}" : $"{platform.Id}-{approach.Neighbour}"
               select new StationRoute(
                   ladder == 'a' ? ends : $"{ends}/b", platform.Id, inward ? sections : [.. sections.Reverse()])
               {
                   From = inward ? approach.Neighbour : null,
                   To = inward ? null : approach.Neighbour,
               },
        ],
    };

    /// <summary>Each track in equal track sections.</summary>
    public static Section Detail(Section line, int sections, int seconds, int perBlock = 1) => line with
    {
        Layout =
        [
            .. Enumerable.Range(1, line.Tracks).Select(track => new LineTrack(track, [
                .. Enumerable.Range(0, sections).Select(index =>
                    new TrackSection($"{track}.{index + 1}", seconds)
                    {
                        Block = perBlock == 1 ? null : $"{(index / perBlock) + 1}",
                    })])),
        ],
    };

    // Ladder a is the outer one.
    private static TrackSection[] Inwards(char side, int from, int to, char ladder)
    {
        return [.. Across('a', from, ladder == 'a' ? to : from), .. Across('b', ladder == 'a' ? to : from, to)];

        IEnumerable<TrackSection> Across(char column, int first, int last) =>
            Enumerable.Range(0, Math.Abs(last - first) + 1).Select(step =>
                new TrackSection(
                    $"{side}{first + (step * Math.Sign(last - first)) + 1}{column}", step == 0 ? Straight : Crossing));
    }
}
