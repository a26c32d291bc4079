using RailOps.Hosting;
using RailOps.ZoneSolver;

return await ServiceHost.RunAsync(new SolverService(), args);
