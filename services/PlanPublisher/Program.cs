using RailOps.Hosting;
using RailOps.PlanPublisher;

return await ServiceHost.RunAsync(new PublisherService(), args);
