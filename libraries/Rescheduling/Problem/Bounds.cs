using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Works out what a scenario makes past, and the earliest times and least durations of the rest.</summary>
internal static class Bounds
{
    public static CallFacts[] Of(PreparedRailway railway, Scenario scenario, Func<int, Costs> costsOf)
    {
        var facts = new CallFacts[railway.Rows.Length];
        for (int row = 0; row < facts.Length; row++)
            facts[row] = Undisturbed(railway, scenario, row, costsOf(row).SkippedStop is not null);

        foreach (var cut in scenario.Committed.OfType<Cancellation>())
        {
            foreach (int row in cut.Legs(railway.Railway))
                facts[row].MustCancel = true;
        }

        foreach (var stop in scenario.Committed.OfType<SkippedStop>())
        {
            int row = railway.Timetable.FindRow(stop.Train, stop.Station);
            facts[row].MaySkip = railway.Rows[row] is { IsFirst: false, IsLast: false, Call.Passes: false };
        }

        int[] firstFreed = ApplyDelays(railway, scenario, facts);
        ApplyForecasts(railway, scenario, facts);
        var record = Record.Of(scenario, railway.Railway);
        foreach (var standstill in Standstill.Of(scenario, railway.Railway, record))
            ApplyStandstill(railway, standstill, facts, firstFreed);
        if (record is not null)
            ApplyRecord(railway, record, facts);
        else
            AssumePunctualPast(railway, scenario.Now.Seconds, firstFreed, facts);
        return facts;
    }

    private static CallFacts Undisturbed(PreparedRailway railway, Scenario scenario, int index, bool skippable)
    {
        ref readonly var row = ref railway.Rows[index];
        int run = row.IsLast ? 0 : railway.PlannedRun(index);
        bool through = !row.IsFirst && !row.IsLast;

        // Where a train reverses, its driver has to change ends.
        bool reverses = through && railway.Rows[index - 1].Station == railway.Rows[index + 1].Station;
        int dwell = reverses ? Math.Max(scenario.Policy.MinDwell, scenario.Policy.TurnTime) : scenario.Policy.MinDwell;
        return new CallFacts
        {
            ArrivalPlatforms = railway.Calls[index].Reachable,
            DeparturePlatforms = railway.Calls[index].Leavable,
            EarliestArrival = row.IsFirst ? 0 : Math.Max(row.Arrival, scenario.Now.Seconds),
            EarliestDeparture = row.IsLast ? 0 : Math.Max(row.Departure, scenario.Now.Seconds),
            MinRun = Math.Min(
                run, row.Call.MinRun ?? run - (int)Math.Floor(run * scenario.Policy.RunningSlackPercent / 100)),
            MinDwell = through ? Math.Min(row.Departure - row.Arrival, dwell) : 0,
            Tracks = ~0,
            Required = Link.None,
            MaySkip = skippable && through && !row.Call.Passes && !reverses,
        };
    }

    /// <summary>Returns each train's first event that a delay frees from the past, counting two events a row.</summary>
    private static int[] ApplyDelays(PreparedRailway railway, Scenario scenario, CallFacts[] facts)
    {
        int[] firstFreed = new int[railway.Railway.Trains.Count];
        Array.Fill(firstFreed, int.MaxValue);
        Array.ForEach(railway.EmptyRuns, train => firstFreed[train] = 0);
        foreach (var delay in scenario.Delays)
        {
            int index = railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
            ref readonly var row = ref railway.Rows[index];
            ref var call = ref facts[index];
            if (delay.Kind == DelayKind.LongerRun)
            {
                call.MinRun = Math.Max(call.MinRun, railway.PlannedRun(index) + delay.Seconds);
            }
            else if (delay.Kind == DelayKind.LongerDwell && !row.IsFirst)
            {
                call.MinDwell = Math.Max(call.MinDwell, row.Departure - row.Arrival + delay.Seconds);
                call.MaySkip = false;
            }
            else
            {
                call.EarliestDeparture = Math.Max(call.EarliestDeparture, row.Departure + delay.Seconds);
            }

            Free(railway, (2 * index) + (delay.Kind == DelayKind.LongerRun ? 2 : 1), firstFreed);
        }

        return firstFreed;
    }

