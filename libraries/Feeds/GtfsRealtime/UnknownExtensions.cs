using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>
/// Finds the extensions that a message has and RailOps does not read. The parser keeps them to itself.
/// </summary>
internal static class UnknownExtensions
{
    /// <summary>The specification keeps the field numbers below this one for itself.</summary>
    private const int FirstNumber = 1000;

    /// <summary>
    /// Lists the unknown extensions, each as its number and the kind of message that it extends, such as "1001 of
    /// TripDescriptor".
    /// </summary>
    public static List<string> In(IMessage message)
    {
        List<string> found = [];
        Collect(message.ToByteString(), message.Descriptor, found);
        return found;
    }

    private static void Collect(ByteString bytes, MessageDescriptor kind, List<string> found)
    {
        var input = bytes.CreateCodedInput();
        for (uint tag = input.ReadTag(); tag != 0; tag = input.ReadTag())
        {
            int number = WireFormat.GetTagFieldNumber(tag);
            var field = kind.FindFieldByNumber(number);
            bool hasBytes = WireFormat.GetTagWireType(tag) == WireFormat.WireType.LengthDelimited;
            if (field is null && number >= FirstNumber)
                found.Add($"{number} of {kind.Name}");
            if (field is { FieldType: FieldType.Message } && hasBytes)
                Collect(input.ReadBytes(), field.MessageType, found);
            else
                input.SkipLastField();
        }
    }
}
