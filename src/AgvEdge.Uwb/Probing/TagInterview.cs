using System.Text;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Probing;

/// <summary>
/// Lets one protocol's driver talk to a silent device, then switches off the reports that this switched on. The driver has
/// the default settings, with which none writes flash.
/// </summary>
internal sealed class TagInterview(ProbeLine line, TagListener listener)
{
    private const double ReplyWait = 0.7;
    private const double Collecting = 1.5;
    private const double Longest = 6;

    // A driver that has said nothing to a silent device for this long never will.
    private const double LongestReserve = 30;

    private const string ShellToggle = "lec\r";

    private readonly StringBuilder sent = new();
    private double skipped;

    private ITagDriver Driver => listener.Driver;

    // Half a command would spoil the next one.
    private bool IsTyping => Driver is Dwm1001ShellDriver && sent[^1] != '\r' && double.IsFinite(Driver.Deadline);

    private double Now => line.Elapsed + skipped;

    /// <returns>Whether the device speaks the protocol.</returns>
    public bool Run(CancellationToken stop)
    {
        listener.OnSend = Send;
        Driver.Start(Now);

        // The listening with which a driver begins has been done already.
        while (sent.Length == 0 && Driver.Deadline < LongestReserve)
        {
            skipped += Math.Max(0, Driver.Deadline - Now);
            Driver.Tick(Math.Max(Now, Driver.Deadline));
        }

        if (sent.Length > 0)
        {
            Talk(stop);
            Restore();
        }

        stop.ThrowIfCancellationRequested();
        return listener.Recognises;
    }

    /// <summary>A DWM1001's shell streams no id. It tells it in answer to a command that changes nothing.</summary>
    public void AskId()
    {
        if (Driver is Dwm1001ShellDriver && listener.DeviceId is null)
        {
            line.Type("si\r");
            for (var end = line.Elapsed + ReplyWait; line.Elapsed < end;)
            {
                listener.Decode(line.Read());
            }
        }
    }

    private void Talk(CancellationToken stop)
    {
        var (begun, enough) = (line.Elapsed, Longest);
        while (IsTyping || (line.Elapsed - begun < (line.Received == 0 ? ReplyWait : enough) && !stop.IsCancellationRequested))
        {
            if (line.Read() is { IsEmpty: false } bytes)
            {
                Driver.Receive(bytes, Now);
            }

            if (listener.Ranges > 0)
            {
                enough = Math.Min(enough, line.Elapsed - begun + Collecting);
            }

            if (Now >= Driver.Deadline)
            {
                // Text in answer to a binary poll is a shell's echo, and this driver's next step would be to close that shell.
                if (Driver is Dwm1001Driver && line.Received > 0 && listener[TagCounter.GoodFrame] == 0)
                {
                    return;
                }

                Driver.Tick(Now);
            }
        }
    }

    private void Send(ReadOnlySpan<byte> bytes)
    {
        sent.Append(Encoding.Latin1.GetString(bytes));
        line.Write(bytes);
    }

    private void Restore()
    {
        var text = sent.ToString();
        if (text.AsSpan().Count(ShellToggle) % 2 == 1)
        {
            line.Type(ShellToggle);
        }

        // With no round heard there is no telling whether a MaUWB's reports were off before.
        if (listener.Rounds > 0 && text.Contains("AT+SETRPT=1", StringComparison.Ordinal))
        {
            line.Write("AT+SETRPT=0\r\n"u8);
            line.Drain();
        }
    }
}
