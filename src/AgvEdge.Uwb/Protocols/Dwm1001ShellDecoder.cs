using System.Buffers;

namespace AgvEdge.Uwb.Protocols;

/// <summary>Finds the <c>les</c> and <c>lec</c> records in a line of a DWM1001's shell, wherever in it they start.</summary>
internal sealed class Dwm1001ShellDecoder(ITagHost host)
{
    private const int MaxAnchors = 4;
    private const int IdLength = 4;
    private const int Decimals = 2;

    // With both streams on, each round is printed twice within this many seconds.
    private const double TwinGap = 0.05;

    private static readonly SearchValues<byte> BeforeSplicedId = SearchValues.Create("0123456789ABCDEF.[-"u8);

    private readonly Reading[] readings = new Reading[MaxAnchors];
    private readonly Reading[] last = new Reading[MaxAnchors];
    private int count;
    private int lastCount;
    private double lastTime;
    private bool lastWasCsv;

    public void Reset() => lastCount = 0;

    /// <returns>Whether the line holds a record, or the remains of one.</returns>
    public bool Read(ReadOnlySpan<byte> line, double now)
    {
        var (found, damaged) = (false, false);
        for (var at = 0; at < line.Length; at++)
        {
            var text = new FieldScanner(line[at..]);
            var csv = text.Skip("DIST,"u8);
            if (csv ? TryLec(ref text) : StartsLes(text, out _) && TryLes(ref text) && IsWholeLes(line, at))
            {
                damaged |= HasRemains(line[..at]);
                found = true;
                Report(csv, now);
                line = text.Rest;
                at = -1;
            }
        }

        damaged |= HasRemains(line);
        if (damaged)
        {
            host.Count(TagCounter.DamagedFrame);
        }

        return found || damaged;
    }

    private static bool HasRemains(ReadOnlySpan<byte> text)
    {
        var remains = text.IndexOf("DIST"u8) >= 0 || text.IndexOf(",AN"u8) >= 0 || text.IndexOf("]="u8) >= 0;
        for (var at = 0; at < text.Length && !remains; at++)
        {
            remains = StartsLes(new(text[at..]), out _);
        }

        return remains && text.IndexOf("INF]"u8) < 0;
    }

    private static bool StartsLes(FieldScanner text, out ulong id)
    {
        id = 0;
        return text.Rest.Length > IdLength && text.Rest[IdLength] == '[' && text.Hex(IdLength, out id);
    }

    private static bool SkipPosition(ref FieldScanner text) =>
        SkipCoordinate(ref text) && text.Skip(","u8) && SkipCoordinate(ref text) && text.Skip(","u8) && SkipCoordinate(ref text);

    private static bool SkipCoordinate(ref FieldScanner text) => text.Skip("nan"u8) || text.Fixed(Decimals, out _);

    private static bool SkipEstimate(ref FieldScanner text) => SkipPosition(ref text) && text.Skip(","u8) && text.Whole(out _);

    private static bool Ends(FieldScanner text) =>
        text.AtEnd || text.Skip("dwm>"u8) || text.Skip("DIST,"u8) || StartsLes(text, out _);

    private static bool Holds(ReadOnlySpan<Reading> round, int address)
    {
        foreach (var reading in round)
        {
            if (reading.AnchorAddress == address)
            {
                return true;
            }
        }

        return false;
    }

    private bool TryLec(ref FieldScanner text)
    {
        count = 0;
        if (!text.Whole(out var anchors))
        {
            return false;
        }

        while (count < anchors)
        {
            if (!(text.Skip(",AN"u8) && text.Whole(out var index) && index == count && text.Skip(","u8)
                && text.Hex(IdLength, out var id) && text.Skip(","u8) && SkipPosition(ref text) && text.Skip(","u8)
                && TryAdd(ref text, id)))
            {
                return false;
            }
        }

        return text.Skip(",POS,"u8) ? SkipEstimate(ref text) : Ends(text);
    }

    private bool TryLes(ref FieldScanner text)
    {
        count = 0;
        while (text.Hex(IdLength, out var id) && text.Skip("["u8) && SkipPosition(ref text) && text.Skip("]="u8)
            && TryAdd(ref text, id))
        {
            if (Ends(text))
            {
                return true;
            }

            if (!text.Gap())
            {
                return false;
            }

            if (text.Skip("le_us="u8))
            {
                return text.Whole(out _)
                    && (text.AtEnd || (text.Gap() && text.Skip("est["u8) && SkipEstimate(ref text) && text.Skip("]"u8)));
            }
        }

        return false;
    }

    private bool TryAdd(ref FieldScanner text, ulong id)
    {
        if (count == MaxAnchors || Holds(readings.AsSpan(0, count), (int)id) || !text.Fixed(Decimals, out var metres))
        {
            return false;
        }

        readings[count++] = new((int)id, metres);
        return true;
    }

    /// <summary>
    /// Nothing marks the start of a <c>les</c> record, so the end of a damaged one looks like a short good one, and an id
    /// may be spliced from two pieces. After damage it must be full, and begin as the line did or name the last round's anchors.
    /// </summary>
    private bool IsWholeLes(ReadOnlySpan<byte> line, int at)
    {
        var afterDamage = line[..at].ContainsAny(",="u8) || (at > 0 && BeforeSplicedId.Contains(line[at - 1]));
        var restarts = StartsLes(new(line), out var id) && (int)id == readings[0].AnchorAddress;
        var familiar = true;
        foreach (var reading in readings.AsSpan(0, count))
        {
            familiar &= Holds(last.AsSpan(0, lastCount), reading.AnchorAddress);
        }

        return !afterDamage || (count == MaxAnchors && (restarts || familiar));
    }

    private void Report(bool csv, double now)
    {
        var round = readings.AsSpan(0, count);
        host.Count(TagCounter.GoodFrame);
        if (csv != lastWasCsv && now - lastTime < TwinGap && count > 0 && round.SequenceEqual(last.AsSpan(0, lastCount)))
        {
            host.Count(TagCounter.RepeatedRound);
            return;
        }

        round.CopyTo(last);
        (lastCount, lastTime, lastWasCsv) = (count, now, csv);
        host.Report(new(now), round);
    }
}
