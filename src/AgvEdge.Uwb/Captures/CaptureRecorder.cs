using AgvEdge.Uwb.Links;

namespace AgvEdge.Uwb.Captures;

/// <summary>
/// Records a pipeline's events. The thread that serves the tags only copies into one of two buffers, and a thread of the
/// recorder's own stores the other, so a full or slow disk stops the capture and never the poses.
/// </summary>
internal sealed class CaptureRecorder : ILinkTap, IDisposable
{
    /// <summary>Three seconds of eight tags at 200 Hz, or minutes of three at 10 Hz.</summary>
    public const int BufferBytes = 1 << 20;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(0.7);

    private readonly RangePipeline pipeline;
    private readonly ICaptureStore store;
    private readonly ILinkLog log;
    private readonly Lock gate = new();
    private readonly TaskCompletionSource closing = new();
    private readonly Thread thread;
    private EventWriter filling = new(BufferBytes);
    private EventWriter storing = new(BufferBytes);
    private volatile bool stopped;

    public CaptureRecorder(RangePipeline pipeline, ICaptureStore store, ILinkLog log)
    {
        (this.pipeline, this.store, this.log) = (pipeline, store, log);
        pipeline.Tap = this;
        thread = new(Store) { Name = "capture", IsBackground = true };
        thread.Start();
    }

    public void Record(LinkEvent kind, int tag, double time, ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            if (!stopped && !filling.HasRoomFor(bytes.Length))
            {
                Stop("the disk does not keep up");
            }

            if (stopped)
            {
                return;
            }

            if (filling.Payload.IsEmpty)
            {
                filling.Open(time, DateTimeOffset.UtcNow.AddSeconds(time - MonotonicClock.Now), pipeline);
            }

            filling.Add(kind, tag, time, bytes);
        }
    }

    /// <summary>Stores what is left, but does not wait long for a disk that hangs.</summary>
    public void Dispose()
    {
        closing.TrySetResult();
        thread.Join(ClosingTime);
    }

    private void Store()
    {
        try
        {
            using (store)
            {
                for (var last = false; !last;)
                {
                    last = closing.Task.Wait(Interval) || stopped;
                    StoreBlock();
                }

                if (!stopped)
                {
                    store.Finish();
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A file past the system's size limit is reported as an argument out of range.
            Stop(failure.Message.TrimEnd('.'));
        }
    }

    private void StoreBlock()
    {
        lock (gate)
        {
            storing.Clear();
            (filling, storing) = (storing, filling);
        }

        if (!storing.Payload.IsEmpty)
        {
            store.Append(storing.Payload);
        }
    }

    private void Stop(string cause)
    {
        stopped = true;
        log.Warn(
            $"The capture has stopped, and the poses go on: {cause}. Give capture.folder a writable disk with room, then restart.");
    }
}
