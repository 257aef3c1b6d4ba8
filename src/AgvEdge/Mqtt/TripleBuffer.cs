namespace AgvEdge.Mqtt;

/// <summary>
/// Hands the newest value from one writing thread to one reading thread. Each side owns a slot and swaps it for the spare
/// one, so neither ever waits for the other.
/// </summary>
internal sealed class TripleBuffer<T>(Func<T> create)
    where T : class
{
    private const int Unread = 4;

    private readonly T[] slots = [create(), create(), create()];
    private int writing;
    private int reading = 1;
    private int spare = 2;

    /// <summary>The writer's slot. It holds some older value.</summary>
    public T Back => slots[writing];

    /// <summary>The reader's slot.</summary>
    public T Front => slots[reading];

    public void Publish() => writing = Interlocked.Exchange(ref spare, writing | Unread) & ~Unread;

    /// <summary>Brings the newest value to the <see cref="Front"/>; false if it is there already.</summary>
    public bool Advance()
    {
        if ((Volatile.Read(ref spare) & Unread) == 0)
        {
            return false;
        }

        reading = Interlocked.Exchange(ref spare, reading) & ~Unread;
        return true;
    }
}
