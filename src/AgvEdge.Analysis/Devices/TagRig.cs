using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Analysis.Devices;

/// <summary>
/// A vehicle that drives through the <see cref="Warehouse"/> in real time, with a stand-in for each tag behind a serial
/// port. One thread serves them all, from construction to disposal.
/// </summary>
internal sealed class TagRig : IDisposable
{
    private readonly Route route;
    private readonly Action pause;
    private readonly List<RigTag> tags = [];
    private readonly double start = MonotonicClock.Now;
    private readonly Task serving;
    private volatile bool stopping;

    public TagRig(RigSettings settings)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(settings.Protocols.Count, Warehouse.Mounts.Count);
        (route, pause) = (settings.Route, settings.Pause);
        Anchors = [.. settings.Ranges.Anchors.Select((anchor, index) => anchor with { Id = settings.AnchorIds[index] })];
        Open = settings.InMemory ? OpenInMemory : null;
        try
        {
            for (var index = 0; index < settings.Protocols.Count; index++)
            {
                tags.Add(new(settings, index, CreateLine(settings, Warehouse.Mounts[index].Id)));
            }
        }
        catch
        {
            tags.ForEach(tag => tag.Dispose());
            throw;
        }

        serving = Task.Factory.StartNew(Serve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public IReadOnlyList<RigTag> Tags => tags;

    /// <summary>Under the ids by which the tags report them.</summary>
    public IReadOnlyList<NamedPoint> Anchors { get; }

    /// <summary>How a daemon in this process opens the ports; null when they open as any serial port does.</summary>
    public Func<TagSettings, ITagPort>? Open { get; }

    /// <summary>The link to a tag's port in <see cref="RigSettings.LinkFolder"/>.</summary>
    public static string LinkIn(string folder, string id) => Path.Combine(folder, $"uwb-{id}");

    /// <param name="time">On the <see cref="MonotonicClock"/>.</param>
    public Pose TruthAt(double time) => route.PoseAt(time - start);

    public Pose TruthAt(DateTimeOffset timestamp) =>
        TruthAt(MonotonicClock.Now - (DateTimeOffset.UtcNow - timestamp).TotalSeconds);

    /// <summary>Throws what a stand-in has thrown.</summary>
    public void Dispose()
    {
        stopping = true;
        try
        {
            serving.GetAwaiter().GetResult();
        }
        finally
        {
            tags.ForEach(tag => tag.Dispose());
        }
    }

    private static ITagLine CreateLine(RigSettings settings, string id) => settings.InMemory
        ? new MemoryLine($"memory:{id}")
        : new PseudoTerminal(settings.LinkFolder is { } folder ? LinkIn(folder, id) : null);

    private ITagPort OpenInMemory(TagSettings wanted) =>
        tags.Select(tag => tag.Line).OfType<MemoryLine>().Single(line => line.Port == wanted.Port).Link.Open();

    private void Serve()
    {
        while (!stopping)
        {
            foreach (var tag in tags)
            {
                tag.Serve(MonotonicClock.Now - start);
            }

            pause();
        }
    }
}
