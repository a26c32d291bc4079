using System.CommandLine;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using PublicApiGenerator;
using RailOps.Cli.Commands;
using RailOps.Contracts;
using RailOps.FeedGateway;
using RailOps.Hosting;
using RailOps.Tests.Live;

namespace RailOps.Tests.Product;

/// <summary>
/// What other programs may rely on is listed in <c>api</c>. A list may grow, and recording it never takes a line away.
/// </summary>
public sealed class SurfaceTests
{
    private static readonly ApiGeneratorOptions Plain = new() { IncludeAssemblyAttributes = false };

    private static IEnumerable<Assembly> Assemblies => Directory.GetFiles(AppContext.BaseDirectory, "RailOps.*.dll")
        .Where(file => Path.GetFileName(file) is not ("RailOps.Tests.dll" or "RailOps.Cluster.dll"))
        .Select(Assembly.LoadFrom);

    /// <summary>Those whose surface is promised to users, except for what is marked as hidden from editors.</summary>
    private static IEnumerable<Assembly> Packages =>
        from assembly in Assemblies
        where assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Any(metadata => metadata.Key == "PromisedToUsers")
        select assembly;

    [Fact]
    public void The_packages_keep_their_types_and_members() => AssertKept(
        "csharp",
        Packages.SelectMany(package => package.ExportedTypes)
            .Where(type => !type.IsNested && !IsOfProtobuf(type) && !type.IsDefined(typeof(EditorBrowsableAttribute)))
            .SelectMany(Members));

    [Fact]
    public void The_services_keep_their_settings() => AssertKept(
        "settings",
        from type in Assemblies.SelectMany(assembly => assembly.GetTypes())
        where type.Name.EndsWith("Settings", StringComparison.Ordinal)
        let section = type == typeof(FeedSettings) || type == typeof(TokenSettings)
            ? $"{SettingsReader.SectionOf(type)}s:NAME"
            : SettingsReader.SectionOf(type)
        from setting in type.GetProperties().Where(property => property.CanWrite)
        let kind = Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType
        from choice in kind.IsEnum ? Enum.GetNames(kind).Select(name => $"={name}") : [""]
        select $"{section}:{setting.Name}{choice}");

    [Fact]
    public void The_gRPC_API_and_the_stored_records_keep_their_fields() => AssertKept(
        "protobuf",
        typeof(Plans).Assembly.GetTypes()
            .Select(type => type.GetProperty("Descriptor")?.GetValue(null))
            .OfType<FileDescriptor>()
            .SelectMany(
                file =>
                    (string[])
                        [
                            .. file.MessageTypes.SelectMany(Fields), .. file.EnumTypes.SelectMany(Values),
                            .. Calls(file),
                        ]));

    [Fact]
    public void The_commands_keep_their_arguments_and_options() =>
        AssertKept("commands", HelpTests.Commands.SelectMany(Inputs));

    [Fact]
    public async Task The_HTTP_API_keeps_its_routes_and_fields()
    {
        await using var rig = await Rig.Bare();
        using var web = new HttpClient { BaseAddress = rig.Host.Http };
        var document = JsonElement.Parse(await web.GetStringAsync("openapi/v1.json", Rig.Stop));

        var routes =
            from path in document.GetProperty("paths").EnumerateObject()
            from method in path.Value.EnumerateObject()
            from query in method.Value.TryGetProperty("parameters", out var given)
                ? given.EnumerateArray().Select(parameter => $"?{parameter.GetProperty("name")}").Prepend("")
                : [""]
            select $"{method.Name.ToUpperInvariant()} {path.Name}{query}";
        var fields =
            from schema in document.GetProperty("components").GetProperty("schemas").EnumerateObject()
            where schema.Value.TryGetProperty("properties", out _)
            from field in schema.Value.GetProperty("properties").EnumerateObject()
            select $"{schema.Name}.{field.Name}";
        AssertKept("http", routes.Concat(fields));
    }

    [Theory]
    [InlineData(typeof(ActionKind), typeof(PlanAction.Types.Kind), "Delay")]
    [InlineData(typeof(ShuntDirection), typeof(ShuntPlan.Types.Direction), "")]
    [InlineData(typeof(Constraint), typeof(Contracts.Store.WaitCause), "")]
    public void The_enumerations_that_are_converted_by_number_agree(Type model, Type wire, string modelOnly) =>
        Assert.Equal(Enum.GetNames(model).Except([modelOnly]), Enum.GetNames(wire).Except(["Unspecified"]));

    private static void AssertKept(string name, IEnumerable<string> surface)
    {
        string path = $"api/{name}.txt";
        string[] offered = [.. surface.Distinct().Order(StringComparer.Ordinal)];
        string[] lost = [.. File.ReadLines(Places.InRepository(path)).Except(offered)];

        Assert.True(
            lost is [], $"This breaks programs that rely on {path}. Gone or changed:\n{string.Join('\n', lost)}");
        Recorded.AssertCurrent(path, string.Concat(offered.Select(line => $"{line}\n")));
    }

    private static bool IsOfProtobuf(Type type) =>
        type.IsAssignableTo(typeof(IMessage)) || type.GetProperty("Descriptor")?.GetValue(null) is IDescriptor;

    private static IEnumerable<string> Members(Type type)
    {
        string[] lines = type.GeneratePublicApi(Plain).Split('\n', StringSplitOptions.TrimEntries);
        return lines.Where((line, index) => !IsHidden(line) && !(index > 0 && IsHidden(lines[index - 1])))
            .Where(line => line is not ("" or "{" or "}") && !line.StartsWith("namespace ", StringComparison.Ordinal))
            .Select(
                line =>
                    $"{type.FullName}:"
                        + $" {line.Replace($"{type.Namespace}.", "").Replace("System.Collections.Generic.", "")}");

        static bool IsHidden(string line) => line.Contains("EditorBrowsable", StringComparison.Ordinal);
    }

    private static IEnumerable<string> Fields(MessageDescriptor message) => message.Fields.InDeclarationOrder()
        .Select(field =>
            $"{field.FullName} = {field.FieldNumber}: {(field.IsRepeated ? "repeated " : "")}{TypeOf(field)}")
        .Concat(message.NestedTypes.SelectMany(Fields))
        .Concat(message.EnumTypes.SelectMany(Values));

    private static string TypeOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message => field.MessageType.Name,
        FieldType.Enum => field.EnumType.Name,
        var scalar => scalar.ToString(),
    };

    private static IEnumerable<string> Values(EnumDescriptor choice) =>
        choice.Values.Select(value => $"{value.FullName} = {value.Number}");

    private static IEnumerable<string> Calls(FileDescriptor file) =>
        file.Services.SelectMany(service => service.Methods).Select(call =>
            $"{call.FullName}({(call.IsClientStreaming ? "stream " : "")}{call.InputType.Name}): "
            + $"{(call.IsServerStreaming ? "stream " : "")}{call.OutputType.Name}");

    private static IEnumerable<string> Inputs(Command command) =>
        command.Options.Select(option => $"{option.Name}{(option.Required ? " (required)" : "")}")
            .Concat(command.Arguments.Select((argument, place) => $"argument {place + 1}: {argument.Name}"))
            .Select(input => $"railops {RailOpsCommand.PathOf(command)} {input}".Replace("  ", " "));
}
