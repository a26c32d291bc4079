namespace RailOps.Formats;

/// <summary>Settles which services of <c>run_events.txt</c> run on the railway's day.</summary>
/// <param name="runs">By their service.</param>
/// <param name="isTrain">Whether a trip is a train of the day. It gives null for one that is a train on no day.</param>
internal sealed class ServiceChoice(
    string file, ILookup<string, TodsRun> runs, Func<RunEvent, bool?> isTrain, Warnings warnings)
{
    private const string Advice =
        $"give the dates in calendar_supplement.txt, or list the day's under 'services' in {CrewFiles.Rules}";

    private const string LeftOut = "a service is left out, as no calendar has it and its trips are not the day's";

    /// <summary>For each service, how many of its trips are trains that the day lacks.</summary>
    private readonly Dictionary<string, int> _missing = runs.ToDictionary(
        service => service.Key, service => service.Sum(run => run.Events.Values.Count(one => isTrain(one) == false)));

    /// <param name="byDate">Whether a service runs, or null if no file gives its dates.</param>
    /// <exception cref="InputException">Two services could be meant, and not both.</exception>
    public HashSet<string> Choose(Func<string, bool?> byDate)
    {
        List<string> all = [.. runs.Select(service => service.Key)];
        HashSet<string> chosen = [.. all.Where(service => byDate(service) == true)];
        var undated = all.FindAll(service => byDate(service) is null);
        if (all.Count == 1)
            return [.. chosen, .. undated];

        // The railway has the trains of one day, so the trips of a service show whether it is for that day.
        Dictionary<Work, string> worked = [];
        foreach (string service in chosen)
            Claim(service);
        foreach (string service in undated.OrderBy(Missing))
        {
            var work = WorkOf(service).ToList();
            string? rival = work.Select(worked.GetValueOrDefault).OfType<string>().FirstOrDefault();
            if (rival is not null && Missing(service) <= Missing(rival))
            {
                throw new InputException(
                    file,
                    LineOf(service),
                    $"the services {Names.Quote(rival)} and {Names.Quote(service)} both work trains of this day, and"
                        + $" no calendar says which is meant; {Advice}");
            }

            if (rival is null && work.Count > Missing(service))
                Claim(service);
            else
                warnings.Add(file, LineOf(service), LeftOut, service);
        }

        return [.. chosen, .. worked.Values];

        void Claim(string service)
        {
            foreach (var work in WorkOf(service))
                worked.TryAdd(work, service);
        }
    }

    private int Missing(string service) => _missing[service];

    private IEnumerable<Work> WorkOf(string service) => EventsOf(service).Where(one => isTrain(one) == true)
        .Select(one => new Work(one.Job, one.Type, one.Trip, one.From));

    private IEnumerable<RunEvent> EventsOf(string service) => runs[service].SelectMany(run => run.Events.Values);

    private int LineOf(string service) => EventsOf(service).First().Line;

    private sealed record Work(string Job, string Type, string Trip, string From);
}
