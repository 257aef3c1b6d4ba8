namespace AgvEdge.Analysis.Devices;

/// <summary>A serial port with no hardware behind it. For one thread at a time.</summary>
internal sealed class PseudoTerminal : ITagLine
{
    private readonly string? link;
    private TerminalPair pair;
    private TerminalPair? previous;
    private bool plugged = true;

    /// <param name="link">Where to keep a symbolic link to the device, as udev does. Without one it cannot be unplugged.</param>
    public PseudoTerminal(string? link = null)
    {
        this.link = link;
        pair = Plug();
    }

    public static bool IsSupported => OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();

    public string Port => link ?? pair.Device;

    public int Read(Span<byte> buffer) => plugged ? pair.Read(buffer) : 0;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (plugged)
        {
            pair.Write(bytes);
        }
    }

    public void Unplug(bool hangUp)
    {
        File.Delete(link ?? throw new InvalidOperationException("Only a terminal behind a link can be unplugged."));
        plugged = false;
        if (hangUp)
        {
            pair.HangUp();
        }
    }

    public void Replug()
    {
        Unplug(hangUp: false);

        // The old device is kept, so that the new one gets another number and a host that clings to the old hears nothing.
        var fresh = Plug();
        previous?.Dispose();
        (previous, pair, plugged) = (pair, fresh, true);
    }

    public void Dispose()
    {
        if (link is not null && plugged)
        {
            Unplug(hangUp: true);
        }

        plugged = false;
        previous?.Dispose();
        pair.Dispose();
    }

    private TerminalPair Plug()
    {
        var fresh = new TerminalPair();
        try
        {
            if (link is not null)
            {
                File.CreateSymbolicLink(link, fresh.Device);
            }

            return fresh;
        }
        catch
        {
            fresh.Dispose();
            throw;
        }
    }
}
