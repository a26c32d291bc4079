namespace RailOps.Ras;

/// <summary>A solution's three penalties, in pounds, and what it breaks.</summary>
public sealed record Evaluation(JudgedDay Day, Rules Rules, double Skips, double Delay, double Frequency)
{
    public bool Valid => Day.Breaches is [];

    public double Cost => Math.Round(Skips + Delay + Frequency, 2);

    /// <summary>For each departure with passengers that is still to come, the seconds that it is early.</summary>
    public IEnumerable<int> Earliness =>
        from journey in Day.Journeys
        where journey.Course.CarriesPassengers
        from index in Enumerable.Range(0, journey.Visits.Length - 1)
        where journey.CallAt(index).Departed is null && journey.Stops(index)
        select journey.CallAt(index).Departure - journey.Visits[index].Departure;

    public int Overtakings => TrafficRules.Overtakings(Day).Count();
}

/// <summary>Judges and prices any solution. It shares no logic with the solver.</summary>
public static class Evaluator
{
    private const double PerMinuteLate = 125, PerMinuteOfGap = 150;
    private const int Punctual = 180, SecondsInDay = 86_400;

    public static Evaluation Evaluate(Incident incident, Solution solution, Rules rules)
    {
        var day = new JudgedDay(incident, solution);
        CourseRules.Check(day, rules);
        TrafficRules.Check(day, rules);
        SetRules.Check(day, rules);
        var served = day.Journeys.FindAll(journey => journey.Course.CarriesPassengers);
        var open = served.FindAll(journey => !journey.Course.IsOver);
        long cancellations = day.Cancelled.Where(course => course.CarriesPassengers && rules == Rules.Strict)
            .Sum(course => SkipPenalty(course, AsPlanned(course.Calls)));
        long late = open.Select(journey =>
            (long)journey.Visits[^1].Arrival - journey.Course.Calls[journey.Last].Arrival)
            .Where(delay => delay >= Punctual).Sum();
        return new(
            day,
            rules,
            cancellations + open.Sum(journey => SkipPenalty(journey.Course, Missed(journey))),
            PerMinuteLate * late / 60,
            PerMinuteOfGap * SecondsOfGaps(incident, served) / 60);
    }

    private static IEnumerable<(TimingPoint Node, int Time)> AsPlanned(Call[] calls) =>
        calls.Where(call => call.Stops).Select(call => (call.Node, call.Arrival));

    private static IEnumerable<(TimingPoint Node, int Time)> Missed(MatchedRun journey) =>
        Enumerable.Range(0, journey.Visits.Length)
            .Where(journey.Skips).Select(index => (journey.CallAt(index).Node, journey.Visits[index].Arrival))
            .Concat(journey.CutOff.SelectMany(AsPlanned));

    private static long SkipPenalty(Course course, IEnumerable<(TimingPoint Node, int Time)> missed) =>
        missed
            .Select(stop =>
                stop.Node.Values.Find(value =>
                    value.Direction == course.Direction && value.Band.Covers(stop.Time % SecondsInDay)).Band.Value)
            .Order()
            .Select(
                (value, rank) =>
                    value
                    * rank switch
                    {
                        0 => 35L,
                        1 => 15L,
                        _ => 1L,
                    })
            .Sum();

    private static long SecondsOfGaps(Incident incident, List<MatchedRun> served)
    {
        var arrivals =
            from journey in served
            from index in Enumerable.Range(0, journey.Visits.Length)
            where journey.Stops(index) && journey.CallAt(index).Node.Measured == journey.Course.Direction
            orderby journey.Visits[index].Arrival
            group journey.Visits[index].Arrival by journey.CallAt(index).Node;
        return arrivals.SelectMany(times => times.Zip(times.Skip(1)))
            .Sum(gap => Math.Max(0L, gap.Second - gap.First - Math.Max(Threshold(gap.First), Threshold(gap.Second))));

        int Threshold(int time) => incident.Frequency.Find(band => band.Covers(time)).Value;
    }
}
