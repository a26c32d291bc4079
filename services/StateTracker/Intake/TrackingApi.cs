using System.Diagnostics;
using System.Threading.Channels;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.Hosting;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker;

internal sealed class TrackingApi(Tracker tracker, IHostApplicationLifetime lifetime) : Tracking.TrackingBase
{
    /// <summary>
    /// Batches that have come while the last write was under way share the next, so that small ones are not slow.
    /// </summary>
    private const int BatchesPerWrite = 256, ItemsPerWrite = 2_000;

    /// <summary>
    /// A large batch takes as many of those places as its size calls for, so that a stream holds little memory.
    /// </summary>
    private const int BytesPerPlace = 32 << 10;

    /// <summary>Listing trains takes the tracker's turn, so only one caller at a time may wait for that.</summary>
    private static readonly SemaphoreSlim Listing = new(1);

    [Authorize(Roles.Feed)]
    public override async Task Report(
        IAsyncStreamReader<ReportBatch> requestStream, IServerStreamWriter<Receipt> responseStream,
        ServerCallContext context)
    {
        var waiting = Channel.CreateBounded<ReportBatch?>(BatchesPerWrite);
        using var stop =
            CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        var reading = ReadAsync(requestStream, waiting.Writer, context, stop.Token);
        try
        {
            await AnswerAsync(waiting.Reader, responseStream, context);
            await reading;
        }
        finally
        {
            // Kestrel gives the stream's pipe to a later call, which a read that was left waiting would break.
            await stop.CancelAsync();
            await reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [Authorize(Roles.Controller)]
    public override Task<DisruptionState> DeclareDisruption(DeclareDisruptionRequest request, ServerCallContext context)
    {
        var declared = request.Disruption ?? throw Invalid("disruption: it is missing");
        declared.UnlessDeclared |= declared.Id == "";
        if (declared.Id == "")
            declared.Id = Guid.NewGuid().ToString("N")[..8];
        return ChangeAsync(
            new ReportBatch { Author = request.Author, Declarations = { declared } }, declared.Id,
            StatusCode.InvalidArgument, context);
    }

    [Authorize(Roles.Controller)]
    public override Task<DisruptionState> ClearDisruption(ClearDisruptionRequest request, ServerCallContext context) =>
        ChangeAsync(
            new() { Author = request.Author, Clearances = { new Clearance { Id = request.Id } } },
            request.Id,
            StatusCode.NotFound,
            context);

    [Authorize(Roles.Controller)]
    public override async Task<TrackerState> LoadTimetable(LoadTimetableRequest request, ServerCallContext context)
    {
        string author = Checked(new ReportBatch { Author = request.Author }, context).Author;
        bool dated = ServiceDates.TryParse(request.FromDate, out var from);
        if (!dated && (request.FromDate != "" || request.SingleDay))
            throw Invalid("from_date: it must be a date such as 2030-06-03");
        try
        {
            var policy = request.Policy.IsEmpty ? (Document?)null : new Document("policy", request.Policy.Memory);
            var learned = request.Learned.IsEmpty ? (Document?)null : new Document("learned", request.Learned.Memory);
            var railway = new Document("railway", request.Railway.Memory);
            var (loaded, stored) = LoadedTimetable.Of(railway, policy, TimeZoneInfo.Local.Id, learned);
            if (RosterIn(request, loaded.Railway, dated ? from : null) is { } roster)
                (loaded, stored) = loaded.With(roster, stored);
            var edition = new Edition
            {
                FromDate = dated ? from.Text() : "",
                SingleDay = request.SingleDay,
                Author = author,
            };
            await Answer(() => tracker.LoadAsync(loaded, stored, edition));
        }
        catch (InputException error)
        {
            throw Invalid(error.Message);
        }

        return await GetState(new GetStateRequest(), context);
    }

    [Authorize(Roles.Any)]
    public override async Task<TrackerState> GetState(GetStateRequest request, ServerCallContext context)
    {
        var state = request.Trains.Count == 0
            ? await Answer(() => tracker.DescribeAsync([]))
            : await Listing.InTurnAsync(
                () => Answer(() => tracker.DescribeAsync(request.Trains.Take(BatchRules.MostItems))),
                context.CancellationToken);
        return context.GetHttpContext().User.IsInRole(Roles.Controller) ? state : state.WithoutDuties();
    }

    private static Roster? RosterIn(LoadTimetableRequest request, Railway railway, DateOnly? date)
    {
        if (request.Crews.Count == 0)
            return request.Roster.IsEmpty ? null : RosterFile.Read(new("roster", request.Roster.Memory), railway);
        if (!request.Roster.IsEmpty)
            throw Invalid("roster: give either this or crews");
        var files = request.Crews.Select(file => new Document(file.Key, file.Value.Memory));
        return CrewFolder.Read([.. files], railway, date).Roster;
    }

    // A bad batch ends the stream, but only after those before it have had their receipts. So does a tracker that is
    // stopping.
    private static async Task ReadAsync(
        IAsyncStreamReader<ReportBatch> stream, ChannelWriter<ReportBatch?> waiting, ServerCallContext context,
        CancellationToken stop)
    {
        try
        {
            await foreach (var batch in stream.ReadAllAsync(stop))
            {
                await waiting.WriteAsync(Checked(batch, context), stop);
                for (int place = 1; place < batch.CalculateSize() / BytesPerPlace; place++)
                    await waiting.WriteAsync(null, stop);
            }
        }
        catch (IOException)
        {
            // The feed has gone, and sends again whatever it has no receipt for.
        }
        catch (OperationCanceledException)
        {
            throw new RpcException(
                new Status(StatusCode.Unavailable, "the tracker is stopping; send again what has no receipt"));
        }
        finally
        {
            waiting.Complete();
        }
    }

    // Whoever is authenticated is the author, whatever the batch says.
    private static ReportBatch Checked(ReportBatch batch, ServerCallContext context)
    {
        var caller = context.GetHttpContext().User;
        batch.Author = caller.Identity?.Name ?? batch.Author;
        if (batch.Decisions() > 0 && !caller.IsInRole(Roles.Controller))
        {
            throw new RpcException(
                new Status(
                    StatusCode.PermissionDenied, "declarations, clearances and instructions need the role controller"));
        }

        return batch.Flaw() is { } flaw ? throw Invalid(flaw) : batch;
    }

    private static RpcException Invalid(string cause) => new(new Status(StatusCode.InvalidArgument, cause));

    private static async Task<T> Answer<T>(Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (RefusedException refused)
        {
            throw new RpcException(new Status(StatusCode.FailedPrecondition, refused.Message));
        }
        catch (Exception error)
        {
            throw new RpcException(
                new Status(
                    StatusCode.Unavailable, $"this may not have been stored, so send it again: {error.Message}",
                    error));
        }
    }

    private async Task AnswerAsync(
        ChannelReader<ReportBatch?> waiting, IServerStreamWriter<Receipt> answers, ServerCallContext context)
    {
        var call = Activity.Current;
        while (await waiting.WaitToReadAsync(context.CancellationToken))
        {
            List<ReportBatch> batches = [];
            for (
                int items = 0, places = 0;
                items < ItemsPerWrite && places < BatchesPerWrite && waiting.TryRead(out var batch);
                places++)
            {
                batches.AddRange(batch is null ? [] : [batch]);
                items += batch?.Items() ?? 0;
            }

            if (batches.Count == 0)
                continue;

            // A stream may last for weeks, so each write has a trace of its own.
            using var activity = Telemetry.Resume("take reports", null)?.SetTag("railops.batches", batches.Count);
            if (call is not null)
                activity?.AddLink(new ActivityLink(call.Context));
            var receipts = await Answer(() => tracker.ReportAsync(batches, fromFeed: true));
            foreach (var receipt in receipts)
                await answers.WriteAsync(receipt, context.CancellationToken);
        }
    }

    private async Task<DisruptionState> ChangeAsync(
        ReportBatch batch, string id, StatusCode whenRefused, ServerCallContext context)
    {
        Checked(batch, context);
        var receipts = await Answer(() => tracker.ReportAsync([batch], fromFeed: false));
        if (receipts[0].Refusals is [var refusal, ..])
        {
            string field = refusal.Place.Split("].").ElementAtOrDefault(1) ?? "disruption";
            throw new RpcException(
                new Status(
                    refusal.Conflict ? StatusCode.FailedPrecondition : whenRefused, $"{field}: {refusal.Cause}"));
        }

        // A repeat is answered with the disruption that it repeats.
        id = receipts[0].NoEffects.FirstOrDefault()?.Id ?? id;

        // Without a transition period, a disruption is forgotten as soon as it is cleared.
        return await Answer(() => tracker.ReadAsync(state =>
            state.Disruptions.Find(id)
                ?? new DisruptionState { Declaration = new Declaration { Id = id }, Cleared = state.Now }));
    }
}
