namespace RailOps.Hosting;

/// <summary>A setting that a service cannot start with. The message is for whoever starts it.</summary>
public sealed class SettingException(string message) : Exception(message)
{
    public SettingException(string setting, string cause)
        : this($"{setting}: {cause}")
    {
    }
}
