using System.ComponentModel;
using System.Runtime.InteropServices;
using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// A candidate on its way between a coordinator and a worker, as edits of a draft that both have. It names calls by
/// row, so it means something only within its step, and it lives for seconds.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CandidateBytes
{
    /// <summary>Goes up with any change to this layout or to <see cref="DraftCall"/>.</summary>
    private const int Version = 4;

    private const int EndOfTrains = -1;

    public static byte[] Pack(Instance instance, Candidate candidate, Draft basis)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(candidate.Estimate);
        writer.Write(candidate.Reversals);
        writer.Write(candidate.Waits.Count);
        foreach (var (first, second) in candidate.Waits)
        {
            writer.Write(first);
            writer.Write(second);
        }

        foreach (var train in TrainIndex.Range(0, instance.Prepared.Railway.Trains.Count))
        {
            if (candidate.Draft.Agrees(basis, train))
                continue;
            writer.Write(train);
            writer.Write(MemoryMarshal.AsBytes(candidate.Draft.CallsOf(train)));
        }

        writer.Write(EndOfTrains);
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">Another version of RailOps packed it.</exception>
    public static Candidate Unpack(byte[] bytes, Draft basis)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt32() is var version and not Version)
        {
            throw new InvalidDataException(
                $"a zone's plan has version {version}, but this RailOps reads version {Version}");
        }

        var estimate = reader.ReadInt64();
        var reversals = reader.ReadInt32();
        (CallIndex, CallIndex)[] waits =
            [
                .. Enumerable.Range(0, reader.ReadInt32())
                    .Select(_ => (new CallIndex(reader.ReadInt32()), new CallIndex(reader.ReadInt32()))),
            ];
        var draft = basis.Copy();
        while (reader.ReadInt32() is var train and not EndOfTrains)
        {
            int length = MemoryMarshal.AsBytes(draft.CallsOf(new TrainIndex(train))).Length;
            draft.SetCalls(new TrainIndex(train), MemoryMarshal.Cast<byte, DraftCall>(reader.ReadBytes(length)));
        }

        return new Candidate(draft, estimate, reversals, waits);
    }
}
