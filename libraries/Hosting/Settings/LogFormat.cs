namespace RailOps.Hosting;

public enum LogFormat
{
    Text,
    Json,
}
