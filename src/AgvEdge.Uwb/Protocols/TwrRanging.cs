namespace AgvEdge.Uwb.Protocols;

/// <summary>From the stamps of an exchange to metres.</summary>
internal static class TwrRanging
{
    private const double StrongestPower = -61;
    private const double PowerStep = 2;

    // Millimetres by which a DW1000 reads long, from -61 dBm down in steps of 2 dB (Decawave APS011, tables 2 and 6).
    private static readonly short[][] BiasTables =
    [
        [-198, -187, -179, -163, -143, -127, -109, -84, -59, -31, 0, 36, 65, 84, 97, 106, 110],
        [-110, -105, -100, -93, -82, -69, -51, -27, 0, 21, 35, 42, 49, 62, 71, 76, 81],
        [-275, -244, -210, -176, -138, -95, -51, 0, 42, 97, 158, 210, 254, 294, 321, 339, 356],
        [-295, -266, -235, -199, -150, -100, -58, 0, 49, 91, 127, 153, 175, 197, 233, 245, 264],
    ];

    public static bool TryGetMetres(in TwrExchange exchange, TwrSettings settings, out double metres)
    {
        metres = 0;
        if (exchange.Outcome != TwrOutcome.Done || !exchange.Stamps.TryGetFlight(out var ticks))
        {
            return false;
        }

        // A round trip passes through each device's transmit and receive delays once, and holds two flights.
        var anchorDelay = settings.AnchorAntennaDelays.GetValueOrDefault(exchange.Anchor, settings.AnchorAntennaDelay);
        metres = (ticks - (settings.AntennaDelay + anchorDelay) / 2) / TwrStamps.TicksPerSecond * settings.SpeedOfLight;
        if (settings.PowerBias != PowerBias.None && exchange.TotalPower is { } power)
        {
            metres -= BiasMetres(BiasTables[settings.PowerBias - PowerBias.Narrow16], power);
        }

        return true;
    }

    private static double BiasMetres(short[] table, double power)
    {
        var place = Math.Clamp((StrongestPower - power) / PowerStep, 0, table.Length - 1);
        var below = Math.Min((int)place, table.Length - 2);
        return double.Lerp(table[below], table[below + 1], place - below) / 1000;
    }
}
