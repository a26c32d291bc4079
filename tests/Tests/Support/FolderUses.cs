using System.Text.RegularExpressions;
using Mono.Cecil;

namespace RailOps.Tests.Support;

/// <summary>Which folders of a project use the types of which others, as its compiled code shows.</summary>
internal static partial class FolderUses
{
    /// <summary>A project's root counts as a folder, and a folder within a folder counts as a part of that.</summary>
    public static List<(string User, string Used)> Of(string project, string assembly)
    {
        var folders = FoldersOfTypes(project);
        using var module = ModuleDefinition.ReadModule(assembly);
        var uses =
            from type in module.GetTypes()
            from used in UsedBy(type).SelectMany(WithArguments)
            where used.Scope == module
            let ends = (User: FolderOf(type), Used: FolderOf(used))
            where ends is { User: not null, Used: not null } && ends.User != ends.Used
            select (ends.User!, ends.Used!);
        return [.. uses.Distinct()];

        string? FolderOf(TypeReference type) => type.DeclaringType is { } outer
            ? FolderOf(outer)
            : folders.GetValueOrDefault($"{type.Namespace}.{type.Name.Split('`')[0]}");
    }

    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        string root = Places.InRepository(project);
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string[] path = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar);
            string source = File.ReadAllText(file);
            string space = Namespace().Match(source).Groups[1].Value;
            foreach (Match type in Declaration().Matches(source))
            {
                folders[$"{space}.{type.Groups[1].Value}"] = path is [var folder, _, ..]
                    ? $"{project}/{folder}"
                    : project;
            }
        }

        return folders;
    }

    private static IEnumerable<TypeReference?> UsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.Select(method => method.ReturnType),
        .. type.Methods.SelectMany(method => method.Parameters).Select(parameter => parameter.ParameterType),
        .. type.Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .SelectMany(instruction => UsedBy(instruction.Operand)),
    ];

    private static IEnumerable<TypeReference?> UsedBy(object? operand) => operand switch
    {
        TypeReference type => [type],
        GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
        MemberReference member => [member.DeclaringType],
        _ => [],
    };

    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => generic.GenericArguments.SelectMany(WithArguments).Append(generic.ElementType),
        TypeSpecification composed => WithArguments(composed.ElementType),
        _ => [type],
    };

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
