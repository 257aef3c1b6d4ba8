using System.CommandLine;
using System.CommandLine.Invocation;
using AgvEdge;
using AgvEdge.Commands;
using AgvEdge.Logging;

var root = new RootCommand("Locates a vehicle from the ranges of its UWB tags and publishes the pose over MQTT.")
{
    DemoCommand.Create(),
    RunCommand.Create(),
    CheckCommand.Create(),
    StatusCommand.Create(),
    ReplayCommand.Create(),
    SolveCommand.Create(),
    CalibrateCommand.Create(),
    BenchCommand.Create(),
    DecodeCommand.Create(),
    ProbeCommand.Create(),
    CoverageCommand.Create(),
    SimulateCommand.Create(),
    SurveyCommand.Create(),
    ReproduceCommand.Create(),
};

var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
try
{
    if (parsed.Errors.Count > 0)
    {
        throw new InputException([.. UsageMistakes.Of(parsed)]);
    }

    // A command that takes the cancellation token gets this long to stop cleanly after Ctrl+C or SIGTERM.
    TimeSpan? patience = parsed.Action is AsynchronousCommandLineAction ? TimeSpan.FromSeconds(10) : null;
    return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = patience });
}
catch (InputException exception)
{
    DaemonLog.WriteFailure(exception.Message);
    return 2;
}
catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or OperationCanceledException)
{
    DaemonLog.WriteFailure(exception.Message);
    return 1;
}
catch (Exception exception)
{
    DaemonLog.WriteFailure($"agv-edge failed unexpectedly. Please report this:\n{exception}");
    return 1;
}
