using System.Diagnostics;
using System.IO.Compression;
using System.Runtime.Versioning;
using RailOps.Formats;

namespace RailOps.Tests.Formats;

public sealed class OutputFileTests : IDisposable
{
    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        string path = _files.Save("old");

        var error = Assert.Throws<InputException>(() => OutputFile.Write(path, stream =>
        {
            WriteNew(stream);
            throw new IOException("No space left on device");
        }));

        Assert.Equal($"{path}: cannot write it: No space left on device", error.Message);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal(["file.json"], _files.Names);
    }

    [Fact]
    public void A_name_that_ends_in_gz_is_compressed()
    {
        OutputFile.Write(_files.PathOf("plan.json.gz"), WriteNew);

        using var unpacked =
            new StreamReader(new GZipStream(File.OpenRead(_files.PathOf("plan.json.gz")), CompressionMode.Decompress));
        Assert.Equal("new", unpacked.ReadToEnd());
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void A_link_stays_a_link_and_its_file_keeps_its_permissions()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs Unix permissions");
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        string target = _files.Save("older and longer");
        File.SetUnixFileMode(target, mode);
        File.CreateSymbolicLink(_files.PathOf("link"), "file.json");

        OutputFile.Write(_files.PathOf("link"), WriteNew);

        Assert.Equal(("new", mode), (File.ReadAllText(target), File.GetUnixFileMode(target)));
        Assert.Equal("file.json", new FileInfo(_files.PathOf("link")).LinkTarget);
    }

    [Fact]
    public async Task A_pipe_is_written_to_and_not_replaced()
    {
        var cancellation = TestContext.Current.CancellationToken;
        string pipe = _files.PathOf("pipe");
        using var mkfifo = Process.Start(Places.Program("mkfifo"), [pipe]);
        await mkfifo.WaitForExitAsync(cancellation);

        OutputFile.EnsureWritable(pipe);
        var received = Task.Run(() => File.ReadAllText(pipe), cancellation);
        OutputFile.Write(pipe, WriteNew);

        Assert.Equal("new", await received);
        Assert.Equal(0, new FileInfo(pipe).Length);
    }

    [Fact]
    public void Asking_whether_a_file_is_writable_changes_nothing()
    {
        OutputFile.EnsureWritable(_files.Save("old"));
        OutputFile.EnsureWritable(_files.PathOf("absent.json"));

        Assert.Equal("old", File.ReadAllText(_files.PathOf("file.json")));
        Assert.Equal(["file.json"], _files.Names);
    }

    [Theory]
    [InlineData("absent/plan.json", "there is no such folder")]
    [InlineData("", "it is a folder")]
    public void A_place_that_cannot_be_written_is_refused_early_and_late(string name, string cause)
    {
        Assert.EndsWith(
            cause, Assert.Throws<InputException>(() => OutputFile.EnsureWritable(_files.PathOf(name))).Message);
        Assert.EndsWith(
            cause, Assert.Throws<InputException>(() => OutputFile.Write(_files.PathOf(name), WriteNew)).Message);
    }

    private static void WriteNew(Stream stream) => stream.Write("new"u8);
}
