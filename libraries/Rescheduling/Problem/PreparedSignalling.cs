using System.ComponentModel;
using RailOps.Model;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// Numbers the track sections of a railway as resources, and gives its detailed legs and stays their attached
/// activities.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PreparedSignalling
{
    /// <summary>
    /// A leg's attached activities: from its departure, in the last block before the home signal, and to its arrival.
    /// </summary>
    public const int Out = 0, Waiting = 1, In = 2;

    private readonly Dictionary<TrackPlace, int> _resources = [];
    private readonly Dictionary<StationRoute, int> _tags = new(ReferenceEqualityComparer.Instance);

    /// <param name="firstResource">The first number that is free.</param>
    public PreparedSignalling(Railway railway, int firstResource)
    {
        var places = railway.Stations.SelectMany((station, index) => station.Routes.Count == 0 ? [] : station.Routes
            .SelectMany(
                route => route.Sections, (_, section) => new TrackPlace(new StationIndex(index), -1, section.Id))
            .Concat(
                station.Platforms.Select(platform =>
                    new TrackPlace(new StationIndex(index), -1, platform.Id, IsPlatform: true))));
        foreach (var place in places.Concat(railway.Sections.SelectMany((line, index) =>
            line.Layout.SelectMany(
                track => track.Sections, (_, section) => new TrackPlace(StationIndex.None, index, section.Id)))))
        {
            _resources.TryAdd(place, firstResource + _resources.Count);
        }

        foreach (var (index, route) in railway.Stations.SelectMany(station => station.Routes.Index()))
            _tags[route] = index + 1;

        var rows = railway.Timetable.Rows;
        int[] counts = new int[2 * rows.Length];
        for (var row = CallIndex.First; row < rows.Length; row++)
        {
            counts[Ids.Stay(row)] = railway.Stations[rows[row].Station].Routes.Count > 0 ? 1 : 0;
            counts[Ids.Leg(row)] = railway.Network.Signalling.Covers(rows, row) ? In + 1 : 0;
        }

        int longestRoute = railway.Stations.SelectMany(station => station.Routes).Select(route => route.Sections.Count)
            .Append(1).Max();
        int longestLine = railway.Sections.SelectMany(line => line.Layout).Select(track => track.Sections.Count)
            .Append(0).Max();
        LongestLead = railway.Stations.SelectMany(station => station.Routes).Select(route => Slowest(route.Sections))
            .Append(0).Max() * 2
            + railway.Sections.SelectMany(line => line.Layout).Select(track => Slowest(track.Sections)).Append(0).Max();
        AttachedActivities = new AttachedActivities(counts, longestRoute + longestLine);
    }

    public AttachedActivities AttachedActivities { get; }

    /// <summary>
    /// No train reserves a section earlier than this before its next event, but for the reaction time.
    /// </summary>
    public int LongestLead { get; }

    public int ResourceCount => _resources.Count;

    /// <summary>A route's tag, which is one more than its place in its station's list.</summary>
    public int TagOf(StationRoute route) => _tags[route];

    public int ResourceOf(TrackPlace place) => _resources[place];

    private static int Slowest(IEnumerable<TrackSection> sections) =>
        sections.Sum(section => section.SecondsByCategory.Values.Append(section.Seconds).Max());
}
