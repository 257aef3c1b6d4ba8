namespace AgvEdge.Uwb.Protocols;

/// <summary>What a driver may do.</summary>
internal interface ITagHost
{
    /// <summary>Writes to the tag in one piece.</summary>
    void Send(ReadOnlySpan<byte> bytes);

    /// <summary>A new round, perhaps with no reading. The host drops and counts readings that cannot be distances.</summary>
    void Report(in Round round, ReadOnlySpan<Reading> readings);

    void Count(TagCounter counter);

    /// <summary>The device has said who it is.</summary>
    void Identify(ulong deviceId);

    /// <summary>Something for the user to mend. Pass a constant with the cure; the host names the tag and logs it once.</summary>
    void Complain(string problem);
}

/// <summary>One range as the device names it.</summary>
internal readonly record struct Reading(int AnchorAddress, double Metres, float? FirstPathPower = null, float? TotalPower = null);

/// <summary>What is known of a round besides its ranges.</summary>
/// <param name="Time">When it arrived, on the host's clock.</param>
/// <param name="Counter">The device's count of rounds, where it has one.</param>
/// <param name="DeviceMilliseconds">The device's clock, where it has one.</param>
internal readonly record struct Round(double Time, uint? Counter = null, uint? DeviceMilliseconds = null);

internal enum TagCounter
{
    GoodFrame,
    DamagedFrame,
    NoReply,
    LostRound,
    RepeatedRound,
    LateRound,
    NotPositiveRange,
    TooLongRange,
    MaskedRange,
    HeldOverRange,
    FailedRange,
    UnknownAnchor,
}
