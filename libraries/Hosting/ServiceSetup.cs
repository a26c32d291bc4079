using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace RailOps.Hosting;

/// <summary>What a service registers its parts with.</summary>
public sealed class ServiceSetup(
    IServiceCollection services, IBusRegistrationConfigurator bus, IConfiguration configuration, HostSettings host)
{
    public IServiceCollection Services => services;

    /// <summary>Reads the settings and makes them available to every part.</summary>
    /// <exception cref="SettingException">One is unknown or out of range.</exception>
    public T Settings<T>()
        where T : class, new()
    {
        var settings = configuration.Read<T>();
        services.TryAddSingleton(settings);
        return settings;
    }

    /// <summary>The settings of each of several things, such as <c>Feeds:north</c> and <c>Feeds:south</c>.</summary>
    /// <exception cref="SettingException">One is unknown or out of range.</exception>
    public List<(string Name, T Settings)> NamedSettings<T>(string section)
        where T : new() => configuration.ReadNamed<T>(section);

    /// <summary>Runs the service's main work in the background. The service is not ready while that fails.</summary>
    public void Repeat<TRepeater>()
        where TRepeater : RepeatingService
    {
        services.AddSingleton<TRepeater>().AddHostedService(provider => provider.GetRequiredService<TRepeater>());
        services.AddHealthChecks()
            .AddCheck<RepeatingServiceHealthCheck<TRepeater>>(typeof(TRepeater).Name, tags: [Dependencies.OwnWork]);
    }

    /// <summary>Each message on the queue goes to one of the instances.</summary>
    public void Serve<TConsumer>(string queue, int atOnce)
        where TConsumer : class, IConsumer => bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            endpoint.Name = host.NameOf(queue);
            endpoint.ConfigureConsumeTopology = false;
            endpoint.PrefetchCount = atOnce;
            endpoint.ConcurrentMessageLimit = atOnce;
        });

    /// <summary>Every instance hears each such message while it runs.</summary>
    public void Listen<TConsumer>()
        where TConsumer : class, IConsumer => bus.AddConsumer<TConsumer>().Endpoint(endpoint =>
        {
            endpoint.Name = host.NameOf($"{typeof(TConsumer).Name}-{Guid.NewGuid():N}");
            endpoint.Temporary = true;
        });
}
