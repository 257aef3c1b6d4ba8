using System.CommandLine;
using AgvEdge.Benchmarks;

return await new RootCommand("Measures agv-edge against its targets. Exits with 1 if one is missed.")
{
    CeresBenchmark.Create(),
    LinkTrackBenchmark.Create(),
    ReferenceBenchmark.Create(),
    ReplayBenchmark.Create(),
    ServiceBenchmark.Create(),
    SoakBenchmark.Create(),
    SolverBenchmark.Create(),
}.Parse(args).InvokeAsync();
