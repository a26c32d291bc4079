using RailOps.Formats;

namespace RailOps.Learning;

/// <summary>The <c>railops.learned/1</c> file.</summary>
public static class LearnedFile
{
    private static readonly SealedFile<LearnedRailway> Sealed = new(
        FileFormat.Learned,
        IfForeign: "this is not a file of what was learned; 'railops learn' makes one",
        IfDamaged: "it is damaged, cut short or edited; run 'railops learn' again");

    public static void Write(string path, LearnedRailway learned) => Sealed.Write(path, learned);

    /// <exception cref="InputException">The file is damaged, or is not of this kind and version.</exception>
    public static LearnedRailway Read(Document document) => Sealed.Read(document);
}
