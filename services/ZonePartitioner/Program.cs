using RailOps.Hosting;
using RailOps.ZonePartitioner;

return await ServiceHost.RunAsync(new PartitionerService(), args);
