using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Grpc.Net.Client;
using RailOps.Contracts;

// Blocks a line of the sample railway, prints the plan for it, and clears the line again.
// Start `railops serve --railway samples/railway.json --data state` first.
using var channel = GrpcChannel.ForAddress(args is [var address] ? address : "http://127.0.0.1:5401");
var tracking = new Tracking.TrackingClient(channel);
var now = (await tracking.GetStateAsync(new())).Now;

var blockade = await tracking.DeclareDisruptionAsync(new()
{
    Author = "example",
    Disruption = new()
    {
        Blockade = new() { From = "Ashwick", To = "Marrowgate" },
        EstimatedEnd = now + new Duration { Seconds = 3600 },
    },
});

using var plans = new Plans.PlansClient(channel).WatchPlans(new());
var plan = await plans.ResponseStream.ReadAllAsync()
    .Select(update => update.Plan?.Summary)
    .OfType<PlanSummary>()
    .FirstAsync(summary => summary.Disruptions.Any(disruption => disruption.Declaration.Id == blockade.Declaration.Id));
foreach (var action in plan.Actions)
    Console.WriteLine($"{action.Text} ({action.Reason})");

await tracking.ClearDisruptionAsync(new() { Author = "example", Id = blockade.Declaration.Id });
