using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>
/// Changes the stops that a trip leaves out. The two of least worth set most of the price, so a dear stop is skipped
/// together with two cheap ones, and any more come cheaply.
/// </summary>
internal sealed class RunExpress(Timeline timeline) : IMove
{
    private const int Neighbours = 6;

    private readonly Rows _rows = timeline.Rows;

    /// <summary>The stops at which an incident may lengthen the dwell.</summary>
    public int[] Exposed { get; } =
    [
        .. from row in Enumerable.Range(0, timeline.Rows.Count)
           let call = timeline.Rows.CallAt(row)
           where timeline.Rows.MaySkip(row)
               && call.Node.LongDwells.Exists(window => call.Arrival - Terms.Early <= window.Until)
           orderby timeline.Rows.CourseAt(row).Direction, call.Node.Code, call.Arrival
           select row,
    ];

    public Rule RuleForRepair(SeededRandom random) => random.Next(2) == 0 ? Rule.FollowGuide : Rule.Cheapest;

    public bool Apply(Search search)
    {
        var random = search.Random;
        if (Exposed is not [] && random.Next(2) == 0)
        {
            // Half the time a neighbour does the opposite, so that the stop moves from one train to another.
            int place = random.Next(Exposed.Length);
            int other = Math.Clamp(place + random.Next(-Neighbours, Neighbours + 1), 0, Exposed.Length - 1);
            bool exchanges = random.Next(2) == 0 && timeline.Stops(Exposed[other]) != timeline.Stops(Exposed[place]);
            return Toggle(Exposed[place], random) && (!exchanges || Toggle(Exposed[other], random));
        }

        int cause = search.PickCause(id =>
            _rows.MaySkip(Of(id)) && (IsFined(_rows.TripOf(Of(id))) || random.Next(32) == 0));
        var fined = Enumerable.Range(0, _rows.Trips.Length).Where(IsFined).ToList();
        int trip = cause >= 0 && random.Next(2) == 0 ? _rows.TripOf(Of(cause))
            : fined is [] ? -1 : fined[random.Next(fined.Count)];
        if (trip < 0 || !timeline.IsCharged(trip) || Skippable(trip) is not [_, ..] stops)
            return false;
        int row = cause >= 0 && _rows.TripOf(Of(cause)) == trip ? Of(cause) : stops[random.Next(stops.Count)];
        if (!IsFined(trip) || random.Next(8) == 0)
            return Toggle(row, random);
        int partner = stops[random.Next(stops.Count)];
        bool moves = random.Next(2) == 0 && timeline.Stops(partner) != timeline.Stops(row);
        return Flip(row) && (!moves || Flip(partner));
    }

    /// <summary>
    /// Skips a stop with the companions that make that cheapest, or else has its trip stop everywhere again.
    /// </summary>
    public bool Toggle(int row, SeededRandom random)
    {
        int trip = _rows.TripOf(row);
        var stops = Skippable(trip);
        if (!timeline.Stops(row))
            return stops.TrueForAll(stop => timeline.Stops(stop) || Flip(stop));
        List<int> chosen = [row];
        var cutOff = Terms.CutOff(_rows.CourseAt(row), _rows.Trips[trip].First, _rows.Trips[trip].Last);
        List<int> worths = [.. cutOff, .. stops.Where(stop => stop == row || !timeline.Stops(stop)).Select(Worth)];
        var others = stops.Where(stop => stop != row && timeline.Stops(stop));
        chosen.AddRange(others.OrderBy(stop => Worth(stop) + random.NextDouble()).Take(2));
        int count = Enumerable.Range(1, chosen.Count)
            .MinBy(count => Terms.OfSkips(worths.Concat(chosen[1..count].Select(Worth))));
        return chosen[..(timeline.IsCharged(trip) ? count : 1)].TrueForAll(Flip);
    }

    private bool IsFined(int trip) => timeline.Graph.ActivityAt(_rows.Fine(trip)).Cost > 0;

    private bool Flip(int row) => timeline.SetStop(row, !timeline.Stops(row));

    private int Worth(int row) => Terms.Worth(_rows.CourseAt(row), _rows.CallAt(row), timeline.TimeOf(Arrival(row)));

    private List<int> Skippable(int trip) => [.. _rows.Between(trip).Where(_rows.MaySkip)];
}
