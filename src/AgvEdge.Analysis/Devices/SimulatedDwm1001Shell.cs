using System.Text;
using AgvEdge.Uwb.Protocols;
using static System.FormattableString;

namespace AgvEdge.Analysis.Devices;

/// <summary>
/// A DWM1001 tag's shell, with its echo, its toggles and the way in from binary mode. It starts as a host left it: streaming.
/// </summary>
internal sealed class SimulatedDwm1001Shell(SimulatedTagSettings settings, ITagSurroundings surroundings)
    : StreamingTag(settings, surroundings, maxAnchors: MaxAnchors)
{
    private const int MaxAnchors = 4;
    private const int LongestCommand = 64;
    private const string Prompt = "dwm> ";

    private string typed = "";
    private string lastCommand = "";
    private double returnAt = double.NegativeInfinity;

    public bool InShell { get; set; } = true;

    public bool Lec { get; set; } = true;

    public bool Les { get; set; }

    /// <summary>The role, as <c>si</c> prints it.</summary>
    public string Mode { get; set; } = "tn (act,twr,np,nole)";

    public override void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        foreach (var key in bytes)
        {
            if (!InShell)
            {
                ReceiveInBinaryMode(key, now);
            }
            else if (key == '\r')
            {
                (lastCommand, typed) = (typed.Length > 0 ? typed : lastCommand, "");
                var answer = Run(lastCommand);
                Print($"\r\n{answer}{(InShell ? Prompt : "")}");
            }
            else if (typed.Length < LongestCommand)
            {
                typed += (char)key;
                Surroundings.Send([key]);
            }
        }
    }

    protected override byte[] Encode(uint round, double now, Reading[] readings)
    {
        // The location engine is off and the anchors hold no positions.
        var groups = readings.Select((each, i) => Invariant($",AN{i},{each.AnchorAddress:X4},0.00,0.00,0.00,{each.Metres:F2}"));
        var lec = Invariant($"DIST,{readings.Length}{string.Concat(groups)}\r\n");
        var les = string.Concat(
            readings.Select(each => Invariant($"{each.AnchorAddress:X4}[0.00,0.00,0.00]={each.Metres:F2} "))) + "\r\n";
        return InShell && readings.Length > 0 ? Encoding.ASCII.GetBytes((Lec ? lec : "") + (Les ? les : "")) : [];
    }

    private void ReceiveInBinaryMode(byte key, double now)
    {
        if (key != '\r')
        {
            returnAt = double.NegativeInfinity;
            Surroundings.Send([0x40, 0x01, 0x01]);
        }
        else if (now - returnAt < 1)
        {
            (InShell, Lec, Les, lastCommand, returnAt) = (true, false, false, "", double.NegativeInfinity);
            Print($"\r\n Simulated DWM1001\r\n\r\n{Prompt}");
        }
        else
        {
            returnAt = now;
        }
    }

    private string Run(string command)
    {
        Lec ^= command == "lec";
        Les ^= command == "les";
        InShell = command != "quit";
        var tenths = Math.Max(1, Math.Round(10 * Settings.Period));
        return command switch
        {
            "" or "lec" or "les" or "quit" => "",
            "si" => Invariant(
                $"[000001.000 INF] uwb0: panid=x0001 addr=x{Settings.DeviceId:X16}\r\n[000001.000 INF] mode: {Mode}\r\n")
                + Invariant($"[000001.000 INF] cfg: stat_det=0 upd_rate_norm={tenths} upd_rate_stat={tenths}\r\n"),
            _ => "unknown command\r\n",
        };
    }

    private void Print(string text) => Surroundings.Send(Encoding.ASCII.GetBytes(text));
}
