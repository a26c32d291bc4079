using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace RailOps.Hosting;

/// <summary>Traces, metrics and logs go to <c>OTEL_EXPORTER_OTLP_ENDPOINT</c>, and nowhere if that is not set.</summary>
internal static class Telemetry
{
    private const string Name = "RailOps";

    private static readonly ActivitySource Source = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Activity? Start(string name) => Source.StartActivity(name);

    /// <summary>Goes on with a trace that was stored, or starts a new one if none was.</summary>
    public static Activity? Resume(string name, string? traceParent)
    {
        Activity.Current = null;
        return Source.StartActivity(
            name, ActivityKind.Internal, ActivityContext.TryParse(traceParent, null, out var parent) ? parent : default);
    }

    public static void AddTelemetry(this IServiceCollection services, string service)
    {
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
            return;
        services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service, serviceNamespace: Name))
            .WithTracing(tracing => tracing
                .AddSource(Name, "MassTransit")
                .AddAspNetCoreInstrumentation(web => web.Filter = request => !request.Request.Path.StartsWithSegments("/health")))
            .WithMetrics(metrics => metrics.AddMeter(Name, "MassTransit", "System.Runtime"))
            .WithLogging()
            .UseOtlpExporter();
    }
}
