using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Works out what a scenario makes past, and the earliest times and least durations of the rest.</summary>
internal static class Bounds
{
    public static PagedArray<CallFacts> Of(
        PreparedRailway railway, Scenario scenario, Func<CallIndex, Costs> costsOf, PlatformOutage[][] closedPlatforms)
    {
        var facts = UndisturbedFacts.Of(railway, scenario.Policy, costsOf).Copy();
        OwnSides.Lift(railway, scenario, closedPlatforms, facts);
        ApplyClock(railway, scenario.Now.Seconds, facts);
        foreach (var cut in scenario.Committed.OfType<Cancellation>())
        {
            foreach (var row in cut.Legs(railway.Railway))
                facts.Edit(row).MustCancel = true;
        }

        foreach (var stop in scenario.Committed.OfType<SkippedStop>())
        {
            var row = railway.Timetable.FindRow(stop.Train, stop.Station);
            facts.Edit(row).MaySkip = railway.Rows[row] is { IsFirst: false, IsLast: false, Call.Passes: false };
        }

        int[] firstFreed = ApplyDelays(railway, scenario, facts);
        ApplyForecasts(railway, scenario, facts);
        var record = Record.Of(scenario, railway.Railway);
        foreach (var standstill in Standstill.Of(scenario, railway.Railway, record))
            ApplyStandstill(railway, standstill, facts, firstFreed);
        for (var train = TrainIndex.First; train < firstFreed.Length; train++)
        {
            if (record is not null)
                ApplyRecord(railway, train, record, facts);
            else
                AssumePunctualPast(railway, train, scenario.Now.Seconds, firstFreed[train], facts);
        }

        return facts;
    }

    /// <summary>Applies a request's holds and uncrewed legs, which give way to the past and to pins.</summary>
    public static void ApplyRequest(Request request, PagedArray<CallFacts> facts)
    {
        foreach (var (row, kind, until, _) in request.Holds)
        {
            if (kind == EventKind.Arrival && !facts[row].ArrivalFixed)
                facts.Edit(row).EarliestArrival = Math.Max(facts[row].EarliestArrival, until);
            if (kind == EventKind.Departure && !facts[row].DepartureFixed)
                facts.Edit(row).EarliestDeparture = Math.Max(facts[row].EarliestDeparture, until);
        }

        foreach (var leg in request.Uncrewed.Where(leg => !facts[leg].MustRun))
            facts.Edit(leg).MustCancel = true;
    }

    // Nothing happens before now. What has happened already gets its own time later.
    private static void ApplyClock(PreparedRailway railway, int now, PagedArray<CallFacts> facts)
    {
        var rows = railway.Rows;
        for (var train = TrainIndex.First; train < railway.Railway.Trains.Count; train++)
        {
            var last = railway.Timetable.LastRow(train);
            for (var row = railway.Timetable.FirstRow(train); row < last && rows[row].Departure < now; row++)
            {
                facts.Edit(row).EarliestDeparture = now;
                facts.Edit(row.Next).EarliestArrival = Math.Max(rows[row.Next].Arrival, now);
            }
        }
    }

