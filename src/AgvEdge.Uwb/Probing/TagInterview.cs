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

    private static readonly (string Sent, string Undo)[] Switches =
        [("lec\r", "lec\r"), ("les\r", "les\r"), ("AT+SETRPT=1", "AT+SETRPT=0\r\n"), ("INITF", "STOP\r\n")];

    private readonly StringBuilder sent = new();
    private double skipped;

    private ITagDriver Driver => listener.Driver;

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

    private void Talk(CancellationToken stop)
    {
        var (begun, enough) = (line.Elapsed, Longest);
        while (line.Elapsed - begun < (line.Received == 0 ? ReplyWait : enough) && !stop.IsCancellationRequested)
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

    // With no round heard there is no telling whether the reports were off before.
    private void Restore()
    {
        var text = sent.ToString();
        foreach (var (_, undo) in Switches.Where(each => listener.Rounds > 0 && text.Contains(each.Sent, StringComparison.Ordinal)))
        {
            line.Type(undo);
        }
    }
}
