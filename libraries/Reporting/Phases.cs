using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>When a line runs over a closed place again, in one direction.</summary>
/// <param name="Cancelled">How many of its trains lost their run over the place.</param>
/// <param name="Train">The first to run after the reopening; null if none does that day.</param>
internal sealed record Resumption(string? Line, string From, string To, int Cancelled, string? Train, int? Time)
{
    /// <summary>How many of its trains went round the place.</summary>
    public int Diverted { get; init; }
}

/// <summary>
/// The three phases of a closure, after Ghaemi (2018, section 4.3.5): the change to a reduced timetable, that
/// timetable, and the recovery. They run from each of these times to the next.
/// </summary>
internal sealed record Phases(int Start, int Settled, int Recovering, int Recovered, IReadOnlyList<Resumption> Lines)
{
    /// <summary>The longest interval between a line's trains that still counts as a regular service.</summary>
    private const int Cycle = 3600;

    /// <summary>The phases of a closure, or null unless the place is closed to trains that were to use it.</summary>
    public static Phases? Of(DisruptedPlace place, Day day)
    {
        var services = place.Passages.Where(passage => !day.Rows[passage.From].IsOptional)
            .GroupBy(passage => new Service(
                day.TrainOf(passage.From).Line, day.Rows[passage.From].Station, day.Rows[passage.To].Station))
            .Where(service => service.Any(passage => place.IsDuring(day.Rows[passage.From].Departure)))
            .ToList();
        if (!place.Closed || services.Count == 0)
            return null;

        var turnOf = day.UnplannedTurns().ToDictionary(link => day.OwnRow(link.ArrivalRow));
        int settled = place.Start;
        int recovering = int.MaxValue;
        int recovered = place.End;
        List<Resumption> lines = [];
        foreach (var service in services)
        {
            var cuts = CutsOf(service, place, day);

            // A unit that stands until the reopening is no part of the reduced timetable.
            var firstTurn = cuts.Select(cut => turnOf.GetValueOrDefault(cut.From))
                .FirstOrDefault(link => link is not null && day.Departure[link.DepartureRow] < place.End);
            if (firstTurn is not null && day.Arrival[firstTurn.ArrivalRow] < place.Start + Cycle)
                settled = Math.Max(settled, day.Departure[firstTurn.DepartureRow]);

            var first = service.Where(passage => Runs(passage, day) && day.Departure[passage.From] >= place.End)
                .MinBy(passage => day.Departure[passage.From]);
            int? time = first is null ? null : day.Departure[first.From];
            var line = service.Key.Line;
            var from = day.Railway.Stations[service.Key.From];
            var to = day.Railway.Stations[service.Key.To];
            lines.Add(new(line, from.Name, to.Name, cuts.Count, first is null ? null : day.NumberAt(first.From), time)
            {
                Diverted = service.Count(passage =>
                    IsAbout(place, passage, day) && LegsOf(passage).Any(day.IsReplaced)),
            });
            if (time < place.End + Cycle)
            {
                var between = Widen(first!, cuts.LastOrDefault(), day);

                // A train that has set out early and waits at the closure begins the recovery no sooner than one that
                // runs straight there.
                int approach = day.Rows[first!.From].Departure - day.Rows[between.From].Departure;
                recovering = Math.Min(recovering, Math.Max(day.Departure[between.From], time.Value - approach));
                recovered = Math.Max(recovered, day.Arrival[between.To]);
            }
        }

        recovering = Math.Max(place.Start, recovering == int.MaxValue ? place.End : recovering);
        lines = [.. lines.OrderBy(line => line.Time ?? int.MaxValue)];
        return new(place.Start, Math.Min(settled, recovering), recovering, recovered, lines);
    }

    private static IEnumerable<CallIndex> LegsOf(Passage passage) =>
        CallIndex.Range(passage.From, passage.To - passage.From);

    private static bool Runs(Passage passage, Day day) => LegsOf(passage).All(day.Leaves);

    private static bool IsAbout(DisruptedPlace place, Passage passage, Day day) =>
        day.Rows[passage.From].Departure is var due && due > place.Start - Cycle && due < place.End + Cycle;

    /// <summary>The cancelled parts of the service's trains that take in the place, earliest first.</summary>
    private static List<Passage> CutsOf(IEnumerable<Passage> service, DisruptedPlace place, Day day) =>
    [
        .. service
            .Where(passage => IsAbout(place, passage, day) && LegsOf(passage).Any(day.IsCancelled))
            .OrderBy(passage => day.Rows[passage.From].Departure)
            .Select(passage =>
            {
                var (from, to) = day.CutAround(LegsOf(passage).First(day.IsCancelled));
                return new Passage(from, to);
            }),
    ];

    /// <summary>
    /// Stretches a passage back and on to the stations where its line was turning, if the train runs through them.
    /// </summary>
    private static Passage Widen(Passage passage, Passage? cut, Day day)
    {
        if (cut is null)
            return passage;
        for (var row = passage.From; day.Arrives(row); row--)
        {
            if (day.Rows[row.Previous].Station == day.Rows[cut.From].Station)
                passage = passage with { From = row.Previous };
        }

        for (var row = passage.To; day.Leaves(row); row++)
        {
            if (day.Rows[row.Next].Station == day.Rows[cut.To].Station)
                return passage with { To = row.Next };
        }

        return passage;
    }

    private sealed record Service(string? Line, StationIndex From, StationIndex To);
}
