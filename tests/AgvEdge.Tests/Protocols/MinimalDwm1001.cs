using AgvEdge.Analysis.Devices;

namespace AgvEdge.Tests.Protocols;

/// <summary>A module that knows only the status and location commands. Its nth result is one range of n mm.</summary>
internal sealed class MinimalDwm1001(ITagSurroundings line, int pans = 2) : ISimulatedTag
{
    private bool isNew;

    public double Deadline { get; set; } = 0.05;

    public int Results { get; private set; }

    /// <summary>Gives the reply to a request, or null to leave it to the module.</summary>
    public Func<byte[], byte[]> Intercept { get; set; } = _ => null;

    public byte[] UnknownCommandReply { get; init; } = [0x40, 1, 1];

    public void Tick(double now) => (Results, isNew, Deadline) = (Results + 1, true, now + 0.0995);

    public void Receive(ReadOnlySpan<byte> bytes, double now) => line.Send(Intercept(bytes.ToArray()) ?? Answer(bytes));

    private byte[] Answer(ReadOnlySpan<byte> request)
    {
        switch (request)
        {
            case [0x32, 0]:
                var flags = (byte)(isNew ? 3 : 2);
                isNew &= pans == 1;
                return pans == 1 ? [0x40, 1, 0, 0x5A, 1, flags] : [0x40, 1, 0, 0x5A, 2, flags, 0];
            case [0x0C, 0]:
                isNew &= pans == 2;
                return Wire.Dwm1001Location((0xCD37, Results));
            default:
                return UnknownCommandReply;
        }
    }
}
