using System.Globalization;
using System.Runtime.CompilerServices;

namespace RailOps;

/// <summary>
/// Every program has this, by Directory.Build.props. Whatever the machine's language, it writes 1.5 and the Gregorian
/// calendar, which files, charts and other programs rely on.
/// </summary>
internal static class InvariantFormats
{
    [ModuleInitializer]
    internal static void Use() => CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}
