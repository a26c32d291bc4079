using System.Text;
using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.StateTracker;
using RailOps.Tests.Cli;
using RailOps.Tests.Importing;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class EncodingTests
{
    private static readonly string[] Unicode = ["utf-8", "utf-16", "utf-16BE", "utf-32", "utf-32BE"];

    private static readonly (string CodePage, string Word)[] Words =
    [
        ("windows-1250", "Śródmieście"), ("windows-1252", "Zürich"), ("windows-1251", "Москва"),
        ("iso-8859-7", "Αθήνα"),
        ("shift_jis", "東京"), ("ibm850", "Besançon"),
    ];

    [Fact]
    public void Text_is_read_as_it_was_written_or_refused_at_its_first_bad_line()
    {
        foreach (var random in Enumerable.Range(0, 150).Select(seed => new Random(seed)))
        {
            var (codePage, word) = random.GetItems(Words, 1)[0];
            string end = random.GetItems<string>(["\n", "\r\n", "\r"], 1)[0];
            int linesBefore = random.Next(random.Next(2) == 0 ? 4 : 12_000);
            string text = $"{string.Concat(Enumerable.Repeat($"plain{end}", linesBefore))}to {word}{end}last";
            var marked = EncodingOf(random.GetItems(Unicode, 1)[0]);
            byte[] withMark = [.. marked.Preamble, .. marked.GetBytes(text)];
            byte[] inCodePage = EncodingOf(codePage).GetBytes(text);
            byte[] mixed = [.. Encoding.UTF8.GetBytes($"{word}{end}"), .. inCodePage];

            foreach (var read in (Func<byte[], TextEncoding?, string>[])[Whole, (bytes, named) =>
                ByLine(bytes, named, end)])
            {
                Assert.Equal(text, read(Encoding.UTF8.GetBytes(text), null));
                Assert.Equal(text, read(withMark, null));
                Assert.Equal(text, read(withMark, TextEncoding.Named(codePage)));
                Assert.Equal(text, read(inCodePage, TextEncoding.Named(codePage)));
                Assert.Equal(NotUtf8(linesBefore + 1), Refusal(() => read(inCodePage, null)));
                Assert.Equal(NotUtf8(linesBefore + 2), Refusal(() => read(mixed, null)));
                Assert.Equal(
                    NotUtf8(linesBefore + 2), Refusal(() => read([.. Encoding.UTF8.Preamble, .. mixed], null)));
                Assert.Equal(
                    NotUtf8(1), Refusal(() => read(EncodingOf(Unicode[random.Next(1, 5)]).GetBytes(text), null)));
            }
        }

        static string NotUtf8(int line) => $"file:{line}: this line is not UTF-8 text; save it as UTF-8";
    }

    [Fact]
    public void Text_that_does_not_go_on_as_its_byte_order_mark_says_is_refused() =>
        Assert.StartsWith(
            "file:2: this line is not UTF-16 text",
            Refusal(() => Whole([0xFF, 0xFE, 0x0A, 0, 0, 0xD8, 0x41, 0], null)));

    [Fact]
    public void A_replacement_character_that_was_written_as_one_is_kept() =>
        Assert.Equal("Z\uFFFDrich", Whole(Encoding.UTF8.GetBytes("\uFEFFZ\uFFFDrich"), null));

    [Theory]
    [InlineData("windows-1252")]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("utf-32BE")]
    public void A_railway_that_was_stored_as_its_user_had_encoded_it_still_opens(string name)
    {
        var encoding = EncodingOf(name);
        byte[] text = encoding.GetBytes(RailwayText);
        foreach (byte[] file in (byte[][])
            [
                text, [.. encoding.Preamble, .. text], OutputFile.Packed(stream => stream.Write(text)),
            ])
        {
            var policy = ByteString.CopyFrom("{ \"headway\": 77 } // für", encoding);

            var loaded = LoadedTimetable.Of(
                new StoredTimetable { Railway = ByteString.CopyFrom(file), Policy = policy, TimeZone = "UTC" });

            Assert.Equal(("Zürich West", 77), (loaded.Railway.NameOf("a"), loaded.Policy.Headway));
        }
    }

    [Fact]
    public async Task A_feed_in_a_code_page_is_refused_until_that_is_named()
    {
        using var here = new Workspace();
        using var feed = new TinyGtfs { Encoding = EncodingOf("windows-1250") }.With("stops", "Bjørk", "Śródmieście");
        string[] import = ["import", feed.Folder(), "--date", "2030-06-03", "--out", "imported.json"];

        var refused = await here.Run(import);
        await here.Run([.. import, "--encoding", "windows-1250"]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(
            "stops.txt:3: this line is not UTF-8 text; save it as UTF-8, or name its encoding with --encoding",
            refused.Errors);
        Assert.Equal("Śródmieście", RailwayFile.Read(here["imported.json"]).NameOf("B"));
    }

    [Fact]
    public void A_setting_names_the_encoding_of_a_railway_which_is_then_stored_so_that_it_opens_without()
    {
        using var files = new Scratch();
        string path = files.Save(EncodingOf("windows-1250").GetBytes(RailwayText.With("Zürich West", "Śródmieście")));

        Assert.Equal(
            "Śródmieście", LoadedTimetable.Of(Configured("windows-1250").Daily!.Value.Stored).Railway.NameOf("a"));
        Assert.Contains(
            "file.json:7: this line is not UTF-8 text",
            Assert.Throws<SettingException>(() => Configured(null)).Message);
        Assert.Contains(
            "must be the name of an encoding", Assert.Throws<SettingException>(() => Configured("polish")).Message);

        ConfiguredTimetable Configured(string? encoding) =>
            new(new TrackerSettings { Railway = path, Encoding = encoding }, default);
    }

    private static Encoding EncodingOf(string name) => TextEncoding.Named(name)!.Encoding;

    private static string Whole(byte[] bytes, TextEncoding? named) =>
        Encoding.UTF8.GetString(InputFile.Decode(new Document("file", bytes) { Encoding = named }).Span);

    private static string ByLine(byte[] bytes, TextEncoding? named, string end)
    {
        using var text = StreamedText.Open("file", new MemoryStream(bytes), encoding: named);
        List<string> lines = [];
        while (text.ReadLine() is { } line)
            lines.Add(line);
        return string.Join(end, lines);
    }
}
