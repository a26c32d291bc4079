using RailOps.Hosting;

namespace RailOps.DisruptionPredictor;

internal sealed class PredictorService : IService
{
    public string Name => "DisruptionPredictor";

    public int UsualPort => 5420;

    public void Configure(ServiceSetup setup)
    {
        setup.Settings<PredictorSettings>();
        setup.Serve<Predictor>(Queues.Predictor, atOnce: 4);
    }
}
