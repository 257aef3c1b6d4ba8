using System.Numerics;

namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Reads a Makerfabs MaUWB with AT firmware. An anchor prints the same reports as a tag, so the module is asked its role.
/// </summary>
internal sealed class MaUwbDriver(DriverContext context) : ITagDriver
{
    private const int LongestLine = 512;
    private const int RoleTries = 3;
    private const double RoleRetrySeconds = 1;
    private const double SilenceSeconds = 2;

    // A damaged id makes two changes; an anchor that serves several tags makes one in almost every report.
    private const int IdChangesOfAnAnchor = 5;

    private const string NotATag =
        "the module is an anchor or has no role, not a tag: give it role 0 with AT+SETCFG, then AT+SAVE";

    private readonly ITagHost host = context.Host;
    private readonly LineBuffer lines = new(LongestLine, context.Host);
    private readonly MaUwbReport report = new();
    private readonly Reading[] readings = new Reading[MaUwbReport.Slots];
    private bool? isTag;
    private int roleTriesLeft;
    private double askRoleAt = double.PositiveInfinity;
    private double silentAt = double.PositiveInfinity;
    private int? lastTagId;
    private bool sendsBothLists;

    /// <summary>A bit for each of the last eight reports, set if it named another tag than the one before.</summary>
    private byte idChanges;

    public double Deadline => Math.Min(askRoleAt, silentAt);

    private static ReadOnlySpan<byte> ReportMark => "AT+RANGE="u8;

    private static ReadOnlySpan<byte> RoleMark => "AT+GETCFG="u8;

    public void Start(double now)
    {
        lines.Clear();
        (isTag, lastTagId, sendsBothLists, idChanges) = (null, null, false, 0);
        (roleTriesLeft, askRoleAt, silentAt) = (RoleTries, now, now + SilenceSeconds);
    }

    public void Tick(double now)
    {
        if (now >= silentAt)
        {
            // Reports may be switched off. Without AT+SAVE this lasts until the module restarts.
            host.Send("AT+SETRPT=1\r\n"u8);

            // What speaks next may be another module, or this one in another role.
            sendsBothLists = false;
            (roleTriesLeft, askRoleAt, silentAt) = (RoleTries, now + RoleRetrySeconds / 2, now + SilenceSeconds);
        }
        else if (now >= askRoleAt)
        {
            host.Send("AT+GETCFG?\r\n"u8);
            askRoleAt = --roleTriesLeft > 0 ? now + RoleRetrySeconds : double.PositiveInfinity;
        }
    }

    public void Receive(ReadOnlySpan<byte> bytes, double now)
    {
        while (lines.TryTake(ref bytes, out var line))
        {
            // Where a line end was lost, the next record starts in the middle of the line.
            while (!line.IsEmpty)
            {
                var length = line[1..].IndexOf("AT+"u8) is >= 0 and var next ? next + 1 : line.Length;
                Read(line[..length], now);

                // Relayed user data runs to the end of its line, and may quote a report.
                line = line.StartsWith("AT+RDATA="u8) ? [] : line[length..];
            }
        }
    }

    private void Read(ReadOnlySpan<byte> record, double now)
    {
        if (record.StartsWith(ReportMark))
        {
            ReadReport(record[ReportMark.Length..], now);
        }
        else if (record.StartsWith(RoleMark))
        {
            ReadRole(record[RoleMark.Length..]);
        }
        else if (!record.StartsWith("AT+RDATA="u8) && record.IndexOf(":("u8) >= 0)
        {
            host.Count(TagCounter.DamagedFrame);
        }
    }

    private void ReadRole(ReadOnlySpan<byte> values)
    {
        var cursor = new RecordCursor(values);
        if (!(cursor.TakeInteger(out var id) && cursor.Take(","u8) && cursor.TakeInteger(out var role) && cursor.Take(","u8)))
        {
            host.Count(TagCounter.DamagedFrame);
            return;
        }

        (isTag, askRoleAt) = (role == 0, double.PositiveInfinity);
        if (role != 0)
        {
            host.Complain(NotATag);
        }
        else if (id >= 0)
        {
            host.Identify((ulong)id);
        }
    }

    private void ReadReport(ReadOnlySpan<byte> fields, double now)
    {
        // Firmware 1.1.3 cut off before its ancid list looks like an older one, whose slots are other anchors.
        if (!report.TryRead(fields) || (sendsBothLists && !report.HasAnchors))
        {
            host.Count(TagCounter.DamagedFrame);
            return;
        }

        host.Count(TagCounter.GoodFrame);
        sendsBothLists = report.HasAnchors && report.HasPowers;
        silentAt = double.IsFinite(silentAt) ? now + SilenceSeconds : silentAt;
        idChanges = (byte)((idChanges << 1) | (lastTagId is { } last && last != report.TagId ? 1 : 0));
        lastTagId = report.TagId;
        if (isTag ?? BitOperations.PopCount(idChanges) < IdChangesOfAnAnchor)
        {
            host.Identify((ulong)report.TagId);
            host.Report(new Round(now, report.Sequence), readings.AsSpan(0, ReadSlots()));
        }
        else
        {
            host.Complain(NotATag);
        }
    }

    private int ReadSlots()
    {
        var count = 0;
        for (var slot = 0; slot < MaUwbReport.Slots; slot++)
        {
            var reading = report.ReadingAt(slot);
            if (report.IsValid(slot))
            {
                readings[count++] = reading;
            }
            else if (reading.Metres != 0)
            {
                host.Count(TagCounter.MaskedRange);
            }
        }

        return count;
    }
}
