using RailOps.Hosting;
using RailOps.DisruptionPredictor;

return await ServiceHost.RunAsync(new PredictorService(), args);
