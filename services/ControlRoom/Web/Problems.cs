using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using RailOps.ControlRoom.Inputs;
using RailOps.Hosting;
using RailOps.Model;

namespace RailOps.ControlRoom.Web;

/// <summary>
/// Answers whatever goes wrong with problem details, as in RFC 9457. The field and the cause are also given apart,
/// so that a form can show its own label in place of the field.
/// </summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        ProblemException? problem = null;
        try
        {
            await next(context);

            // No route takes a body of another type, and being told that there is no such route would not help.
            if (context.Response.StatusCode is 404 or 415 && HttpMethods.IsPost(context.Request.Method)
                && !context.Request.HasJsonContentType())
            {
                problem = new(415, "send the body as JSON, with the header Content-Type: application/json");
            }
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            problem = Describe(error, context);
        }

        int status = problem?.Status ?? context.Response.StatusCode;
        if (status < 400 || context.Response.HasStarted)
            return;
        Dictionary<string, object?>? parts =
            problem is { Field: not "" } ? new() { ["field"] = problem.Field, ["cause"] = problem.Cause } : null;
        await Results.Problem(problem?.Message, statusCode: status, extensions: parts).ExecuteAsync(context);
    }

    private ProblemException Describe(Exception error, HttpContext context)
    {
        switch (error)
        {
            // The tracker names the fields of its own messages, and two of those have other keys here.
            case ProblemException { Field: "estimated_end" or "crew_arrived" } refused:
                return ProblemException.Invalid(
                    refused.Field == "crew_arrived" ? "crewArrived" : "until", refused.Cause);
            case ProblemException problem:
                return problem;
            case ModelException { Place: var place, Cause: var cause }:
                return ProblemException.Invalid(place.TrimStart('.'), cause);
            case BadHttpRequestException unreadable:
                return UnreadableRequests.Explain(unreadable, context);
            default:
                Failed(error);
                return Stores.IsOutage(error) || error is KeyNotFoundException or MassTransit.MassTransitException
                    ? ProblemException.Unavailable("the control room could not read the railway's state; see its log")
                    : new(500, "a fault in RailOps; see the control room's log");
        }
    }

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void Failed(Exception error);
}
