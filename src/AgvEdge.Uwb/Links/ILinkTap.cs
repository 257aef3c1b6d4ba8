namespace AgvEdge.Uwb.Links;

/// <summary>What can happen to a <see cref="RangePipeline"/>. Captures store these numbers.</summary>
internal enum LinkEvent : byte
{
    Started = 1,
    Opened = 2,
    Closed = 3,
    Received = 4,
    Sent = 5,
    Tick = 6,
    Stalled = 7,
}

/// <summary>
/// Is told all that a pipeline is told, and all that it sends, just before it acts. It must not block or allocate.
/// </summary>
internal interface ILinkTap
{
    void Record(LinkEvent kind, int tag, double time, ReadOnlySpan<byte> bytes);
}
