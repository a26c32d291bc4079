using RailOps.Formats;

namespace RailOps.Forecasting;

/// <summary>The <c>railops.forecast/1</c> file: a trained model.</summary>
public static class ModelFile
{
    private static readonly SealedFile<TrainedModel> Sealed = new(
        FileFormat.Forecast,
        IfForeign: "this is not a forecast model; 'railops forecast train' makes one",
        IfDamaged: "this model is damaged, cut short or edited; train it again");

    public static void Write(string path, TrainedModel model) => Sealed.Write(path, model);

    /// <exception cref="InputException">
    /// The file cannot be read, is damaged, or is no model of this version.
    /// </exception>
    public static TrainedModel Read(string path) => Sealed.Read(InputFile.Read(path));
}
