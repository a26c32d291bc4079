using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using Microsoft.Extensions.Configuration;

namespace RailOps.Hosting;

/// <summary>
/// Reads a class <c>XSettings</c> from the section <c>X</c>, and refuses what it would otherwise ignore.
/// </summary>
public static class SettingsReader
{
    /// <summary>
    /// Environment variables such as <c>RAILOPS_Control__Zones</c>, overridden by pairs such as <c>Control:Zones</c>.
    /// </summary>
    public static IConfiguration From(IEnumerable<KeyValuePair<string, string?>> given) =>
        new ConfigurationBuilder().AddEnvironmentVariables("RAILOPS_").AddInMemoryCollection(given).Build();

    /// <summary>No settings yet. Of two with one name, however it is capitalised, the later will stand.</summary>
    public static Dictionary<string, string?> None => new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads a setting written as <c>Section:Name=value</c>, with or without leading dashes.</summary>
    /// <exception cref="SettingException">The text has another form.</exception>
    public static KeyValuePair<string, string?> Pair(string text) =>
        text.TrimStart('-').Split('=', 2) is [var key, var value] && key.Contains(':')
        ? new(key.Trim(), value.Trim())
        : throw new SettingException(
            text.Split('=')[0], "write a setting as Section:Name=value, such as Control:Zones=8");

    /// <summary>Enters a setting, unless its value is null.</summary>
    public static Dictionary<string, string?> With<T>(this Dictionary<string, string?> settings, string name, T? value)
    {
        if (value is not null)
            settings[name] = Convert.ToString(value, CultureInfo.InvariantCulture);
        return settings;
    }

    /// <exception cref="SettingException">One is not a name and a value.</exception>
    public static Dictionary<string, string?> With(this Dictionary<string, string?> settings, string[]? pairs)
    {
        foreach (var (name, value) in (pairs ?? []).Select(Pair))
            settings[name] = value;
        return settings;
    }

    public static string SectionOf(Type settings) => settings.Name[..^"Settings".Length];

    /// <exception cref="SettingException">A setting is unknown or out of range.</exception>
    public static T Read<T>(this IConfiguration configuration)
        where T : new() => configuration.GetSection(SectionOf(typeof(T))).ReadSection<T>();

    /// <exception cref="SettingException">A setting is unknown or out of range.</exception>
    public static List<(string Name, T Settings)> ReadNamed<T>(this IConfiguration configuration, string section)
        where T : new() =>
    [
        .. configuration.GetSection(section).GetChildren().Select(named =>
            named.Key.Length <= 40 && named.Key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
                ? (named.Key, named.ReadSection<T>())
                : throw new SettingException(named.Path, "a name has up to 40 letters, digits, - and _")),
    ];

    /// <exception cref="SettingException">A setting is unknown or out of range.</exception>
    public static T ReadSection<T>(this IConfigurationSection section)
        where T : new()
    {
        var properties = typeof(T).GetProperties().Where(property => property.CanWrite).ToArray();
        var settings = new T();
        foreach (var given in section.GetChildren())
        {
            var property = properties.FirstOrDefault(known =>
                known.Name.Equals(given.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new SettingException(
                    given.Path,
                    $"there is no such setting; there are {string.Join(", ", properties.Select(p => p.Name))}");
            if (property.PropertyType == typeof(Dictionary<string, string>))
                property.SetValue(settings, MapOf(given));
            else if (!string.IsNullOrEmpty(given.Value))
                property.SetValue(settings, ValueOf(given, property));
        }

        foreach (var property in properties)
        {
            var broken =
                property.GetCustomAttributes<ValidationAttribute>()
                    .FirstOrDefault(rule => !rule.IsValid(property.GetValue(settings)));
            if (broken is not null)
                throw new SettingException($"{section.Path}:{property.Name}", Explain(broken));
        }

        return settings;
    }

    private static Dictionary<string, string> MapOf(IConfigurationSection given) => string.IsNullOrEmpty(given.Value)
        ? given.GetChildren().ToDictionary(entry => entry.Key, entry => entry.Value ?? "")
        : throw new SettingException(given.Path, $"give each on its own, as {given.Path}:NAME=value");

    private static object? ValueOf(IConfigurationSection given, PropertyInfo property)
    {
        var type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
        try
        {
            if (given.Get(type) is var value && (!type.IsEnum || Enum.IsDefined(type, value!)))
                return value;
        }
        catch (InvalidOperationException)
        {
            // The fault is reported below, in the user's terms.
        }

        string wanted = type.IsEnum ? $"one of {string.Join(", ", Enum.GetNames(type)).ToLowerInvariant()}"
            : type == typeof(bool) ? "true or false"
            : type == typeof(double) ? "a number"
            : "a whole number";
        throw new SettingException(given.Path, $"must be {wanted}, not '{given.Value}'");
    }

    private static string Explain(ValidationAttribute broken) =>
        broken is RangeAttribute range
            ? $"must be from {range.Minimum} to {range.Maximum}"
            : broken.ErrorMessage ?? "must be given";
}
