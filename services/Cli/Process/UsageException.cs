namespace RailOps.Cli;

/// <summary>Options that make no sense together.</summary>
internal sealed class UsageException(string message) : Exception(message);
