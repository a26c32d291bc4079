using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using RailOps.Hosting;
using RailOps.Model;

namespace RailOps.ControlRoom.Web;

/// <summary>A request that cannot be met. The message is for a controller.</summary>
internal sealed class ProblemException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static ProblemException Invalid(string field, string cause) => new(400, field == "" ? cause : $"{field}: {cause}");

    public static ProblemException Missing(string cause) => new(404, cause);

    public static ProblemException Conflict(string cause) => new(409, cause);

    public static ProblemException Unavailable(string cause) => new(503, cause);
}

/// <summary>Answers whatever goes wrong with problem details, as in RFC 9457.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> log)
{
    public async Task InvokeAsync(HttpContext context)
    {
        (int Status, string? Detail) problem;
        try
        {
            await next(context);
            problem = (context.Response.StatusCode, null);
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            problem = Describe(error);
        }

        if (problem.Status >= 400 && !context.Response.HasStarted)
            await Results.Problem(problem.Detail, statusCode: problem.Status).ExecuteAsync(context);
    }

    private (int, string) Describe(Exception error)
    {
        switch (error)
        {
            case ProblemException problem:
                return (problem.Status, problem.Message);
            case ModelException { Place: var place, Cause: var cause }:
                return Describe(ProblemException.Invalid(place.TrimStart('.'), cause));
            case BadHttpRequestException { InnerException: JsonException json }:
                return (400, $"{json.Path}, line {json.LineNumber + 1}: {TypeNames().Replace(json.Message.Split(" Path: ")[0], "")}");
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            default:
                Failed(error);
                return Stores.IsOutage(error) || error is KeyNotFoundException or MassTransit.MassTransitException
                    ? (503, "the control room could not read the railway's state; see its log")
                    : (500, "a fault in RailOps; see the control room's log");
        }
    }

    [GeneratedRegex(@"RailOps(\.\w+)*\.|System\.")]
    private static partial Regex TypeNames();

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private partial void Failed(Exception error);
}
