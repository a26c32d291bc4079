using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using RailOps.Contracts;

namespace RailOps.Hosting;

/// <summary>The same consumers on the same queues, over RabbitMQ or within the process.</summary>
internal static class BusSetup
{
    public static void AddBus(
        this IServiceCollection services, HostSettings host, Action<IBusRegistrationConfigurator> addConsumers)
    {
        var address = host.RabbitMq is null ? null : Broker.AddressOf(host);
        services.AddSingleton<Messenger>().AddSingleton<Broker>();
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.AddReceiveObserver<FaultCounter>();
            addConsumers(bus);

            // Whoever asked is told of a fault, and asks again in the next step. Nothing would ever read an error
            // queue.
            bus.AddConfigureEndpointsCallback((_, endpoint) =>
            {
                endpoint.DiscardFaultedMessages();
                endpoint.DiscardSkippedMessages();
                if (endpoint is IRabbitMqReceiveEndpointConfigurator queue)
                {
                    queue.SetQueueArgument("x-max-length", Queues.MostMessages);
                    queue.SetQueueArgument("x-max-length-bytes", Queues.MostBytes);
                }
            });
            if (address is null)
                bus.UsingInMemory((context, transport) => transport.ConfigureEndpoints(context));
            else
                bus.UsingRabbitMq((context, transport) => UseRabbitMq(context, transport, host, address));
        });
        services.Configure<MassTransitHostOptions>(options =>
        {
            options.WaitUntilStarted = host.RabbitMq is null;
            options.StopTimeout = TimeSpan.FromSeconds(5);
        });
    }

    private static void UseRabbitMq(
        IBusRegistrationContext context, IRabbitMqBusFactoryConfigurator transport, HostSettings host, Uri address)
    {
        transport.Host(address, context.GetRequiredService<Broker>().Configure);
        transport.MessageTopology.SetEntityNameFormatter(new ExchangeNames(host));
        transport.Publish<BusMessage>(topology => topology.Exclude = true);
        transport.ConfigureEndpoints(context);
    }

    private sealed class ExchangeNames(HostSettings host) : IEntityNameFormatter
    {
        public string FormatEntityName<T>() => host.NameOf(typeof(T).Name);
    }
}
