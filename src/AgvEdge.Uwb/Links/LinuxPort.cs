using System.IO.Ports;
using System.Runtime.InteropServices;

namespace AgvEdge.Uwb.Links;

/// <summary>
/// A port that System.IO.Ports sets up and holds, but whose bytes move through a descriptor of our own. The library's reads
/// go through a thread that polls every millisecond, which costs latency, allocation and a share of a core for each port.
/// </summary>
internal sealed class LinuxPort : ITagPort
{
    private readonly SerialPort port;
    private readonly string name;
    private readonly string? device;

    public LinuxPort(string name, int baud)
    {
        (this.name, device) = (name, DeviceBehind(name));

        // Ours comes first, because the library takes the terminal for itself alone.
        Descriptor = Libc.Open(name, Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec);
        if (Descriptor < 0)
        {
            throw new IOException(Explain(Marshal.GetLastPInvokeError()));
        }

        try
        {
            if (Libc.IsTerminal(Descriptor) != 1)
            {
                throw new IOException("this is not a serial port: correct the name (`agv-edge probe` lists the ports)");
            }

            // Root is let into an exclusive terminal, but not past this lock.
            if (Libc.Lock(Descriptor, Libc.LockExclusiveNow) != 0 && Marshal.GetLastPInvokeError() == Libc.TryAgain)
            {
                throw new IOException(SerialPorts.InUse);
            }

            port = SerialPorts.SetUp(name, baud);
        }
        catch
        {
            _ = Libc.Close(Descriptor);
            throw;
        }
    }

    public int Descriptor { get; }

    public bool IsReplaced => DeviceBehind(name) != device;

    public int Read(Span<byte> buffer)
    {
        // A terminal hands over 4 kB at most, and a backlog is best judged whole.
        const int TerminalBuffer = 4095;
        var total = 0;
        int count;
        do
        {
            count = Libc.Read(Descriptor, buffer[total..]);
            total += Math.Max(count, 0);
        }
        while (count >= TerminalBuffer && total < buffer.Length);

        return total > 0 || count == 0 || Marshal.GetLastPInvokeError() is Libc.TryAgain or Libc.Interrupted ? total : -1;
    }

    public void Write(ReadOnlySpan<byte> bytes) => Libc.Write(Descriptor, bytes);

    public void Dispose()
    {
        SerialPorts.Close(port);
        _ = Libc.Close(Descriptor);
    }

    private static string? DeviceBehind(string name)
    {
        try
        {
            var file = File.ResolveLinkTarget(name, returnFinalTarget: true) ?? new FileInfo(name);
            return file.Exists ? file.FullName : null;
        }
        catch (Exception failure) when (SerialPorts.IsLineFault(failure))
        {
            return null;
        }
    }

    private static string Explain(int error) => error switch
    {
        Libc.AccessDenied or Libc.NotPermitted => SerialPorts.NoPermission,
        Libc.Busy => SerialPorts.InUse,
        _ => $"the port does not open ({Marshal.GetPInvokeErrorMessage(error)}): plug the tag in again, or correct the name",
    };
}
