using System.Text;
using AgvEdge.Analysis.Devices;

namespace AgvEdge.Tests.Faults;

/// <summary>A DWM1001 with both of its modes: two returns within a second open the shell, and <c>quit</c> closes it.</summary>
/// <param name="stream">The command whose output is running: <c>les</c>, <c>lec</c> or null.</param>
/// <param name="switchesIgnored">How many of the first attempts to change the mode have no effect.</param>
internal sealed class TwoModeDwm1001(
    SimulatedTagSettings settings, ITagSurroundings world, bool inShell, string stream = null, int switchesIgnored = 0)
    : ISimulatedTag
{
    private readonly SimulatedDwm1001 binary = new(settings, world);
    private readonly StringBuilder typed = new();
    private string previous = stream ?? "";
    private double lastReturn = double.NegativeInfinity;

    public double Deadline => binary.Deadline;

    public int Switches { get; private set; }

    public void Tick(double now)
    {
        binary.Tick(now);
        if (inShell && stream is not null)
        {
            var heard = world.Measure(now).ToArray().Take(4).ToList();
            Print(stream == "les"
                ? string.Concat(heard.Select(r => FormattableString.Invariant($"{r.AnchorAddress:X4}[0.00,0.00,0.00]={r.Metres:F2} ")))
                : $"DIST,{heard.Count}" + string.Concat(
                    heard.Select(
                        (r, i) => FormattableString.Invariant($",AN{i},{r.AnchorAddress:X4},0.00,0.00,0.00,{r.Metres:F2}"))));
            Print("\r\n");
        }
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        if (!inShell && bytes is [not (byte)'\r' and (< 0x40), _, ..])
        {
            binary.Receive(bytes, now);
            return;
        }

        foreach (var key in bytes)
        {
            if (inShell)
            {
                Type((char)key);
            }
            else if (key == '\r')
            {
                Knock(now);
            }
        }

        if (!inShell && bytes[^1] != '\r')
        {
            world.Send([0x40, 0x01, 0x01]);
        }
    }

    private void Knock(double now)
    {
        var second = now - lastReturn < 1;
        lastReturn = second ? double.NegativeInfinity : now;
        if (second && Switch())
        {
            Print("\r\n DWM1001 TWR Real Time Location System\r\n\r\n Help      :  ? or help\r\n\r\ndwm> ");
        }
    }

    private void Type(char key)
    {
        if (key != '\r')
        {
            typed.Append(key);
            Print($"{key}");
            return;
        }

        // A bare return repeats the last command.
        previous = typed.Length > 0 ? typed.ToString() : previous;
        typed.Clear();
        Print("\r\n");
        if (previous is "les" or "lec")
        {
            stream = stream == previous ? null : previous;
        }

        if (previous != "quit" || !Switch())
        {
            Print("dwm> ");
        }
    }

    private bool Switch()
    {
        if (switchesIgnored-- > 0)
        {
            return false;
        }

        (inShell, stream, previous) = (!inShell, null, "");
        Switches++;
        return true;
    }

    private void Print(string text) => world.Send(Encoding.Latin1.GetBytes(text));
}
