using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace RailOps.Hosting;

/// <summary>
/// Metrics are at <c>/metrics</c>. With traces and logs they also go to <c>OTEL_EXPORTER_OTLP_ENDPOINT</c>, if set.
/// </summary>
public static class Telemetry
{
    public const string Name = "RailOps";

    private static readonly ActivitySource Source = new(Name);

    public static Meter Meter { get; } = new(Name);

    public static Activity? Start(string name) => Source.StartActivity(name);

    /// <summary>Does some work in a span of its own.</summary>
    public static T InSpan<T>(string name, Func<T> work)
    {
        using var span = Start(name);
        return work();
    }

    /// <summary>Goes on with a trace that was stored, or starts a new one if none was.</summary>
    public static Activity? Resume(string name, string? traceParent)
    {
        Activity.Current = null;
        return Source.StartActivity(
            name, ActivityKind.Internal,
            ActivityContext.TryParse(traceParent, null, out var parent) ? parent : default);
    }

    /// <summary>A histogram of seconds, with buckets from a quick job to a feed that lags by minutes.</summary>
    public static Histogram<double> Durations(string name) =>
        Meter.CreateHistogram(
            name,
            "s",
            description: null,
            tags: null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.005, 0.02, 0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 900],
            });

    public static IServiceCollection AddTelemetry(this IServiceCollection services, string service, Identity identity)
    {
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(service, Name, serviceInstanceId: identity.Name))
            .WithMetrics(metrics => metrics.AddMeter(Name, "System.Runtime").AddPrometheusExporter());
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT")))
            return services;
        telemetry
            .WithTracing(tracing => tracing
                .AddSource(Name, "MassTransit")
                .AddAspNetCoreInstrumentation(web => web.Filter = context => !IsProbe(context.Request.Path)))
            .WithLogging(null, logs => logs.IncludeFormattedMessage = true)
            .UseOtlpExporter();
        return services;
    }

    /// <summary>Whether it is a health check or a scrape, which come every few seconds and from no browser.</summary>
    public static bool IsProbe(PathString path) => path.StartsWithSegments("/health") || path == "/metrics";
}
