using RailOps.DisruptionPredictor;
using RailOps.Hosting;

return await ServiceHost.RunAsync(new PredictorService(), args);
