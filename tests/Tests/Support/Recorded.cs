namespace RailOps.Tests.Support;

/// <summary>Files of the repository that are made from its code. Their tests write them when asked to.</summary>
internal static class Recorded
{
    public static bool IsWanted => Environment.GetEnvironmentVariable("RAILOPS_RECORD") == "1";

    public static void AssertCurrent(string path, string made)
    {
        if (IsWanted)
            File.WriteAllText(Places.InRepository(path), made);
        Assert.True(
            made == File.ReadAllText(Places.InRepository(path)),
            $"{path} is out of date. Write it: RAILOPS_RECORD=1 dotnet test --filter"
                + $" {TestContext.Current.TestMethod?.MethodName}");
    }
}
