using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Cli.Contingency;

/// <summary>The binder's plans as one <see cref="ContingencyFile"/>, which a planner may edit where it lies.</summary>
internal static class PlanTable
{
    private const string Name = "contingency-plans.csv";
    private const string NameBesideEdited = "contingency-plans.new.csv";

    /// <summary>
    /// This file has the fingerprint of the table as it was written, which tells whether it has been edited.
    /// </summary>
    private const string Seal = ".contingency-plans.seal";

    /// <summary>Writes the table, beside the earlier one if that has been edited. Returns its path.</summary>
    public static string Write(string folder, IEnumerable<Sheet> sheets, Railway railway)
    {
        var plans = sheets.Where(sheet => !sheet.HasOtherInputs).OrderBy(sheet => sheet.File, StringComparer.Ordinal)
            .Select(sheet => sheet.Plan).OfType<ContingencyPlan>();
        string table = Path.Join(folder, Name);
        string seal = Path.Join(folder, Seal);
        bool isEdited = File.Exists(table) && !(File.Exists(seal) && File.ReadAllText(seal) == SealOf(table));
        string path = isEdited ? Path.Join(folder, NameBesideEdited) : table;
        ContingencyFile.Write(path, plans, railway);
        if (!isEdited)
            OutputFile.Write(seal, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(SealOf(table))));
        return path;
    }

    private static string SealOf(string table) =>
        $"{FileFormat.Contingency.Tag} {Binder.Fingerprint(InputFile.Read(table).Bytes.Span)}";
}
