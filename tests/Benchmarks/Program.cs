using System.CommandLine;
using AgvEdge.Benchmarks;

return await new RootCommand("Measures agv-edge against its targets. Exits with 1 if one is missed.")
{
    LinkTrackBenchmark.Create(),
    ReplayBenchmark.Create(),
    ServiceBenchmark.Create(),
    SoakBenchmark.Create(),
}.Parse(args).InvokeAsync();
