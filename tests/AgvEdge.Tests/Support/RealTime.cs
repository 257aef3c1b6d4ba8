namespace AgvEdge.Tests.Support;

/// <summary>Tests that depend on the wall clock. They run one at a time, with no other test beside them.</summary>
[CollectionDefinition(Name, DisableParallelization = true)]
public sealed class RealTime
{
    public const string Name = "Real time";
}
