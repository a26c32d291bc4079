using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Simulation;
using RailOps.StateTracker;
using RailOps.Storage;
using RailOps.Tests.Checking;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>
/// Every service in this process, on a clock that the test moves, driven through gRPC. Its times are in UTC.
/// </summary>
internal sealed class Rig : IAsyncDisposable
{
    public static readonly DateOnly Date = new(2030, 6, 3);

    private Rig(ServiceHost host)
    {
        Host = host;
        Connection = host.Connect();
    }

    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public ServiceHost Host { get; }

    public RailOpsClient Connection { get; }

    /// <summary>
    /// Whether its batches show that a feed is alive. Without one, trains that say nothing are taken to follow the
    /// plan.
    /// </summary>
    public bool IsFeed { get; set; } = true;

    /// <summary>Of the last batch.</summary>
    public Receipt Receipt { get; private set; } = new();

    public IEnumerable<string> Refusals => Receipt.Refusals.Select(refusal => $"{refusal.Place}: {refusal.Cause}");

    /// <summary>Without a timetable.</summary>
    public static async Task<Rig> Bare(params string[] settings) =>
        new(await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", 40).With(settings)));

    /// <summary>The tiny line or another railway, before its first train.</summary>
    public static async Task<Rig> Start(Railway? railway = null, params string[] settings)
    {
        var rig = await Bare(settings);
        await rig.Load(railway ?? TinyLine.Line);
        await rig.Step("7:50");
        return rig;
    }

    /// <summary>As <see cref="Start"/>, on a railway that no feed reports on.</summary>
    public static async Task<Rig> WithoutFeed(Railway? railway = null, string now = "7:50", params string[] settings)
    {
        var rig = await Bare(settings);
        rig.IsFeed = false;
        await rig.Load(railway ?? TinyLine.Line);
        await rig.Step(now);
        return rig;
    }

    /// <summary>Hours go on past 24 into the days after.</summary>
    public static Timestamp At(string time) => Timestamp.FromDateTime(
        Date.ToDateTime(default, DateTimeKind.Utc)
            .AddSeconds(time.Split(':').Select((part, i) => int.Parse(part, null) * Math.Pow(60, 2 - i)).Sum()));

    public static string Clock(Timestamp? time) =>
        time?.ToDateTime().ToString(time.Seconds % 60 == 0 ? "H:mm" : "H:mm:ss", null) ?? "-";

    public static TrainReport Left(string train, string station, string time) =>
        Report(Kind.Departed, train, station, time);

    public static TrainReport Came(string train, string station, string time) =>
        Report(Kind.Arrived, train, station, time);

    public static TrainReport Report(Kind kind, string train, string station, string time, string platform = "") =>
        new() { Kind = kind, Train = new() { Id = train }, Station = station, Time = At(time), Platform = platform };

    public static Declaration Blocked(string from, string to, string? until = null) =>
        new()
        {
            Id = "block",
            Blockade = new() { From = from, To = to },
            EstimatedEnd = until is null ? null : At(until),
        };

    /// <summary>All that a feed has to say of a train.</summary>
    public static TrainUpdate Update(string train, params CallUpdate[] calls) =>
        new() { Train = new() { Id = train }, Calls = { calls }, Whole = true };

    public static CallUpdate Unserved(string station) =>
        new() { Station = station, ArrivalCancelled = true, DepartureCancelled = true };

    public static TrainUpdate Cancellation(Train train) =>
        Update(train.Id, [.. train.Calls.Select(call => Unserved(call.Station))]);

    /// <summary>
    /// A train's calls in a plan, each as station, arrival and departure; null if it runs as timetabled.
    /// </summary>
    public static string[]? Calls(PublishedPlan plan, string train) =>
        plan.Trains.SingleOrDefault(listed => listed.Train.Id == train)
            ?.Calls.Select(call => $"{call.Station} {Clock(call.Arrival)} {Clock(call.Departure)}").ToArray();

    public T Part<T>()
        where T : notnull => Host.Services.GetRequiredService<T>();

    public async Task<TrackerState> Load(
        Railway railway, string fromDate = "", string policy = "", Roster? crews = null)
    {
        var file = new MemoryStream();
        RailwayFile.Write(
            file, new Railway(railway.Name, railway.Stations, railway.Sections, railway.Trains) { TimeZone = "UTC" });
        var request = new LoadTimetableRequest
        {
            Author = "test",
            Railway = ByteString.CopyFrom(file.ToArray()),
            Policy = ByteString.CopyFromUtf8(policy),
            FromDate = fromDate,
            Roster = ByteString.CopyFrom(crews is null ? [] : OutputFile.Packed(to => RosterFile.Write(to, crews))),
        };
        return await Connection.Tracking.LoadTimetableAsync(request, cancellationToken: Stop);
    }

    public async Task<Receipt> Send(string now, params IMessage[] items)
    {
        var batch = new ReportBatch
        {
            Author = "test",
            Clock = At(now),
            Reports = { items.OfType<TrainReport>() },
            Delays = { items.OfType<DelayReport>() },
            Updates = { items.OfType<TrainUpdate>() },
            Added = { items.OfType<AddedTrain>() },
            Declarations = { items.OfType<Declaration>() },
            Clearances = { items.OfType<Clearance>() },
            Instructions = { items.OfType<Instruction>() },
        };
        return Receipt = IsFeed
            ? await Connection.SendAsync(batch, Stop)
            : (await Part<Tracker>().ReportAsync([batch], fromFeed: false))[0];
    }

    /// <summary>Sends what must start a step, and gives that step's plan.</summary>
    public async Task<PublishedPlan> Step(string now, params IMessage[] items)
    {
        Assert.NotEqual(0, (await Send(now, items)).Step);
        return await Plan();
    }

    /// <summary>
    /// On the wall clock, after a start with a state from the future: waits until the tracker has gone back.
    /// </summary>
    public async Task<PublishedPlan> PlanAfterSetback()
    {
        while (!(await State()).Notices.Any(notice => notice.Text.StartsWith("The clock", StringComparison.Ordinal)))
            await Task.Delay(20, Stop);
        return await Plan();
    }

    /// <summary>That of the tracker's latest step.</summary>
    public async Task<PublishedPlan> Plan()
    {
        long step = (await State()).Step;
        using var call =
            Connection.Plans.WatchPlans(
                new() { Whole = true }, deadline: DateTime.UtcNow.AddSeconds(60), cancellationToken: Stop);
        while (await call.ResponseStream.MoveNext(Stop) && call.ResponseStream.Current is var update)
        {
            Assert.True(update.Failure is null, update.Failure?.Message);
            if (update.Plan.Summary.Step >= step)
                return update.Plan;
        }

        throw new InvalidOperationException("The publisher ended the stream.");
    }

    public async Task<TrackerState> State(params string[] trains) => await Connection.Tracking.GetStateAsync(
        new() { Trains = { trains.Select(id => new TrainRun { Id = id }) } }, cancellationToken: Stop);

    /// <summary>What the tracker has of a train; a question mark shows what it has only inferred.</summary>
    public async Task<string[]> Progress(string train) => [.. (await State(train)).Trains.Single().Calls
        .Select(call => $"{call.Station} {Clock(call.Arrival)} {Clock(call.Departure)}{(call.Assumed ? " ?" : "")}")];

    /// <summary>The texts of the audit log, oldest first.</summary>
    public async Task<string[]> Log()
    {
        var entries = await Part<IStateStore>().ReadAsync(Logs.Audit, 1, int.MaxValue);
        return
        [
            .. entries.SelectMany(entry => Envelopes.Open<AuditRecord>(entry.Value).Record.Lines)
                .Select(line => line.Text),
        ];
    }

    public async ValueTask DisposeAsync()
    {
        Connection.Dispose();
        await Host.DisposeAsync();
    }
}
