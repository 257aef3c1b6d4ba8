using System.IO.Ports;

namespace AgvEdge.Uwb.Links;

/// <summary>A port read and written through System.IO.Ports, on systems other than Linux.</summary>
internal sealed class PortablePort(SerialPort port) : ITagPort
{
    public int Descriptor => -1;

    public bool IsReplaced => false;

    public int Read(Span<byte> buffer)
    {
        try
        {
            var waiting = Math.Min(port.BytesToRead, buffer.Length);
            return waiting == 0 ? 0 : port.BaseStream.Read(buffer[..waiting]);
        }
        catch (Exception failure) when (SerialPorts.IsLineFault(failure))
        {
            return -1;
        }
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            // A line that has not taken the last request would only make the other tags wait.
            if (port.BytesToWrite == 0)
            {
                port.BaseStream.Write(bytes);
            }
        }
        catch (Exception failure) when (SerialPorts.IsLineFault(failure))
        {
            // The next read, or the silence, shows what is wrong.
        }
    }

    public void Dispose() => SerialPorts.Close(port);
}
