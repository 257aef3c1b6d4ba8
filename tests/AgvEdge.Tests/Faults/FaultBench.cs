using System.Collections.Concurrent;
using AgvEdge.Analysis.Devices;
using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>The daemon's serial loop in this process, on a rig's pseudo-terminals. Faults are staged on the first tag.</summary>
internal sealed class FaultBench : IEpochSink, ILinkLog, IDisposable
{
    /// <summary>The seconds within which a tag that comes back must be in use.</summary>
    public const double BackInUse = 3;

    private readonly TempFolder folder = new();
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<RangeMeasurement> ranges = new();
    private readonly ConcurrentQueue<string> warnings = new();
    private readonly RangePipeline pipeline;
    private readonly Task serving;
    private int opens;

    /// <param name="device">Makes the first tag, if it is not to be the protocol's usual stand-in.</param>
    /// <param name="configure">Changes the settings that fit the rig.</param>
    /// <param name="open">Opens a port in place of <see cref="SerialPorts"/>.</param>
    public FaultBench(
        Protocol protocol,
        int tagCount = 1,
        Func<SimulatedTagSettings, ITagSurroundings, ISimulatedTag> device = null,
        Func<TagSettings[], TagSettings[]> configure = null,
        Func<TagSettings, ITagPort> open = null)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The faults are staged on Linux's pseudo-terminals.");
        var creeping = Aisle.Creeping([.. Enumerable.Repeat(protocol, tagCount)], sigma: 0.02);
        Rig = new(creeping with { LinkFolder = folder.Path, StandIn = StandIn });
        TagSettings[] tags = [.. Rig.Tags.Select(tag => tag.Settings)];
        pipeline = new(configure?.Invoke(tags) ?? tags, Aisle.AnchorIds, 0.1, this, this);
        var loop = new SerialLoop(pipeline, tag =>
        {
            var port = (open ?? SerialPorts.Open)(tag);
            Interlocked.Increment(ref opens);
            return port;
        });
        serving = Task.Factory.StartNew(
            () => loop.Run(stop.Token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        ISimulatedTag StandIn(Protocol spoken, SimulatedTagSettings settings, ITagSurroundings surroundings)
        {
            if (Tamper is not null)
            {
                return SimulatedTags.Create(spoken, settings, surroundings);
            }

            Tamper = new(surroundings);
            return device?.Invoke(settings, Tamper) ?? SimulatedTags.Create(spoken, settings, Tamper);
        }
    }

    public TagRig Rig { get; }

    public RigTag Tag => Rig.Tags[0];

    public Tamper Tamper { get; private set; }

    /// <summary>How often a port has been opened.</summary>
    public int Opens => Volatile.Read(ref opens);

    public IReadOnlyList<string> Warnings => [.. warnings];

    /// <summary>Runs a scenario with every protocol at once, and names those that fail.</summary>
    public static Task WithEveryProtocolAsync(Func<Protocol, Task> scenario) => SideBySide.RunAsync(Protocol.All, scenario);

    public static TagSettings[] WithoutDeviceIds(TagSettings[] tags) => [.. tags.Select(tag => tag with { DeviceId = null })];

    public TagHealth Health(int tag = 0) => pipeline.Health(tag, MonotonicClock.Now);

    public long Count(TagCounter counter) => Health().Counters[counter];

    public IReadOnlyList<RangeMeasurement> RangesSince(double time, int tag = 0) =>
        [.. ranges.Where(range => range.Tag == tag && range.Time > time)];

    /// <summary>Waits for so many rounds with a range, made after this call.</summary>
    /// <returns>The seconds until the first of them.</returns>
    public async Task<double> RoundsAsync(int count, int tag = 0)
    {
        var start = MonotonicClock.Now;
        await Eventually.TrueAsync(
            () => serving.IsCompleted || RangesSince(start, tag).DistinctBy(range => range.Time).Count() >= count,
            $"tag {tag} has made {count} rounds");
        Assert.False(serving.IsCompleted, $"The loop has ended: {serving.Exception}");
        return RangesSince(start, tag)[0].Time - start;
    }

    public async Task AssertBackInUseAsync()
    {
        Assert.InRange(await RoundsAsync(3), 0, BackInUse);
        Assert.Null(Health().Problem);
        AssertEveryRangeIsTrue();
    }

    /// <summary>Waits until the log and the tag's status both give a problem that holds <paramref name="words"/>.</summary>
    public async Task ProblemAsync(string words, int tag = 0)
    {
        await Eventually.TrueAsync(
            () => Health(tag).Problem?.Contains(words, StringComparison.Ordinal) == true, $"the problem says '{words}'");
        Assert.Single(Warnings, warning =>
            warning.Contains(words, StringComparison.Ordinal)
                && warning.Contains($" {pipeline.Tags[tag].Port}:", StringComparison.Ordinal));
    }

    public void AssertEveryRangeIsTrue() => Assert.All(ranges, range =>
    {
        var place = Rig.TruthAt(range.Time).ToSite(Rig.Tags[range.Tag].Position);
        Assert.Equal((Rig.Anchors[range.Anchor].Position - place).Length, range.Metres, 0.3);
    });

    public void OnEpoch(double time, ReadOnlySpan<RangeMeasurement> ranges)
    {
        foreach (var range in ranges)
        {
            this.ranges.Enqueue(range);
        }
    }

    public void Inform(string message)
    {
    }

    public void Warn(string message) => warnings.Enqueue(message);

    public void Dispose()
    {
        stop.Cancel();
        serving.GetAwaiter().GetResult();
        stop.Dispose();
        Rig.Dispose();
        folder.Dispose();
    }
}
