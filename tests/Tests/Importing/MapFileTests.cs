using System.Text;
using OsmSharp.Streams;
using RailOps.Formats;
using RailOps.Importing;

namespace RailOps.Tests.Importing;

public sealed class MapFileTests : IDisposable
{
    /// <summary>A single track from Ash to Dock, on one line as some programs write it.</summary>
    public const string Xml = "<osm><node id='1' lat='60' lon='9.99'/><node id='2' lat='60' lon='10.31'/>"
        + "<way id='3'><nd ref='1'/><nd ref='2'/><tag k='railway' v='rail'/></way></osm>";

    private readonly TinyGtfs _feed = new();

    public static byte[] Pbf(string xml)
    {
        var pbf = new MemoryStream();
        var target = new PBFOsmStreamTarget(pbf, compress: false);
        target.RegisterSource(new XmlOsmStreamSource(new MemoryStream(Encoding.UTF8.GetBytes(xml))));
        target.Pull();
        return pbf.ToArray();
    }

    public void Dispose() => _feed.Dispose();

    [Fact]
    public void XML_in_any_encoding_gzipped_XML_and_PBF_are_told_by_their_bytes()
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(Xml);
        byte[] utf16 = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Xml)];

        Assert.All([utf8, utf16, OutputFile.Packed(stream => stream.Write(utf8)), Pbf(Xml)], AssertIsSingle);
    }

    [Theory]
    [InlineData("<way id='4' action='delete'><nd ref='5'/><nd ref='6'/><tag k='railway' v='rail'/></way>")]
    [InlineData("<way id='4' visible='false'><nd ref='5'/><nd ref='6'/><tag k='railway' v='rail'/></way>")]
    [InlineData("<way id='4'><nd ref='5'/><nd ref='99'/><nd ref='6'/><tag k='railway' v='rail'/></way>")]
    [InlineData("<bounds minlat='1'/><!-- a note --><way id='4'/><relation id='7'/>")]
    public void What_is_deleted_or_cut_off_is_no_track(string more)
    {
        const string Nodes = "<node id='5' lat='60.00005' lon='9.99'/><node id='6' lat='60.00005' lon='10.31'/>";

        AssertIsSingle(Encoding.UTF8.GetBytes(Xml.Replace("</osm>", $"{more}{Nodes}</osm>", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("</osm>", "", "map:1:")]
    [InlineData("osm>", "gpx>", "starts with <gpx>")]
    [InlineData("v='rail'", "v='abandoned'", "it has no track")]
    [InlineData("<nd ref='2'/>", "<nd ref='9'/>", "lacks the nodes of its tracks")]
    [InlineData("lat='60' lon='9.99'", "lat='sixty' lon='9.99'", "node")]
    [InlineData("lat='60' lon='9.99'", "lat='160' lon='9.99'", "node 1 has no lat and lon in degrees")]
    [InlineData("lat='60'", "lat='50'", "is it a map of another region?")]
    public void A_bad_map_is_refused_with_its_cause(string sound, string bad, string cause)
    {
        byte[] map = Encoding.UTF8.GetBytes(Xml.Replace(sound, bad, StringComparison.Ordinal));

        Assert.Contains(cause, Assert.Throws<InputException>(() => Import(map)).Message);
    }

    [Fact]
    public void A_download_that_was_cut_short_is_refused()
    {
        byte[] pbf = Pbf(Xml);
        byte[] gzip = OutputFile.Packed(stream => stream.Write(Encoding.UTF8.GetBytes(Xml)));

        // The last two bytes only repeat the length of the data.
        foreach (int kept in Enumerable.Range(0, pbf.Length - 2))
            Assert.Throws<InputException>(() => Import(pbf[..kept]));
        Assert.Contains("cut short", Assert.Throws<InputException>(() => Import([.. pbf, .. pbf[..^9]])).Message);
        Assert.Throws<InputException>(() => Import(gzip[..^20]));
    }

    private void AssertIsSingle(byte[] map) => Assert.Equal([1, 1, 1], Import(map).Sections.Select(one => one.Tracks));

    private Railway Import(byte[] map) =>
        new GtfsImport(_feed.Folder(), new() { Tracks = _feed.Save(map, "map") }).Require(TinyGtfs.Monday).Railway;
}
