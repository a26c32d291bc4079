using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>Plans duties for any railway under the default rules, the same for the same seed.</summary>
internal static class GeneratedDuties
{
    public const string Conductor = "conductor";

    private const int DutiesPerStandBy = 20;
    private const int StandByLength = 8 * 3600;

    /// <param name="withConductors">Whether the long-distance trains have a conductor as well as a driver.</param>
    public static Roster For(Railway railway, int seed = 0, bool withConductors = false)
    {
        var random = RandomDraws.Seeded(seed);
        var trains = TrainIndex.Range(0, railway.Trains.Count)
            .Where(train => railway.Trains[train] is { IsUnfitted: false, EarlierDate: null }).ToList();
        var bases = new CrewBases(railway, trains);
        var duties = DutiesOf(Duty.Driver, trains);
        if (withConductors)
            duties.AddRange(DutiesOf(Conductor, LongDistance(railway, trains)));
        return new Roster(railway, duties);

        List<Duty> DutiesOf(string role, List<TrainIndex> worked)
        {
            var trips = Trip.AllOf(railway.Timetable, worked, bases);
            var layout = new DutyLayout(railway, bases, new PassengerRides(railway.Timetable, trains, trips));
            var working = new DutyAnnealing(trips, layout, random).Run().Select(layout.DutyOf)
                .OrderBy(duty => duty.Base, StringComparer.Ordinal).ThenBy(duty => duty.Start).ToList();
            string letter = role == Duty.Driver ? "" : "C";
            return [.. Numbered(working, role, letter), .. Numbered(StandBys(working), role, $"{letter}S")];
        }
    }

    // These are the trains of the category that runs longest between two stops.
    private static List<TrainIndex> LongDistance(Railway railway, List<TrainIndex> trains)
    {
        var categories = trains.GroupBy(train => railway.Trains[train].Category);
        return categories.MaxBy(category => category.Average(SecondsPerStop))?.ToList() ?? [];

        double SecondsPerStop(TrainIndex train)
        {
            var calls = railway.Trains[train].Calls;
            int seconds = calls[^1].Arrival!.Value - calls[0].Departure!.Value;
            return (double)seconds / Math.Max(1, calls.Skip(1).Count(call => !call.Passes));
        }
    }

    // The duties are in order of base and time, so an even sample of them puts stand-bys where and when the work is.
    private static IEnumerable<Duty> StandBys(List<Duty> working) =>
        from alike in working.Chunk(DutiesPerStandBy)
        let model = alike[alike.Length / 2]
        let start = ServiceTime.At(model.Start.Seconds / 3600, 0)
        select new Duty("", model.Base, start, model.Base, start + StandByLength, []);

    private static IEnumerable<Duty> Numbered(IEnumerable<Duty> duties, string role, string letters) =>
        duties.GroupBy(duty => duty.Base).SelectMany(ofBase => ofBase.Select((duty, index) =>
            duty with { Id = $"{duty.Base}-{letters}{index + 1}", Role = role }));
}
