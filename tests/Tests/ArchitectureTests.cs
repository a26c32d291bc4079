using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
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

    [Theory]
    [InlineData("libraries/Feeds")]
    [InlineData("libraries/Operations")]
    public void Feeds_and_operating_days_need_no_solver_and_no_bus(string library)
    {
        string[] needed = [.. AllReferencesOf(library)];

        Assert.Contains("libraries/Model", needed);
        Assert.Empty(needed.Intersect(["libraries/Scheduling", "libraries/Rescheduling", "libraries/Hosting"]));
    }

    [Fact]
    public void A_library_shows_its_internals_only_to_tests_and_benchmarks() => Assert.All(
        ProjectsIn("libraries").Append("contracts"),
        library => Assert.Equal(
            ["RailOps.Benchmarks", "RailOps.Cluster", "RailOps.Synthetic", "RailOps.Tests"],
            Assembly.LoadFrom(AssemblyOf(library)).GetCustomAttributes<InternalsVisibleToAttribute>()
                .Select(friend => friend.AssemblyName).Order()));

    [Fact]
    public void No_folders_of_a_project_use_each_other_in_a_circle()
    {
        var projects = ProjectsIn("libraries").Concat(ProjectsIn("services"));
        var uses = projects.SelectMany(project => FolderUses.Of(project, AssemblyOf(project))).ToHashSet();
        Assert.Contains(("libraries/Rescheduling/Meso", "libraries/Rescheduling/Problem"), uses);

        // A use cannot be part of a circle if nothing uses its user, or what it uses needs nothing. Circles remain.
        for (int before = -1; before != uses.Count;)
        {
            before = uses.Count;
            var users = uses.Select(use => use.User).ToHashSet();
            var used = uses.Select(use => use.Used).ToHashSet();
            uses.RemoveWhere(use => !used.Contains(use.User) || !users.Contains(use.Used));
        }

        Assert.True(uses.Count == 0, string.Join('\n', uses.Order()));
    }

    [Fact]
    public void No_line_of_code_is_over_120_columns()
    {
        var tooLong =
            from folder in (string[])["contracts", "libraries", "services", "tests", "benchmarks", "examples"]
            from file in Directory.EnumerateFiles(Places.InRepository(folder), "*.cs", SearchOption.AllDirectories)
            from line in File.ReadLines(file).Index()
            where line.Item.Length > 120
            select $"{Path.GetRelativePath(Places.Root, file)}:{line.Index + 1}";

        Assert.Empty(tooLong);
    }

    [Fact]
    public void The_model_does_no_input_or_output()
    {
        using var file = new PEReader(File.OpenRead(typeof(Railway).Assembly.Location));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();

        Assert.Contains("System.Math", used);
        Assert.All(
            used, type => Assert.DoesNotMatch(@"^System\.(IO\.|Net\.|Data\.|Console$|Diagnostics\.Process)", type));
        Assert.All(typeof(Railway).Assembly.GetReferencedAssemblies(), assembly =>
            Assert.StartsWith("System.", assembly.Name));
    }

    private static void AssertIsLibrary(string project) => Assert.Matches("^(libraries/|contracts$)", project);

    private static string AssemblyOf(string project) => Path.Join(AppContext.BaseDirectory, project switch
    {
        "contracts" => "RailOps.Contracts.dll",
        "services/Cli" => "railops.dll",
        _ => $"RailOps.{Path.GetFileName(project)}.dll",
    });

    private static IEnumerable<string> AllReferencesOf(string project) =>
        ReferencesOf(project).SelectMany(reference => AllReferencesOf(reference).Append(reference)).Distinct();

    private static IEnumerable<string> ProjectsIn(string layer) =>
        Directory.EnumerateFiles(
            Places.Root, "*.csproj", new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 2 })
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
