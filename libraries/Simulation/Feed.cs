using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Simulation;

/// <summary>What the controller gets to hear of the world: each movement, delay and disruption, and only once it has happened.</summary>
internal sealed class Feed(World world, Scenario truth, OperatingDay day)
{
    public const string Author = "simulator";

    private readonly List<Delay> _hidden =
        [.. truth.Delays.OrderByDescending(delay => delay.Seconds).DistinctBy(delay => (delay.Kind, delay.Train, delay.Station))];

    private readonly List<Known> _disruptions =
        [.. truth.Disruptions.Select((disruption, index) => new Known($"{day.Date.Text()}-{index + 1}", disruption))
            .Where(known => known.Truth.End > truth.Now && known.Truth.End > known.Truth.Start)];

    /// <summary>When a disruption next begins or ends.</summary>
    public int NextChange =>
        _disruptions.Select(known => (known.Estimate is null ? known.Truth.Start : known.Truth.End).Seconds).Append(int.MaxValue).Min();

    /// <summary>Whether the controller has yet to learn of a delay, a disruption or a true end.</summary>
    public bool HasSecrets => _hidden.Count > 0 || _disruptions.Exists(known => known.Estimate != known.Truth.End);

    /// <summary>One batch, so that no step starts on part of the news.</summary>
    /// <param name="everything">Tell also of what is still to come, for the plan of the rest of the day.</param>
    public ReportBatch Tell(List<int> happened, bool everything)
    {
        var reports = happened.Select(Report).OfType<TrainReport>();
        var batch = new ReportBatch { Author = Author, Clock = day.Instant(world.Now), Reports = { reports } };
        batch.Delays.AddRange(_hidden.Where(delay => everything || HasBegun(delay)).Select(delay => delay.ToReport(day)));
        _hidden.RemoveAll(delay => everything || HasBegun(delay));
        foreach (var known in _disruptions.ToList())
        {
            var disruption = known.Truth;
            var estimate = everything ? disruption.End : disruption.EstimatedEnd ?? disruption.End;
            if (disruption.End.Seconds <= world.Now)
            {
                batch.Clearances.Add(new Clearance { Id = known.Id });
                _disruptions.Remove(known);
            }
            else if (known.Estimate != estimate && (everything || disruption.Start.Seconds <= world.Now))
            {
                var declared = disruption.ToDeclaration();
                (declared.Id, declared.Start, declared.EstimatedEnd) =
                    (known.Id, day.Instant(disruption.Start.Seconds), day.Instant(estimate.Seconds));
                batch.Declarations.Add(declared);
                known.Estimate = estimate;
            }
        }

        return batch;
    }

    // Null for the arrival of a train that runs through: its departure says it all.
    private TrainReport? Report(int id)
    {
        int row = Events.RowOf(id);
        bool through = world.Day.Arrival[row] == world.Day.Departure[row], arrival = Events.KindOf(id) == EventKind.Arrival;
        return through && arrival ? null : new TrainReport
        {
            Kind = through ? Kind.Passed : arrival ? Kind.Arrived : Kind.Departed,
            Train = day.Runs[day.Rows[row].Train],
            Station = day.Rows[row].Call.Station,
            Visit = day.Railway.Timetable.VisitOf(row, EventKind.Departure),
            Time = day.Instant(world.Day.TimeOf(id)),
            Platform = world.Day.Platform[row] ?? "",
            Track = arrival ? 0 : world.Day.Track[row],
        };
    }

    // A slow leg shows when the train has left, and a late departure when the train is there and due to go.
    private bool HasBegun(Delay delay)
    {
        int row = day.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
        return delay.Kind == DelayKind.LongerRun
            ? world.HasHappened(Events.Departure(row))
            : day.Rows[row].Departure <= world.Now && (!world.Day.Arrives(row) || world.HasHappened(Events.Arrival(row)));
    }

    private sealed record Known(string Id, Disruption Truth)
    {
        /// <summary>What the controller has been told; null until it has been declared.</summary>
        public ServiceTime? Estimate { get; set; }
    }
}
