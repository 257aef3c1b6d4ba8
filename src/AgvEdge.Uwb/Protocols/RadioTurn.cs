namespace AgvEdge.Uwb.Protocols;

/// <summary>
/// Lets the tags that share a radio channel range one after another. One tag's reply makes the next one due, so every
/// driver's deadline must be read again after any driver has run.
/// </summary>
/// <param name="period">The seconds from one round of all the tags to the next: the epoch.</param>
internal sealed class RadioTurn(double period = 0.1)
{
    public double Period => period;
}
