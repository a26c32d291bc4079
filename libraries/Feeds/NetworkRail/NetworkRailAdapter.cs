using System.Text;
using System.Text.Json;

namespace RailOps.Feeds.NetworkRail;

/// <summary>Train describers and TRUST. Each message shows which it is, so the two may come on any topics.</summary>
internal sealed class NetworkRailAdapter : IAdapter
{
    private readonly Trust _trust;
    private readonly Describer _describer;

    /// <summary>Each file may be null.</summary>
    /// <exception cref="Formats.InputException">One cannot be read.</exception>
    public NetworkRailAdapter(string? smart, string? corpus, string? berths)
    {
        var map = new BerthMap();
        var places = new Places(corpus);
        if (smart is not null)
            map.AddSmart(smart);
        if (berths is not null)
            map.AddCsv(berths);
        var activations = new Activations();
        _trust = new Trust(places, activations);
        _describer = new Describer(map, places, activations);
    }

    public long? TimeOf(ReadOnlyMemory<byte> message, TimeZoneInfo zone)
    {
        using var frame = Parse(message);
        return Items(frame).Max(item =>
            item.Member("header")?.Time("msg_queue_timestamp") ?? Described(item)?.Value.Time("time"));
    }

    public void Read(ReadOnlyMemory<byte> message, FeedBatchBuilder builder)
    {
        using var frame = Parse(message);
        builder.IsAlive = true;
        foreach (var item in Items(frame))
            builder.Guard(() => Read(item, builder), () => Encoding.UTF8.GetBytes(item.GetRawText()));
    }

    private static JsonDocument Parse(ReadOnlyMemory<byte> message)
    {
        try
        {
            return JsonItems.Parse(Payload.Text(message));
        }
        catch (JsonException error)
        {
            throw new BadMessageException(
                $"it is not JSON from byte {error.BytePositionInLine} of line {error.LineNumber + 1}");
        }
    }

    private static JsonElement[] Items(JsonDocument frame) =>
        frame.RootElement.ValueKind == JsonValueKind.Array
            ? [.. frame.RootElement.EnumerateArray()]
            : [frame.RootElement];

    private static JsonProperty? Described(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object
            ? null
            : item.EnumerateObject()
                .Where(member => member.Name.EndsWith("_MSG", StringComparison.OrdinalIgnoreCase))
                .Cast<JsonProperty?>()
                .FirstOrDefault();

    private void Read(JsonElement item, FeedBatchBuilder builder)
    {
        if (item.Member("header") is { } header && item.Member("body") is { } body)
            _trust.Read(header, body, builder);
        else if (Described(item) is not { } step)
            throw new BadMessageException("it is neither a describer's message nor one of TRUST");
        else if (step.Name[..^4].ToUpperInvariant() is ("CA" or "CB" or "CC") and var type)
            _describer.Read(type, step.Value, builder);
        else
            builder.Ignored();
    }
}
