using System.Runtime.InteropServices;
using System.Text;

namespace RailOps.Forecasting;

/// <summary>Rows with a yes or no each.</summary>
/// <param name="Features">Row after row.</param>
/// <param name="Offsets">The log odds that each row has before any tree.</param>
internal sealed record Examples(float[] Features, float[] Labels, float[] Weights, double[] Offsets);

/// <summary>Grows trees with LightGBM's C interface.</summary>
internal static partial class LightGbm
{
    private const string Library = "lib_lightgbm";
    private const int Float32 = 0, Float64 = 1, Patience = 40;

    /// <summary>Why it cannot run on this machine; null if it can.</summary>
    public static string? Obstacle => NativeLibrary.TryLoad(Library, typeof(LightGbm).Assembly, null, out _)
        ? null
        : "LightGBM cannot be loaded; it needs an x64 processor and OpenMP (libgomp1 on Debian and Ubuntu,"
            + " libomp on macOS)";

    /// <param name="check">If given, only the trees up to its least loss are kept.</param>
    public static Tree[] Grow(Examples examples, Examples? check, int rounds, string settings)
    {
        nint data = 0;
        nint checkData = 0;
        nint booster = 0;
        try
        {
            Load(examples, settings, 0, out data);
            Ensure(BoosterCreate(data, settings, out booster));
            if (check is not null)
            {
                Load(check, settings, data, out checkData);
                Ensure(BoosterAddValidData(booster, checkData));
            }

            int best = 0;
            var least = double.PositiveInfinity;
            for (int round = 1, finished = 0; round <= Math.Min(rounds, best + Patience) && finished == 0; round++)
            {
                Ensure(BoosterUpdateOneIter(booster, out finished));
                double loss = 0;
                if (check is not null)
                    Ensure(BoosterGetEval(booster, 1, out _, out loss));
                if (loss <= least)
                {
                    best = round;
                    least = loss;
                }
            }

            Ensure(BoosterSaveModelToString(booster, 0, best, 0, 0, out long length, []));
            byte[] text = new byte[length];
            Ensure(BoosterSaveModelToString(booster, 0, best, 0, length, out _, text));
            return TreeText.Parse(Encoding.UTF8.GetString(text));
        }
        finally
        {
            _ = (BoosterFree(booster), DatasetFree(checkData), DatasetFree(data));
        }
    }

    private static void Load(Examples examples, string settings, nint binnedLike, out nint data)
    {
        int rows = examples.Labels.Length;
        Ensure(
            DatasetCreateFromMat(
                examples.Features, Float32, rows, examples.Features.Length / rows, 1, settings, binnedLike, out data));
        Ensure(DatasetSetField(data, "label", MemoryMarshal.AsBytes(examples.Labels.AsSpan()), rows, Float32));
        Ensure(DatasetSetField(data, "weight", MemoryMarshal.AsBytes(examples.Weights.AsSpan()), rows, Float32));
        Ensure(DatasetSetField(data, "init_score", MemoryMarshal.AsBytes(examples.Offsets.AsSpan()), rows, Float64));
    }

    private static void Ensure(int status)
    {
        if (status != 0)
            throw new InvalidOperationException($"LightGBM failed: {Marshal.PtrToStringUTF8(GetLastError())}");
    }

    [LibraryImport(Library, EntryPoint = "LGBM_GetLastError")]
    private static partial nint GetLastError();

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetCreateFromMat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int DatasetCreateFromMat(
        ReadOnlySpan<float> values, int type, int rows, int columns, int byRow, string settings, nint reference,
        out nint data);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetSetField", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int DatasetSetField(nint data, string name, ReadOnlySpan<byte> values, int count, int type);

    [LibraryImport(Library, EntryPoint = "LGBM_DatasetFree")]
    private static partial int DatasetFree(nint data);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterCreate", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int BoosterCreate(nint data, string settings, out nint booster);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterAddValidData")]
    private static partial int BoosterAddValidData(nint booster, nint data);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterUpdateOneIter")]
    private static partial int BoosterUpdateOneIter(nint booster, out int finished);

    // LightGBM writes a number for each metric, so the settings must name just one.
    [LibraryImport(Library, EntryPoint = "LGBM_BoosterGetEval")]
    private static partial int BoosterGetEval(nint booster, int dataIndex, out int count, out double result);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterSaveModelToString")]
    private static partial int BoosterSaveModelToString(
        nint booster, int firstRound, int rounds, int importanceType, long capacity, out long length, Span<byte> text);

    [LibraryImport(Library, EntryPoint = "LGBM_BoosterFree")]
    private static partial int BoosterFree(nint booster);
}
