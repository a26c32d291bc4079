namespace RailOps.Model;

/// <summary>A diversion or an empty run is allowed, goes where its train can, and is run from end to end.</summary>
internal static class PathRules
{
    public static void Check(Day day, ViolationList findings)
    {
        if (day.PathsInUse.Count == 0)
            return;
        var timetable = day.Railway.Timetable;
        var givenUp = day.Scenario.Committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(day.Railway))
            .ToHashSet();
        foreach (var path in day.PathsInUse)
        {
            var legs = timetable.CallsOf(path).SkipLast(1).ToList();
            bool isEmpty = timetable.Trains[path].IsEmptyRun;
            var costs = day.Scenario.Policy.CostsOf(timetable.Trains[path]);
            if ((isEmpty ? costs.EmptyRun : costs.Diversion) is null)
            {
                findings.Add(
                    RuleNames.Route, legs[0], $"{(isEmpty ? "runs empty" : "is diverted")}, which the policy forbids");
            }

            if (legs.Exists(leg => !day.Leaves(leg) && !givenUp.Contains(leg)))
            {
                findings.Add(
                    RuleNames.Route, legs[0], $"does not run all of its new way from {findings.Station(legs[0])}");
            }

            // What has happened is not judged, and a train that has set out must get to the end.
            if (day.Conditions.WasSeenLeaving(legs[0]))
                legs.Clear();
            legs.ForEach(leg => CheckClearance(day, findings, leg));
            foreach (var row in legs.Skip(1))
                CheckJunction(day, findings, row.Previous, row, row.Next);
            if (!isEmpty)
                CheckDiversion(day, findings, path, checksJunctions: legs.Count > 0);
        }
    }

    private static void CheckDiversion(Day day, ViolationList findings, TrainIndex path, bool checksJunctions)
    {
        var timetable = day.Railway.Timetable;
        var (from, to) = timetable.ReplacedBy(path);
        var way = timetable.CallsOf(path).Select(row => day.Rows[row].Station).ToList();
        var own = CallIndex.Range(from, to - from + 1).Select(row => day.Rows[row].Station).ToList();
        if (way.SequenceEqual(own) || own[1..^1].Intersect(way).Any() || way.Distinct().Count() < way.Count)
        {
            findings.Add(
                RuleNames.Route,
                from,
                $"is diverted from {findings.Station(from)} over its own way, or comes to a station twice");
        }

        if (day.DiversionOf(timetable.Original(path)) != path)
            findings.Add(RuleNames.Route, from, "is diverted twice");
        if (CallIndex.Range(from, to - from).Any(day.Leaves))
        {
            findings.Add(
                RuleNames.Route, from, $"runs on its own way from {findings.Station(from)}, though it is diverted");
        }

        if (checksJunctions && !day.Rows[from].IsFirst)
            CheckJunction(day, findings, from.Previous, from, timetable.FirstRow(path).Next);
        if (checksJunctions && !day.Rows[to].IsLast)
            CheckJunction(day, findings, timetable.LastRow(path).Previous, to, to.Next);
    }

    private static void CheckClearance(Day day, ViolationList findings, CallIndex leg)
    {
        var train = day.TrainOf(leg);
        bool isCleared = day.Railway.Sections[day.Rows[leg].Section].Admits(train.Stock)
            ?? (train.IsEmptyRun
                || day.Railway.Timetable.Ways.HasCategory(
                    day.Rows[leg].Station, day.Rows[leg.Next].Station, train.Category));
        if (!isCleared)
        {
            findings.Add(
                RuleNames.Route, leg, $"is not cleared from {findings.Station(leg)} to {findings.Station(leg.Next)}");
        }
    }

    private static void CheckJunction(
        Day day, ViolationList findings, CallIndex before, CallIndex here, CallIndex after)
    {
        var rows = day.Rows;
        bool reverses =
            day.Railway.Timetable.Ways.Dwell(rows[before].Station, rows[here].Station, rows[after].Station) is null;
        if (reverses && !day.StationOf(here).CanTurn)
        {
            findings.Add(
                RuleNames.Route, here, $"would have to reverse at {findings.Station(here)}, where trains cannot turn");
        }
    }
}
