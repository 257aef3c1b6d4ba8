using System.Diagnostics;

namespace AgvEdge.Mqtt;

/// <summary>One kind of exchange with the broker, of which at most one is under way, watched on the monotonic clock.</summary>
/// <param name="what">Names it in the log.</param>
/// <param name="wake">Called when an exchange that had to wait has ended.</param>
internal sealed class Request(string what, Action wake)
{
    // MQTTnet has no time limit of its own for any of these.
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(3);

    private Task? task;
    private long started;

    public bool IsPending => task is not null;

    /// <summary>The time since the last one began.</summary>
    public TimeSpan Age => Stopwatch.GetElapsedTime(started);

    public void Begin(Task exchange)
    {
        started = Stopwatch.GetTimestamp();
        task = exchange;
        if (!exchange.IsCompletedSuccessfully)
        {
            exchange.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(wake);
        }
    }

    /// <summary>Whether it has ended since the last look. Throws if it failed or is overdue.</summary>
    public bool HasEnded()
    {
        if (task is { IsCompleted: true } ended)
        {
            task = null;
            ended.GetAwaiter().GetResult();
            return true;
        }

        if (IsPending && Age > Limit)
        {
            throw new TimeoutException($"{what} went unanswered for {Limit.TotalSeconds} s");
        }

        return false;
    }
}