    /// <summary>Returns each train's first event that a delay frees from the past, counting two events a row.</summary>
    private static int[] ApplyDelays(PreparedRailway railway, Scenario scenario, PagedArray<CallFacts> facts)
    {
        int[] firstFreed = new int[railway.Railway.Trains.Count];
        Array.Fill(firstFreed, int.MaxValue);
        Array.ForEach(railway.Paths, train => firstFreed[train] = 0);
        foreach (var delay in scenario.Delays)
        {
            var index = railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
            ref readonly var row = ref railway.Rows[index];
            ref var call = ref facts.Edit(index);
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

    private static void ApplyForecasts(PreparedRailway railway, Scenario scenario, PagedArray<CallFacts> facts)
    {
        var times = scenario.Forecasts.GroupBy(forecast => (Row: forecast.Row(railway.Railway), forecast.Kind))
            .ToDictionary(alike => alike.Key, alike => alike.Max(forecast => forecast.Time.Seconds));
        foreach (var ((row, kind), time) in times)
        {
            ref int earliest = ref kind == EventKind.Arrival
                ? ref facts.Edit(row).EarliestArrival
                : ref facts.Edit(row).EarliestDeparture;
            earliest = Math.Max(earliest, time);
            if (kind == EventKind.Departure && time > 0
                && times.GetValueOrDefault((row.Next, EventKind.Arrival)) - time is var run
                && run > railway.PlannedRun(row))
            {
                facts.Edit(row).MinRun = Math.Max(facts[row].MinRun, run);
            }
        }
    }

    private static void ApplyStandstill(
        PreparedRailway railway, Standstill standstill, PagedArray<CallFacts> facts, int[] firstFreed)
    {
        bool arrival = standstill.Event == EventKind.Arrival;
        ref var call = ref facts.Edit(standstill.Row);
        ref int earliest = ref arrival ? ref call.EarliestArrival : ref call.EarliestDeparture;

        // A train that has yet to get its unit may be given another.
        if (standstill.Unit.IsNone || standstill.Unit == standstill.Row)
            earliest = Math.Max(earliest, standstill.Until);
        if (standstill.Unit.Exists)
            facts.Edit(standstill.Unit).StandsUntil = Math.Max(facts[standstill.Unit].StandsUntil, standstill.Until);
        if (standstill.Withdrawn.Exists)
            facts.Edit(standstill.Withdrawn).LeavesService = true;
        Free(railway, (2 * standstill.Row) + (arrival ? 0 : 1), firstFreed);
    }

    private static void Free(PreparedRailway railway, int id, int[] firstFreed)
    {
        var own = railway.Rows[id / 2].Train;
        firstFreed[own] = Math.Min(firstFreed[own], id);
        for (var train = railway.Timetable.Next(own); train.Exists; train = railway.Timetable.Next(train))
            firstFreed[train] = 0;
    }

    private static void AssumePunctualPast(
        PreparedRailway railway, TrainIndex train, int now, int firstFreed, PagedArray<CallFacts> facts)
    {
        var last = railway.Timetable.LastRow(train);
        for (var row = railway.Timetable.FirstRow(train); row < last && railway.Rows[row].Departure < now; row++)
        {
            if (facts[row].MustCancel)
                continue;
            ref readonly var from = ref railway.Rows[row];
            ref readonly var to = ref railway.Rows[row.Next];
            if (Events.Departure(row) < firstFreed)
                Departed(ref facts.Edit(row), from.Departure, railway.Calls[row].Platform, from.Track);
            if (to.Arrival < now && Events.Arrival(row.Next) < firstFreed)
                Arrived(ref facts.Edit(row.Next), to.Arrival, railway.Calls[row.Next].Platform);
        }
    }

    private static void ApplyRecord(
        PreparedRailway railway, TrainIndex train, RecordedCall[] record, PagedArray<CallFacts> facts)
    {
        var last = railway.Timetable.LastRow(train);
        for (var index = railway.Timetable.FirstRow(train); index <= last; index++)
        {
            ref readonly var seen = ref record[index];
            if (seen.Arrival == TimetableRow.NoTime && seen.Departure == TimetableRow.NoTime)
                continue;
            int platform = PlatformOf(railway, index, seen.Platform);
            if (seen.Arrival != TimetableRow.NoTime)
            {
                Arrived(ref facts.Edit(index), seen.Arrival, platform);
                var leaving = railway.Rows[index].IsLast ? railway.UsualLink(index).Row : index;
                if (leaving.Exists && !facts[leaving].DeparturePast)
                    facts.Edit(leaving).DeparturePlatforms |= PlatformSet.Of(platform);
                facts.Edit(index.Previous).MinRun =
                    Math.Min(facts[index.Previous].MinRun, seen.Arrival - facts[index.Previous].EarliestDeparture);
            }

            if (seen.Departure != TimetableRow.NoTime)
            {
                Departed(ref facts.Edit(index), seen.Departure, platform, seen.Track);
                facts.Edit(index).MinDwell = 0;
            }
        }
    }

    // A platform that the station does not have is taken to be the planned one.
    private static int PlatformOf(PreparedRailway railway, CallIndex row, string? label)
    {
        string?[] labels = railway.Labels[railway.Rows[row].Station];
        int planned = railway.Calls[row].Platform;
        return label != labels[planned] && Array.IndexOf(labels, label) is >= 0 and int other ? other : planned;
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
