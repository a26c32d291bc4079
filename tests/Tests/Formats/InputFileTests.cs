using System.IO.Compression;
using System.Text;
using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class InputFileTests : IDisposable
{
    private static readonly byte[] Utf8 = Encoding.UTF8.GetBytes(RailwayText);

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Gzip_is_known_by_its_content_and_may_come_in_parts() =>
        Assert.Equal(Utf8, Read([.. Packed(Utf8[..100]), .. Packed(Utf8[100..])]));

    [Fact]
    public void Gzip_that_is_cut_short_anywhere_is_refused()
    {
        byte[] packed = Packed(Utf8);

        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Contains("cut short", Refusal(() => Read(packed[..length]))));
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_packed_or_not()
    {
        byte[] megabyte = Packed(new byte[1 << 20]);
        using (var sparse = File.Create(_files.PathOf("large.json")))
            sparse.SetLength(InputFile.MaxBytes + 1);

        Assert.Contains(
            "more than 256 MB", Refusal(() => Read([.. Enumerable.Repeat(megabyte, 257).SelectMany(part => part)])));
        Assert.Contains("more than 256 MB", Refusal(() => RailwayFile.Read(_files.PathOf("large.json"))));
    }

    [Fact]
    public void A_path_that_is_no_file_says_why()
    {
        Assert.EndsWith(
            "absent: cannot read it: there is no such file", Refusal(() => RailwayFile.Read(_files.PathOf("absent"))));
        Assert.EndsWith("it is a folder", Refusal(() => RailwayFile.Read(_files.PathOf(""))));
        Assert.EndsWith("this is not a file name", Refusal(() => RailwayFile.Read("")));
    }

    private static byte[] Packed(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private byte[] Read(byte[] bytes) => InputFile.Decode(InputFile.Read(_files.Save(bytes))).ToArray();
}
