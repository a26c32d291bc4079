namespace RailOps.Hosting;

internal enum LogFormat
{
    Text,
    Json,
}
