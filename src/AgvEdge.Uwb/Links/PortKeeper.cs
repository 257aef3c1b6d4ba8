namespace AgvEdge.Uwb.Links;

/// <summary>
/// Keeps one tag's port open. Opening and closing can block, so they happen away from the thread that serves the tags.
/// </summary>
internal sealed class PortKeeper(int tag, RangePipeline pipeline, Func<ITagPort> open)
{
    private const double RetryInterval = 0.25;

    // An unplugged adapter can stay open and say nothing. But opening resets some boards, which then need seconds to
    // boot, so a port that has said nothing since it opened is given longer each time.
    private const double SilenceAfterBytes = 2, FirstSilence = 5, LongestSilence = 30;

    // On the thread pool, a tag's return would wait for whatever else has filled it.
    private const TaskCreationOptions OwnThread = TaskCreationOptions.LongRunning;

    private const string Unplugged = "the device is gone: check its cable; it is used again as soon as it is back";

    private Task<(ITagPort? Port, string? Problem)>? opening;
    private string? lastProblem;
    private double retryAt;
    private double lookAt;
    private double reopenAt;
    private double bootedBy;
    private double patience = FirstSilence;

    public ITagPort? Port { get; private set; }

    /// <summary>Done once the last port has been let go.</summary>
    public Task Closing { get; private set; } = Task.CompletedTask;

    public bool IsOpening => opening is not null;

    public void Tend(double now)
    {
        if (Port is not null)
        {
            Watch(Port, now);
        }
        else if (opening is { IsCompleted: true })
        {
            Adopt(opening.GetAwaiter().GetResult(), now);
        }
        else if (opening is null && now >= retryAt)
        {
            opening = Task.Factory.StartNew(TryOpen, CancellationToken.None, OwnThread, TaskScheduler.Default);
        }
    }

    public void Heard(double now)
    {
        // Boot text soon after opening does not yet show that the board is up.
        (lookAt, patience) = (now + 2 * RetryInterval, now > bootedBy ? FirstSilence : patience);
        reopenAt = Math.Max(reopenAt, now + Math.Max(SilenceAfterBytes, 3 * pipeline.PeriodOf(tag)));
    }

    public void Lose(double now) => Close(Unplugged, now);

    public void Release()
    {
        if (Port is { } port)
        {
            (Port, Closing) = (null, Task.Factory.StartNew(port.Dispose, CancellationToken.None, OwnThread, TaskScheduler.Default));
        }
        else if (opening is not null)
        {
            Closing = opening.ContinueWith(opened => opened.Result.Port?.Dispose(), TaskScheduler.Default);
        }
    }

    private void Watch(ITagPort port, double now)
    {
        if (now >= reopenAt)
        {
            Close(null, now);
        }
        else if (now >= lookAt)
        {
            lookAt = now + RetryInterval;
            if (port.IsReplaced)
            {
                Lose(now);
            }
        }
    }

    private void Adopt((ITagPort? Port, string? Problem) result, double now)
    {
        (opening, Port, retryAt) = (null, result.Port, now + RetryInterval);
        if (Port is not null)
        {
            (lookAt, reopenAt, bootedBy) = (now + 2 * RetryInterval, now + patience, now + patience);
            patience = Math.Min(2 * patience, LongestSilence);
            pipeline.Opened(tag, now);
        }
        else if (result.Problem != lastProblem)
        {
            pipeline.Closed(tag, result.Problem);
        }

        lastProblem = result.Problem;
    }

    private void Close(string? problem, double now)
    {
        Release();
        retryAt = problem is null ? now : now + RetryInterval;
        pipeline.Closed(tag, problem);
    }

    private (ITagPort? Port, string? Problem) TryOpen()
    {
        // Our own last handle would make the port look busy. One that hangs belongs to a device that is gone.
        Task.WaitAny([Closing], TimeSpan.FromSeconds(1));
        try
        {
            return (open(), null);
        }
        catch (Exception failure) when (SerialPorts.IsLineFault(failure))
        {
            return (null, failure.Message);
        }
    }
}
