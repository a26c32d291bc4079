using System.Collections.Concurrent;
using System.Net;
using Google.Protobuf;
using RailOps.Cluster;

namespace RailOps.Tests.Live;

internal sealed record Span(string Service, string Trace, string Id, string Parent, string Name);

/// <summary>
/// Takes OTLP over HTTP. The numbers are those of the fields in OpenTelemetry's trace.proto and logs.proto.
/// </summary>
internal sealed class TraceCollector : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentDictionary<string, Span> _spans = [];

    public TraceCollector()
    {
        _listener.Prefixes.Add(Address);
        _listener.Start();
        _ = Listen();
    }

    public string Address { get; } = $"http://127.0.0.1:{Servers.FreePort()}/";

    public ICollection<Span> Spans => _spans.Values;

    public ConcurrentBag<string> Logs { get; } = [];

    /// <summary>Null if a span on the way there is missing.</summary>
    public Span? RootOf(Span span) =>
        span.Parent == "" ? span : _spans.TryGetValue(span.Parent, out var parent) ? RootOf(parent) : null;

    public void Dispose() => _listener.Close();

    private static IEnumerable<ByteString> Fields(ByteString message, params int[] path)
    {
        using var input = new CodedInputStream(message.ToByteArray());
        while (input.ReadTag() is > 0 and var tag)
        {
            if (WireFormat.GetTagFieldNumber(tag) != path[0])
            {
                input.SkipLastField();
                continue;
            }

            foreach (var found in path.Length == 1 ? [input.ReadBytes()] : Fields(input.ReadBytes(), path[1..]))
                yield return found;
        }
    }

    private static string Text(ByteString message, params int[] path) => Fields(message, path).Single().ToStringUtf8();

    private static string Id(ByteString message, int field) =>
        Fields(message, field).SingleOrDefault()?.ToBase64() ?? "";

    private async Task Listen()
    {
        while (await _listener.GetContextAsync() is var call)
        {
            var body = await ByteString.FromStreamAsync(call.Request.InputStream);
            foreach (var batch in call.Request.Url!.AbsolutePath == "/v1/traces" ? Fields(body, 1) : [])
            {
                string service =
                    Text(Fields(batch, 1, 1).Single(attribute => Text(attribute, 1) == "service.name"), 2, 1);
                foreach (var span in Fields(batch, 2, 2))
                    _spans[Id(span, 2)] = new Span(service, Id(span, 1), Id(span, 2), Id(span, 4), Text(span, 5));
            }

            foreach (var line in call.Request.Url.AbsolutePath == "/v1/logs" ? Fields(body, 1, 2, 2, 5, 1) : [])
                Logs.Add(line.ToStringUtf8());
            call.Response.Close();
        }
    }
}
