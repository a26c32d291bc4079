using System.Text;
using System.Xml;
using System.Xml.Linq;
using RailOps.Formats;

namespace RailOps.Ras;

/// <summary>Writes the three files of a solution that the evaluator has accepted.</summary>
public static class SolutionWriter
{
    public const string Schedule = "_SCHEDULE.csv", Duties = "_ROLLING_STOCK_DUTY.csv", Amendments = "_amendments.xml";

    public static string[] Paths(string folder, string workbook) =>
        Array.ConvertAll([Schedule, Duties, Amendments], ending =>
            Path.Join(folder, Path.GetFileNameWithoutExtension(workbook) + ending));

    /// <exception cref="InputException">A file cannot be written.</exception>
    public static void Write(string folder, string workbook, JudgedDay day)
    {
        string[] paths = Paths(folder, workbook);
        string[] schedule =
            ("TRAIN_COURSE_ID SEQ REV_SEQ NODE ARRIVAL_SECONDS ARRIVAL_HHMMSS"
                + " DEPARTURE_SECONDS DEPARTURE_HHMMSS Track Activity").Split();
        string[] duties =
        [
            "DUTY_ID", "SEQ", "REV_SEQ", "Comp idx", "START_TIME_SECONDS", "START_TIME_HHMMSS", "END_TIME_SECONDS",
            "END_TIME_HHMMSS",
            "START_NODE", "END_NODE", "EVENT_TYPE", "TRAIN_COURSE_ID",
        ];
        CsvOutput.Write(paths[0], day.Journeys.SelectMany(ScheduleRows).Prepend(schedule), forPrograms: true);
        CsvOutput.Write(
            paths[1], day.Duties.SelectMany(duty => DutyRows(duty.Id, duty.Journeys)).Prepend(duties),
            forPrograms: true);
        OutputFile.Write(paths[2], stream =>
        {
            using var xml = XmlWriter.Create(
                stream, new() { Indent = true, Encoding = new UTF8Encoding(false), CheckCharacters = false });
            AmendmentsOf(day).Save(xml);
        });
    }

    private static string?[] Time(int? seconds) => seconds is not { } time
        ? [null, null]
        :
            [
                $"{time}",
                $"{(time < 86_400 ? "" : $"{time / 86_400}d ")}{time / 3600 % 24:00}:{time / 60 % 60:00}:"
                    + $"{time % 60:00}",
            ];

    private static IEnumerable<string?[]> ScheduleRows(MatchedRun journey) =>
        journey.Visits.Select((visit, index) => (string?[])
        [
            journey.Course.Id, $"{visit.Number}", $"{journey.Visits.Length - index}", visit.Node,
            .. Time(index > 0 ? visit.Arrival : null),
            .. Time(index < journey.Visits.Length - 1 ? visit.Departure : null),
            visit.Track, visit.Stops ? "STOP" : "PASS",
        ]);

    private static IEnumerable<string?[]> DutyRows(string id, List<MatchedRun> journeys)
    {
        List<(int Start, int End, string From, string To, string Kind, string? Course)> events = [];
        foreach (var journey in journeys)
        {
            var first = journey.Visits[0];
            var last = journey.Visits[^1];
            events.Add((first.Departure, last.Arrival, first.Node, last.Node, "TRAIN", journey.Course.Id));
            if (journey.Next is not { } next)
                continue;
            int leaves = next.Visits[0].Departure;
            int ready = Math.Min(leaves, last.Arrival + SetRules.TurnTime(journey, next));
            events.Add((last.Arrival, ready, last.Node, last.Node, "CHANGE_END", null));
            if (ready < leaves)
                events.Add((ready, leaves, last.Node, last.Node, "SPARE", null));
        }

        return events.Select(
            (one, index) =>
                (string?[])
                    [
                        id,
                        $"{index + 1}",
                        $"{events.Count - index}",
                        $"{index}",
                        .. Time(one.Start),
                        .. Time(one.End),
                        one.From,
                        one.To,
                        one.Kind,
                        one.Course,
                    ]);
    }

    private static XElement AmendmentsOf(JudgedDay day)
    {
        int count = 0;
        var planned = day.Incident.Sets.SelectMany(set => set.Zip(set.Skip(1))).ToHashSet();
        return new(
            "Amendments",
            List("SkippedStop",
                from journey in day.Journeys
                from index in Enumerable.Range(0, journey.Visits.Length)
                where journey.Skips(index)
                select new XElement[]
                {
                    new("TrainID", journey.Course.Id),
                    new("PassageIndex", journey.CallAt(index).Number),
                }),
            List("PartialCancellation",
                from journey in day.Journeys
                from cut in journey.CutOff
                select new XElement[]
                {
                    new("TrainID", journey.Course.Id),
                    new("FromPassageIdx", cut[0].Number),
                    new("ToPassageIdx", cut[^1].Number),
                }),
            List("TotalCancellation", day.Cancelled.Select(course => new XElement[] { new("TrainID", course.Id) })),
            List("NewTrain", day.Journeys.Where(one => one.Course.IsExtra)
                .Select(one => new XElement[] { new("TrainID", one.Course.Id) })),
            List("NewConnection",
                from journey in day.Journeys
                let next = journey.Next
                where next is not null && !planned.Contains((journey.Course, next.Course))
                select new XElement[]
                {
                    new("TrainID1", journey.Course.Id),
                    new("TrainID2", next.Course.Id),
                    new("MinConnectionTime", SetRules.TurnTime(journey, next)),
                }));

        XElement List(string name, IEnumerable<XElement[]> entries) =>
            new($"{name}s", entries.Select(fields => new XElement(name, new XElement("ID", ++count), fields)));
    }
}
