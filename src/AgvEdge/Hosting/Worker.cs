using Microsoft.Extensions.Hosting;

namespace AgvEdge.Hosting;

/// <summary>One of the daemon's loops. If it throws, the host logs the fault and stops the others.</summary>
internal sealed class Worker(Func<CancellationToken, Task> run) : BackgroundService
{
    /// <summary>The host itself ends as if nothing had happened, so the exit code is taken from here.</summary>
    public bool Failed { get; private set; }

    /// <summary>For a loop that blocks.</summary>
    public static Worker OnOwnThread(string name, Action<CancellationToken> run) => new(stop => Task.Factory.StartNew(
        () =>
        {
            Thread.CurrentThread.Name = name;
            run(stop);
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await run(stoppingToken);
        }
        catch (Exception fault) when (fault is not OperationCanceledException || !stoppingToken.IsCancellationRequested)
        {
            Failed = true;
            throw;
        }
    }
}
