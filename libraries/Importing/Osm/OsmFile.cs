using System.Xml;
using System.Xml.Serialization;
using OsmSharp;
using OsmSharp.Streams;
using RailOps.Formats;
using Node = OsmSharp.Node;

namespace RailOps.Importing.Osm;

/// <summary>An OpenStreetMap file, as XML, gzipped XML or PBF. It can be gone through several times.</summary>
internal sealed class OsmFile(string path)
{
    public string Path => path;

    /// <summary>Shows each node to the reader.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public void ReadNodes(Action<OsmGeo> reader) => Read(nodes: true, reader);

    /// <summary>Shows each way and each relation to the reader.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public void ReadWaysAndRelations(Action<OsmGeo> reader) => Read(nodes: false, reader);

    // A PBF file begins with the length of its first header, in four bytes, and then with that header's type.
    private static bool IsPbf(FileStream file)
    {
        Span<byte> head = stackalloc byte[15];
        int length = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return head[..length].EndsWith("OSMHeader"u8);
    }

    private void Read(bool nodes, Action<OsmGeo> reader)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            using var file = File.OpenRead(path);
            if (!file.CanSeek)
                throw new InputException(path, "a map is read more than once, so it must be a file and not a pipe");
            if (file.Length > StreamedText.MaxBytes)
                throw StreamedText.TooLarge(path);
            foreach (var element in IsPbf(file) ? OfPbf(file, nodes) : OfXml(file, nodes))
            {
                if (element is { Id: not null, Visible: not false })
                    reader(element);
            }
        }
        catch (XmlException error)
        {
            string cause = error.Message.Split(" Line ")[0].TrimEnd('.');
            throw new InputException(
                path, Math.Max(1, error.LineNumber), Math.Max(1, error.LinePosition),
                $"it is neither PBF nor sound OpenStreetMap XML: {cause}");
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", path, error);
        }
    }

    private IEnumerable<OsmGeo> OfPbf(FileStream file, bool nodes)
    {
        using var source = new PBFOsmStreamSource(file);
        while (MoveNext())
            yield return source.Current();

        bool MoveNext()
        {
            try
            {
                return source.MoveNext(ignoreNodes: !nodes, ignoreWays: nodes, ignoreRelations: nodes);
            }
            catch (Exception error)
            {
                // The library has no error of its own: damage surfaces as whatever it happens to break.
                throw new InputException(
                    path, $"the PBF data before byte {file.Position:#,0} is damaged, cut short, or not packed by zlib",
                    error);
            }
        }
    }

    // The library's own stream of XML would tell no line of an error, and would keep what an editor has deleted.
    private IEnumerable<OsmGeo> OfXml(FileStream file, bool nodes)
    {
        using var bytes = StreamedText.Unpacked(path, file, longestLine: int.MaxValue);
        using var xml = XmlReader.Create(bytes, new() { IgnoreComments = true, DtdProcessing = DtdProcessing.Ignore });
        if (!xml.IsStartElement("osm"))
            throw new InputException(path, $"this is no OpenStreetMap XML, as it starts with <{xml.Name}>, not <osm>");
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element || xml.Depth != 1 || xml.GetAttribute("action") == "delete")
                continue;
            OsmGeo? element = (xml.Name, nodes) switch
            {
                ("node", true) => new Node(),
                ("way", false) => new Way(),
                ("relation", false) => new Relation(),
                _ => null,
            };
            if (element is not null)
                yield return Filled(element, xml);
        }
    }

    private OsmGeo Filled(OsmGeo element, XmlReader xml)
    {
        int line = ((IXmlLineInfo)xml).LineNumber;
        using var own = xml.ReadSubtree();
        own.Read();
        try
        {
            ((IXmlSerializable)element).ReadXml(own);
            return element;
        }
        catch (Exception error) when (error is not (XmlException or InputException))
        {
            string kind = element.Type.ToString().ToLowerInvariant();
            throw new InputException(path, line, $"this {kind} has a value that is missing or cannot be read");
        }
    }
}
