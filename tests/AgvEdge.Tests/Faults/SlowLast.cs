using Xunit.Abstractions;
using Xunit.Sdk;

namespace AgvEdge.Tests.Faults;

/// <summary>Runs last the tests that only wait for <see cref="SlowFaults"/>, so that the others fill that time.</summary>
public sealed class SlowLast : ITestCaseOrderer
{
    public const string Trait = "Waits";

    public IEnumerable<TTestCase> OrderTestCases<TTestCase>(IEnumerable<TTestCase> testCases)
        where TTestCase : ITestCase => testCases.OrderBy(test => test.Traits.ContainsKey(Trait));
}
