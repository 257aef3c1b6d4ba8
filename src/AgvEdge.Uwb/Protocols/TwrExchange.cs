namespace AgvEdge.Uwb.Protocols;

/// <summary>The six 40-bit stamps of one double-sided exchange, in which the tag polls and the anchor responds.</summary>
internal readonly record struct TwrStamps(long PollTx, long PollRx, long ResponseTx, long ResponseRx, long FinalTx, long FinalRx)
{
    public const double TicksPerSecond = 128 * 499.2e6;
    public const long Mask = (1L << 40) - 1;

    // IEEE 802.15.4 allows each crystal 20 ppm; untrimmed boards are worse.
    private const double MaxClockOffset = 200e-6;

    /// <summary>
    /// The time of flight in ticks by the asymmetric double-sided formula (DW1000 User Manual, 12.3.2); false if the stamps
    /// cannot be those of one exchange.
    /// </summary>
    public bool TryGetFlight(out double ticks)
    {
        var (tagRound, tagDelay) = ((ResponseRx - PollTx) & Mask, (FinalTx - ResponseRx) & Mask);
        var (anchorDelay, anchorRound) = ((ResponseTx - PollRx) & Mask, (FinalRx - ResponseTx) & Mask);

        // Both clocks time the same stretch, from poll to final, so a stamp left over from another exchange shows here.
        var (onTag, onAnchor) = (tagRound + tagDelay, anchorDelay + anchorRound);
        var consistent = tagDelay > 0 && anchorDelay > 0 && Math.Abs(onTag - onAnchor) <= MaxClockOffset * onTag;
        ticks = consistent ? (double)((Int128)tagRound * anchorRound - (Int128)tagDelay * anchorDelay) / (onTag + onAnchor) : 0;
        return consistent;
    }
}

internal enum TwrOutcome : byte
{
    Done,
    NoResponse,
    Failed,
    NotTried,
}

/// <summary>One entry of a tag's reply. Powers are in dBm.</summary>
internal readonly record struct TwrExchange(
    int Anchor, TwrOutcome Outcome, TwrStamps Stamps = default, float? FirstPathPower = null, float? TotalPower = null);
