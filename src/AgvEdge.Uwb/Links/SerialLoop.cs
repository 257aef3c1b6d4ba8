using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>
/// Serves every tag from one thread that waits on all the ports at once and never blocks on any, so a silent tag delays no
/// other, and a pose is solved on the thread that read its last byte.
/// </summary>
internal sealed class SerialLoop
{
    private const double LongestWait = 0.05;

    // A turn this much later than planned means that the process stood still.
    private const double Stall = 0.15;

    private static readonly TimeSpan ClosingTime = TimeSpan.FromMilliseconds(300);

    private readonly RangePipeline pipeline;
    private readonly PortKeeper[] keepers;
    private readonly Libc.PollRequest[] requests;
    private readonly byte[] buffer = new byte[32 * 1024];
    private int turnsToDrain;
    private double lastTurn = MonotonicClock.Now;

    /// <param name="open">Null for real serial ports.</param>
    public SerialLoop(RangePipeline pipeline, Func<TagSettings, ITagPort>? open = null)
    {
        open ??= SerialPorts.Open;
        this.pipeline = pipeline;
        keepers = [.. pipeline.Tags.Select((tag, index) => new PortKeeper(index, pipeline, () => open(tag)))];
        requests = new Libc.PollRequest[keepers.Length];
        pipeline.Writer = (tag, bytes) => keepers[tag].Port?.Write(bytes);
    }

    /// <summary>When the loop last came round, on the <see cref="MonotonicClock"/>. Any thread may ask.</summary>
    public double LastTurn => Volatile.Read(ref lastTurn);

    public void Run(CancellationToken stop)
    {
        Volatile.Write(ref lastTurn, MonotonicClock.Now);
        pipeline.Start(lastTurn);
        try
        {
            while (!stop.IsCancellationRequested)
            {
                Turn();
            }
        }
        finally
        {
            Array.ForEach(keepers, keeper => keeper.Release());
            Task.WaitAll([.. keepers.Select(keeper => keeper.Closing)], ClosingTime);
        }
    }

    private void Turn()
    {
        var now = ReadClock();
        foreach (var keeper in keepers)
        {
            keeper.Tend(now);
        }

        if (now >= pipeline.Deadline)
        {
            pipeline.Tick(now);
        }

        Wait(turnsToDrain > 0 ? 0 : Math.Clamp(pipeline.Deadline - now, 0, LongestWait));
        for (var tag = 0; tag < keepers.Length; tag++)
        {
            if (keepers[tag].Port is { } port && (port.Descriptor < 0 || requests[tag].Happened != 0))
            {
                Serve(tag, port);
            }
        }

        turnsToDrain = Math.Max(0, turnsToDrain - 1);
    }

    private void Serve(int tag, ITagPort port)
    {
        var count = port.Read(buffer);
        var now = ReadClock();
        if (count > 0)
        {
            keepers[tag].Heard(now);
            pipeline.Receive(tag, buffer.AsSpan(0, count), now);
        }
        else if (count < 0 || (requests[tag].Happened & ~Libc.PollIn) != 0)
        {
            keepers[tag].Lose(now);
        }
    }

    private double ReadClock()
    {
        var now = MonotonicClock.Now;
        if (now - lastTurn > LongestWait + Stall)
        {
            // The rest of this turn may pass over a port. The next reads them all, however long a busy host takes over it.
            turnsToDrain = 2;
        }

        if (turnsToDrain > 0)
        {
            pipeline.Stalled(now);
        }

        Volatile.Write(ref lastTurn, now);
        return now;
    }

    private void Wait(double seconds)
    {
        for (var i = 0; i < keepers.Length; i++)
        {
            requests[i] = new() { Descriptor = keepers[i].Port?.Descriptor ?? -1, Wanted = Libc.PollIn };
            if (keepers[i].IsOpening || keepers[i].Port?.Descriptor < 0)
            {
                seconds = Math.Min(seconds, keepers[i].IsOpening ? 0.005 : 0.001);
            }
        }

        var milliseconds = (int)Math.Ceiling(seconds * 1000);
        if (OperatingSystem.IsLinux())
        {
            Libc.Poll(requests, milliseconds);
        }
        else
        {
            Thread.Sleep(milliseconds);
        }
    }
}
