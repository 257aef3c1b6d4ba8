namespace AgvEdge.Fuzz;

internal interface IFuzzTarget
{
    /// <summary>A good input to start from.</summary>
    byte[] Seed { get; }

    /// <summary>Any exception is a finding.</summary>
    void Run(byte[] input);
}
