using RailOps.Hosting;
using RailOps.StateTracker;

return await ServiceHost.RunAsync(new TrackerService(), args);
