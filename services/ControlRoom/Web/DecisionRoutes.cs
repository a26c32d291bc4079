using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RailOps.ControlRoom.Deciding;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Trying;
using RailOps.Hosting;

namespace RailOps.ControlRoom.Web;

/// <summary>The routes by which controllers ask and decide. A write is answered once it is in the journal.</summary>
internal static class DecisionRoutes
{
    public static IServiceCollection AddDeciding(this IServiceCollection services) => services
        .AddSingleton<Outbox>().AddSingleton<Instructor>().AddSingleton<Declarer>().AddSingleton<Pinner>()
        .AddSingleton<Trials>().AddSingleton<WhatIf>().AddSingleton<Adoptions>().AddSingleton<Publisher>()
        .AddSingleton<LaterDays>().AddSingleton<CrewDesk>();

    public static void Map(RouteGroupBuilder api, RoomSettings settings)
    {
        api.AddEndpointFilter(SignAsync);
        api.MapPost("/disruptions", (Declarer desk, NewDisruption body) => desk.DeclareAsync(body))
            .WithSummary("Declare a disruption. Trains inside a blockade are held until they are marked");
        api.MapPost("/disruptions/end", (Declarer desk, NewEnd body) => desk.MoveEndAsync(body))
            .WithSummary("Change when a disruption is expected to end");
        api.MapPost("/disruptions/findings", (Declarer desk, Findings body) => desk.LearnAsync(body))
            .WithSummary("Give the cause or the crew's arrival, or neither, and let the forecast set the end");
        api.MapPost("/disruptions/clear", (Declarer desk, Clearing body) => desk.ClearAsync(body))
            .WithSummary("Clear a disruption");
        api.MapPost("/disruptions/trains", (Declarer desk, InsideTrainMark body) => desk.MarkInsideAsync(body))
            .WithSummary("Mark a train inside a blockade as running on or trapped");
        api.MapPost("/delays", (Instructor desk, NewDelay body) => desk.DelayAsync(body))
            .WithSummary("Enter a delay; 0 minutes withdraws it");
        api.MapPost(
            "/actions", (Instructor desk, ActionMarks body, CancellationToken stop) => desk.MarkAsync(body, stop))
            .WithSummary(
                "Acknowledge, complete, approve, refuse or reject actions. The last two become pins, and replan");
        api.MapPost("/pins", (Pinner desk, NewPin body, CancellationToken stop) => desk.PinAsync(body, stop))
            .WithSummary("Pin or forbid a decision. A contradiction is explained with status 409");
        api.MapPost("/pins/remove", (Pinner desk, Unpinning body) => desk.UnpinAsync(body)).WithSummary("Remove pins");
        api.MapPost("/crews/absences", (CrewDesk desk, NewAbsence body) => desk.ReportAsync(body))
            .WithSummary("Report the person of a duty as missing, or as late until a time");
        api.MapPost("/crews/back", (CrewDesk desk, Returning body) => desk.ReturnAsync(body))
            .WithSummary("Report that the person of a duty is no longer missing or late");
        api.MapPost(
            "/crews/pins", (CrewDesk desk, NewDutyPin body, CancellationToken stop) => desk.PinAsync(body, stop))
            .WithSummary("Pin or forbid that a duty works a train. It is removed as any other pin is");
        api.MapPost(
            "/crews/keep", (CrewDesk desk, KeptChange body, CancellationToken stop) => desk.KeepAsync(body, stop))
            .WithSummary("Pin the change of a duty as the plan has it");
        api.MapPost("/mode", (Instructor desk, ModeChoice body) => desk.SwitchAsync(body))
            .WithSummary("Choose whether cancellations and turns wait for approval");
        api.MapPost("/notes", (Instructor desk, Signed body) => desk.NoteAsync(body))
            .WithSummary("Leave a note in the log");

        // Requests wait here and not for a trial, so a pin never has more than one of them ahead of it.
        var trying = api.MapGroup("")
            .InTurns(atOnce: 1, settings.TrialsWaiting, "others are trying plans out; ask again in a moment");
        trying.MapPost(
            "/why-not", (Trials trials, PinInput pin, CancellationToken stop) => WhyNot.AskAsync(trials, pin, stop))
            .WithSummary("What a decision would cost, or the conflict that forbids it. It changes nothing");
        trying.MapPost(
            "/crews/why-not",
            (Trials trials, DutyPinInput pin, CancellationToken stop) => WhyNot.AskAsync(trials, pin, stop))
            .WithSummary("The same for a duty's working a train, or not");
        trying.MapPost(
            "/what-if", (WhatIf whatIf, Supposition body, CancellationToken stop) => whatIf.CompareAsync(body, stop))
            .WithSummary(
                "Up to three different plans for a copy of the live state, or for a later date,"
                    + " and the stored plans that fit. It changes nothing");
        api.MapPost(
            "/what-if/adopt", (Adoptions plans, Adopting body, CancellationToken stop) => plans.AdoptAsync(body, stop))
            .WithSummary(
                "Go on from one of those plans, with its disruptions and pins. One for a later date is published");
        api.MapPost("/published/withdraw", (Publisher plans, Withdrawing body) => plans.WithdrawAsync(body))
            .WithSummary("Withdraw the plan that is published for a date. Its works stay declared");
        api.MapPost("/demo/clock", (Demo demo, ClockChoice body) => demo.Set(body))
            .WithSummary("Pause the demo or change its speed");
    }

    // Whoever is authenticated is the author, whatever the body says.
    private static ValueTask<object?> SignAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        for (int index = 0; index < call.Arguments.Count; index++)
        {
            if (call.Arguments[index] is Signed write && call.HttpContext.User.Identity?.Name is { } name)
                call.Arguments[index] = write with { By = name };
        }

        return next(call);
    }
}
