using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Tells which of a day's disruptions, present or ended, is in a train's way.</summary>
public sealed class Obstacles(Day day, IEnumerable<Disruption> ended)
{
    /// <summary>A train that is due this long before a disruption begins may still be caught by it.</summary>
    private const int Shortly = 900;

    /// <summary>
    /// A train that is this late is cut for its delay, and not for a restriction that it could have passed.
    /// </summary>
    private const int VeryLate = 1800;

    /// <summary>
    /// A disruption that ends early leaves behind the cuts that were final by then, up to about this far ahead.
    /// </summary>
    private const int SecondsAfterClosure = 3600;

    private readonly List<DisruptedPlace> _places =
        [.. day.Scenario.Disruptions.Concat(ended).Select(disruption => new DisruptedPlace(disruption, day.Railway))];

    public string Until(DisruptedPlace place) => $"{place.Name} until {day.Clock.Minute(place.End)}";

    /// <summary>The disruptions, at any time, of the leg that an event begins or ends.</summary>
    public IEnumerable<DisruptedPlace> At(int id) =>
        _places.Where(place => place.Sections.Contains(day.Rows[Events.LegOf(id)].Section));

    /// <summary>The one that an event waits for, when all that is known is that it waits for one until then.</summary>
    public DisruptedPlace? EndingNear(int id, int time) =>
        At(id).Concat(_places.Where(place => Stops(place, id))).MinBy(place => Math.Abs(place.End - time));

    /// <summary>Whether the train itself has failed or is trapped, so that the event cannot happen.</summary>
    public bool Stops(DisruptedPlace place, int id) => place.Disruption switch
    {
        TrainFailure failure => Standstill.Of(new Scenario(default) { Disruptions = [failure] }, day.Railway, null)
            .Exists(standstill => Events.Of(standstill.Row, standstill.Event) == id),
        Blockade blockade => blockade.Trapped.Contains(day.IdAt(Events.RowOf(id))) && At(id).Contains(place),
        _ => false,
    };

    /// <summary>The disruptions that keep an event from happening while they last.</summary>
    public IEnumerable<DisruptedPlace> Barring(int id) =>
        _places.Where(place => Stops(place, id))
            .Union(At(id).Where(place => Events.IsDeparture(id) && Shuts(place, Events.RowOf(id))));

    /// <summary>
    /// The one that some of these legs would meet if the train ran on about as late as it is, or null.
    /// </summary>
    public DisruptedPlace? Over(CallIndex from, CallIndex to) =>
        _places.Where(place => place.Closed || day.LateAlready(from) < VeryLate)
            .OrderByDescending(place => place.Closed)
            .FirstOrDefault(place => LegInto(place, from, to).Exists);

    /// <summary>The first of these legs that would meet it, or none.</summary>
    /// <param name="linger">For how many seconds after its end it still counts.</param>
    public CallIndex LegInto(DisruptedPlace place, CallIndex from, CallIndex to, int linger = 0) =>
        CallIndex.Range(from, to - from).FirstOrDefault(
            leg => place.Sections.Contains(day.Rows[leg].Section)
                && day.Rows[leg].Departure + day.LateAlready(from) is var leaves
                && leaves < place.End + linger && leaves + Shortly >= place.Start,
            CallIndex.None);

    /// <summary>
    /// The one for which a train is cut or diverted somewhere, or null. For the path of a diversion it is the one that
    /// this goes round. For an empty run it is that of the train whose unit it takes away, or that it brings one for.
    /// </summary>
    public DisruptedPlace? Cutting(TrainIndex train)
    {
        var cuts = day.Railway.Trains[train] switch
        {
            { IsEmptyRun: true } => [.. TrainsLinkedTo(train).SelectMany(StretchesLostBy)],
            { IsNewPath: true } => [day.Railway.Timetable.ReplacedBy(train)],
            _ => StretchesLostBy(train),
        };
        return cuts.Select(cut => Over(cut.From, cut.To)).FirstOrDefault(place => place is not null)
            ?? _places.Find(place =>
                place.Closed && cuts.Exists(cut => LegInto(place, cut.From, cut.To, SecondsAfterClosure).Exists));
    }

    /// <summary>
    /// A closure ahead of the row that ends so shortly before the train gets there that its cuts still count; or null.
    /// </summary>
    public DisruptedPlace? Lingering(CallIndex row) =>
        _places.Find(place =>
            place.Closed
            && LegInto(place, row, day.Railway.Timetable.LastRow(day.Rows[row].Train), SecondsAfterClosure).Exists);

    private IEnumerable<TrainIndex> TrainsLinkedTo(TrainIndex run) =>
        from row in day.Railway.Timetable.CallsOf(run)
        let link = day.TurnAt(row)
        where link is not null
        select day.OwnTrain(link.ArrivalRow == row ? link.DepartureRow : link.ArrivalRow);

    private List<(CallIndex From, CallIndex To)> StretchesLostBy(TrainIndex train)
    {
        var timetable = day.Railway.Timetable;
        var stretches = timetable.CallsOf(train).Where(day.IsCancelled).Select(day.CutAround).Distinct().ToList();
        if (day.DiversionOf(train) is { Exists: true } path)
            stretches.Add(timetable.ReplacedBy(path));
        return stretches;
    }

    // A train that has arrived at a closed station may leave it.
    private bool Shuts(DisruptedPlace place, CallIndex leg) =>
        place.Closed && !(place.IsStation && place.Stations[0] == day.Rows[leg].Station && day.Arrives(leg));
}
