using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>
/// Reads the planned duties, and works out the fleet from them: at each depot, the sets that its duties need if one
/// that has come in may go out again, and the reserves.
/// </summary>
internal static class DutySheet
{
    public static List<List<Course>> Read(Workbook book, LineSheets line, Dictionary<string, Course> courses)
    {
        List<(string Duty, int Number, Course Course, Func<string, InputException> Error)> entries = [];
        HashSet<Course> unworked = [.. courses.Values];
        foreach (var row in book.Rows(
            "ROLLING_STOCK_DUTY", "duty_id", "seq", "event_type", "start_node", CourseSheets.Id))
        {
            if (row["event_type"].Equals("RESERVE", StringComparison.OrdinalIgnoreCase))
            {
                AddSet(line.NodeOf(row, "start_node"));
                line.NodeOf(row, "start_node").Reserves++;
            }

            if (!row["event_type"].Equals("TRAIN", StringComparison.OrdinalIgnoreCase))
                continue;
            var course = row.Find(CourseSheets.Id, "course", courses);
            entries.Add(unworked.Remove(course)
                ? (row.Text("duty_id"), row.Required("seq"), course, row.Blame())
                : throw row.Error($"{course.Id} is in a duty already"));
        }

        List<List<Course>> duties = [.. unworked.Select(course => new List<Course> { course })];
        foreach (var duty in entries.OrderBy(entry => entry.Number).GroupBy(entry => entry.Duty))
        {
            foreach (var (before, after) in duty.Zip(duty.Skip(1))
                .Where(pair => !Follows(pair.First.Course, pair.Second.Course)))
            {
                throw after.Error($"{after.Course.Id} does not start where and after {before.Course.Id} ends");
            }

            duties.Add([.. duty.Select(entry => entry.Course)]);
        }

        List<List<Course>> sets = [];
        foreach (var duty in duties.OrderBy(duty => duty[0].Planned[0].Departure))
        {
            duty[^1].Planned[^1].Node.IsDepot = true;
            if (sets.Where(set => Follows(set[^1], duty[0])).MinBy(set => set[^1].Planned[^1].Arrival) is { } idle)
            {
                idle.AddRange(duty);
                continue;
            }

            AddSet(duty[0].Planned[0].Node);
            sets.Add(duty);
        }

        return sets;
    }

    private static void AddSet(TimingPoint depot)
    {
        depot.Stock = depot.Stock + 1;
        depot.IsDepot = true;
    }

    private static bool Follows(Course before, Course after) =>
        before.Planned[^1].Node == after.Planned[0].Node && before.Planned[^1].Arrival <= after.Planned[0].Departure;
}
