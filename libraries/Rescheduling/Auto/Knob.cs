namespace RailOps.Rescheduling.Auto;
#pragma warning disable
public static class Knob
{
    public static long[] Counts = new long[8];
    public static bool Trace = Get("TRACE", 0) > 0;
    public static double Get(string name, double d) => Environment.GetEnvironmentVariable("K_" + name) is { } s ? double.Parse(s) : d;
    public static void Count(int i, bool kept) { if (!Trace) return; Counts[i]++; if (kept) Counts[i + 1]++; }
    public static void Log(string s) { if (Trace) Console.Error.WriteLine($"[{W.ElapsedMilliseconds} t{Environment.CurrentManagedThreadId} gc {GC.CollectionCount(0)}/{GC.CollectionCount(2)} {GC.GetTotalPauseDuration().TotalMilliseconds:0} jit {System.Runtime.JitInfo.GetCompilationTime().TotalMilliseconds:0}] {s}"); }
    static System.Diagnostics.Stopwatch W = System.Diagnostics.Stopwatch.StartNew();
}
