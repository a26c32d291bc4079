using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Reporting;
using RailOps.Storage;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>A command that opens the state store itself, with no service running.</summary>
internal abstract class StoreCommand : Command
{
    private readonly Option<string> _data =
        new("--data") { HelpName = "DIR", Description = "The folder of 'railops serve'." };
    private readonly Option<string[]> _set = Set();

    protected StoreCommand(string name, string description)
        : base(name, $"{description} For Redis, set Host:Redis in place of --data.")
    {
        Add(_data);
        Add(_set);
        SetAction(given => (int)Run(given));
    }

    /// <summary>Returns what to tell the user.</summary>
    protected abstract string Use(ParseResult given, HostSettings host);

    private ExitCode Run(ParseResult given)
    {
        var settings = given.GetValue(_data) is { } folder
            ? SettingsReader.None.With("Host:Data", folder).With("Host:Redis", "")
            : null;
        var host = SettingsReader.From((settings ?? SettingsReader.None).With(given.GetValue(_set)))
            .Read<HostSettings>();
        if (host is { Data: null, Redis: null })
            throw new UsageException("give --data, or --set Host:Redis=host:port");
        try
        {
            Terminal.Out.Print(new SummaryLine(Use(given, host), Tone.Good));
            return ExitCode.Done;
        }
        catch (Exception error) when (Stores.IsOutage(error))
        {
            throw new SettingException(host.Redis is null ? host.Data! : "Host:Redis", error.Message);
        }
    }
}

internal sealed class BackupCommand : StoreCommand
{
    private readonly Option<string> _out = File("--out", "Where to write the backup.", required: true);

    public BackupCommand()
        : base("backup", "Copy a railway's timetables, state, plans and audit log into one file.") => Add(_out);

    protected override string Use(ParseResult given, HostSettings host)
    {
        if (host.Redis is null && !System.IO.File.Exists(SqliteStore.FileIn(host.Data!)))
            throw new UsageException($"{host.Data}: this is no data folder of RailOps");
        string path = given.GetRequiredValue(_out);
        if (host.Redis is null
            && Path.GetFullPath(path)
                .StartsWith(Path.GetFullPath(SqliteStore.FileIn(host.Data!)), StringComparison.Ordinal))
        {
            throw new UsageException($"--out {path} would overwrite what is to be backed up");
        }

        using var store = Stores.Open(host, new Certificates(host));
        var backup = new MemoryStream();
        Backup.WriteAsync(store, backup, DateTimeOffset.UtcNow).GetAwaiter().GetResult();
        OutputFile.WriteAsItIs(path, backup.WriteTo);
        return $"Wrote {path}";
    }
}

internal sealed class RestoreCommand : StoreCommand
{
    private readonly Argument<string> _file = new("BACKUP") { Description = "From 'railops backup' or /api/backup." };

    public RestoreCommand()
        : base("restore", "Put a backup into an empty store.") => Add(_file);

    protected override string Use(ParseResult given, HostSettings host)
    {
        using var store = Stores.Open(host, new Certificates(host));
        var made = Backup.RestoreAsync(store, given.GetRequiredValue(_file)).GetAwaiter().GetResult();
        return $"Restored the railway as it was at {made:yyyy-MM-dd HH:mm:ss} UTC";
    }
}
