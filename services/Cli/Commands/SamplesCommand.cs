using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Reporting;

namespace RailOps.Cli.Commands;

internal sealed class SamplesCommand : Command
{
    private readonly Option<string> _out =
        new("--out") { HelpName = "DIR", Description = "Where to write them.", DefaultValueFactory = _ => "samples" };

    public SamplesCommand()
        : base("samples", "Write the sample railways and scenarios, to try the other commands on.")
    {
        Add(_out);
        SetAction(given => (int)Run(OutputFile.Folder(given.GetRequiredValue(_out))));
    }

    private static ExitCode Run(string folder)
    {
        var missing = Samples.Names.Where(name => !Path.Exists(Path.Join(folder, name))).ToList();
        foreach (string name in missing)
        {
            string path = Path.Join(folder, name);
            OutputFile.Folder(Path.GetDirectoryName(path)!);
            OutputFile.Write(path, file => file.Write(Samples.BytesOf(name)));
        }

        int kept = Samples.Names.Count() - missing.Count;
        string others = kept > 0 ? $", and kept the {kept} that it had" : "";
        Terminal.Out.Print(
            new SummaryLine($"Wrote {Words.Count(missing.Count, "file")} to {folder}{others}", Tone.Good));
        return ExitCode.Done;
    }
}
