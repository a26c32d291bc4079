using RailOps.Formats;
using RailOps.Tests.Importing;

namespace RailOps.Tests.Cli;

public sealed class LocaleTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    // Windows finds an IANA zone, and Linux a Windows one, by the same table in ICU. So this shows on either that the
    // table is there.
    [Fact]
    public async Task A_time_zone_is_found_by_the_name_that_another_system_has_for_it()
    {
        using var feed = new TinyGtfs();
        feed.With("agency", "Europe/Oslo", OperatingSystem.IsWindows() ? "Europe/Berlin" : "W. Europe Standard Time");

        var imported = await _here.Run("import", feed.Folder(), "--date", "2030-06-03", "--out", "imported.json");

        Assert.Equal((0, ""), (imported.ExitCode, imported.Errors));
        var zone = TimeZoneInfo.FindSystemTimeZoneById(RailwayFile.Read(_here["imported.json"]).TimeZone!);
        Assert.Equal(TimeSpan.FromHours(1), zone.BaseUtcOffset);
    }

    [Theory]
    [InlineData("LC_ALL=sv_SE.UTF-8")]
    [InlineData("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1")]
    public async Task Numbers_and_dates_are_written_alike_in_any_language_and_without_ICU(string environment)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs the env program");
        using var feed = new TinyGtfs();
        string[] import = ["import", feed.Folder(), "--date", "2030-06-03", "--out", "imported.json"];

        var imported = await Workspace.Finish(
            _here.Start("env", [environment, "dotnet", Workspace.Railops, .. import]));

        Assert.Contains("on Monday 2030-06-03", imported.Output, StringComparison.Ordinal);
        Assert.Matches(@"after \d+\.\d s", imported.Output);
    }
}
