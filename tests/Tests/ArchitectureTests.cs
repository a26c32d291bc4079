using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace RailOps.Tests;

public class ArchitectureTests
{
    [Fact]
    public void Libraries_reference_only_libraries()
    {
        Assert.Contains("libraries/Model", ProjectsIn("libraries").SelectMany(ReferencesOf));
        Assert.All(ProjectsIn("libraries"), library => Assert.All(ReferencesOf(library), AssertIsLibrary));
    }

    [Fact]
    public void No_service_references_another_and_only_the_command_hosts_them_all()
    {
        string[] services = [.. ProjectsIn("services").Except(["services/Cli"])];
        Assert.All(services, service => Assert.All(ReferencesOf(service), AssertIsLibrary));
        Assert.Empty(services.Except(ReferencesOf("services/Cli")));
    }

    [Theory]
    [InlineData("contracts")]
    [InlineData("libraries/Model")]
    [InlineData("libraries/Scheduling")]
    public void The_foundations_reference_no_project(string library) => Assert.Empty(ReferencesOf(library));

    [Fact]
    public void The_model_does_no_input_or_output()
    {
        using var file = new PEReader(File.OpenRead(typeof(Railway).Assembly.Location));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();

        Assert.Contains("System.Math", used);
        Assert.All(used, type => Assert.DoesNotMatch(@"^System\.(IO\.|Net\.|Data\.|Console$|Diagnostics\.Process)", type));
        Assert.All(typeof(Railway).Assembly.GetReferencedAssemblies(), assembly => Assert.StartsWith("System.", assembly.Name));
    }

    private static void AssertIsLibrary(string project) => Assert.Matches("^(libraries/|contracts$)", project);

    private static IEnumerable<string> ProjectsIn(string layer) =>
        Directory.EnumerateFiles(Places.Root, "*.csproj", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 })
            .Select(FolderOf)
            .Where(project => project.StartsWith($"{layer}/", StringComparison.Ordinal));

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument.Load(Directory.GetFiles(Places.InRepository(project), "*.csproj").Single())
            .Descendants("ProjectReference")
            .SelectMany(reference => reference.Attribute("Include")!.Value.Replace('\\', '/').Split(';'))
            .Select(path => FolderOf(Path.GetFullPath(path, Places.InRepository(project))));

    private static string FolderOf(string projectFile) =>
        Path.GetRelativePath(Places.Root, Path.GetDirectoryName(projectFile)!).Replace('\\', '/');
}
