using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;

namespace RailOps.Hosting;

/// <summary>One of the services, which may have a process to itself or share one with the others.</summary>
public interface IService
{
    string Name { get; }

    /// <summary>The service's HTTP port when it runs alone. gRPC is on the next port.</summary>
    int UsualPort { get; }

    void Configure(ServiceSetup setup);

    /// <summary>Adds what every HTTP request passes through.</summary>
    void Use(IApplicationBuilder pipeline)
    {
    }

    void Map(IEndpointRouteBuilder routes)
    {
    }
}