    private static void ApplyForecasts(PreparedRailway railway, Scenario scenario, CallFacts[] facts)
    {
        var times = scenario.Forecasts.GroupBy(forecast => (Row: forecast.Row(railway.Railway), forecast.Kind))
            .ToDictionary(alike => alike.Key, alike => alike.Max(forecast => forecast.Time.Seconds));
        foreach (var ((row, kind), time) in times)
        {
            ref int earliest = ref kind == EventKind.Arrival
                ? ref facts[row].EarliestArrival
                : ref facts[row].EarliestDeparture;
            earliest = Math.Max(earliest, time);
            if (kind == EventKind.Departure && time > 0
                && times.GetValueOrDefault((row + 1, EventKind.Arrival)) - time is var run
                && run > railway.PlannedRun(row))
            {
                facts[row].MinRun = Math.Max(facts[row].MinRun, run);
            }
        }
    }

    private static void ApplyStandstill(
        PreparedRailway railway, Standstill standstill, CallFacts[] facts, int[] firstFreed)
    {
        bool arrival = standstill.Event == EventKind.Arrival;
        ref var call = ref facts[standstill.Row];
        ref int earliest = ref arrival ? ref call.EarliestArrival : ref call.EarliestDeparture;

        // A train that has yet to get its unit may be given another.
        if (standstill.Unit < 0 || standstill.Unit == standstill.Row)
            earliest = Math.Max(earliest, standstill.Until);
        if (standstill.Unit >= 0)
            facts[standstill.Unit].StandsUntil = Math.Max(facts[standstill.Unit].StandsUntil, standstill.Until);
        Free(railway, (2 * standstill.Row) + (arrival ? 0 : 1), firstFreed);
    }

    private static void Free(PreparedRailway railway, int id, int[] firstFreed)
    {
        int own = railway.Rows[id / 2].Train;
        firstFreed[own] = Math.Min(firstFreed[own], id);
        for (int train = railway.Timetable.Next(own); train >= 0; train = railway.Timetable.Next(train))
            firstFreed[train] = 0;
    }

    private static void AssumePunctualPast(PreparedRailway railway, int now, int[] firstFreed, CallFacts[] facts)
    {
        for (int index = 0; index < facts.Length; index++)
        {
            ref readonly var row = ref railway.Rows[index];
            int platform = railway.Calls[index].Platform;
            if (!row.IsFirst && row.Arrival < now && 2 * index < firstFreed[row.Train] && !facts[index - 1].MustCancel)
                Arrived(ref facts[index], row.Arrival, platform);
            if (!row.IsLast && row.Departure < now && (2 * index) + 1 < firstFreed[row.Train]
                && !facts[index].MustCancel)
            {
                Departed(ref facts[index], row.Departure, platform, row.Track);
            }
        }
    }

    private static void ApplyRecord(PreparedRailway railway, RecordedCall[] record, CallFacts[] facts)
    {
        for (int index = 0; index < facts.Length; index++)
        {
            var seen = record[index];
            if (seen.Arrival == TimetableRow.NoTime && seen.Departure == TimetableRow.NoTime)
                continue;
            int platform = Array.IndexOf(railway.Labels[railway.Rows[index].Station], seen.Platform);
            platform = platform < 0 ? railway.Calls[index].Platform : platform;
            if (seen.Arrival != TimetableRow.NoTime)
            {
                Arrived(ref facts[index], seen.Arrival, platform);
                int leaving = railway.Rows[index].IsLast ? railway.Timetabled[index].Link.Row : index;
                if (leaving >= 0 && !facts[leaving].DeparturePast)
                    facts[leaving].DeparturePlatforms |= PlatformSet.Of(platform);
                facts[index - 1].MinRun =
                    Math.Min(facts[index - 1].MinRun, seen.Arrival - facts[index - 1].EarliestDeparture);
            }

            if (seen.Departure != TimetableRow.NoTime)
            {
                Departed(ref facts[index], seen.Departure, platform, seen.Track);
                facts[index].MinDwell = 0;
            }
        }
    }

    private static void Arrived(ref CallFacts call, int time, int platform)
    {
        call.EarliestArrival = time;
        call.ArrivalPlatforms = PlatformSet.Of(platform);
        call.MaySkip = false;
        call.ArrivalPast = call.ArrivalFixed = true;
    }

    private static void Departed(ref CallFacts call, int time, int platform, int track)
    {
        call.EarliestDeparture = time;
        call.DeparturePlatforms = PlatformSet.Of(platform);
        call.Tracks = 1 << track;
        call.DeparturePast = call.DepartureFixed = call.MustRun = true;
    }
}
