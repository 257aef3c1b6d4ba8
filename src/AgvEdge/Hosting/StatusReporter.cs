using System.Globalization;
using AgvEdge.Mqtt;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Hosting;

/// <summary>Offers the health of the tags and anchors once a second, away from the thread that makes the poses.</summary>
internal sealed class StatusReporter(
    IReadOnlyList<TagSettings> tags, RangePipeline pipeline, RangeMonitor monitor, PosePublisher publisher)
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Period);
        do
        {
            var now = MonotonicClock.Now;
            publisher.OfferStatus(
                monitor.Report(
                    now, DateTimeOffset.UtcNow, tags.Select((tag, index) => Describe(tag, pipeline.Health(index, now)))));
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    private static TagStatus Describe(TagSettings tag, TagHealth health) => new(tag.Id, tag.Port, tag.Protocol.Name)
    {
        Connected = health.Connected,
        Silent = health.Silent,
        Rate = health.Rate,
        Age = health.Age,
        DeviceId = health.DeviceId?.ToString("X4", CultureInfo.InvariantCulture),
        Problem = health.Problem,
        Counters = health.Counters.ToDictionary(counter => counter.Key.ToString(), counter => counter.Value),
    };
}
