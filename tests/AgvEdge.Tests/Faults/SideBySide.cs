namespace AgvEdge.Tests.Faults;

internal static class SideBySide
{
    /// <summary>Runs a scenario for all the cases at once, and fails with every case that failed, by name.</summary>
    public static async Task RunAsync<T>(IEnumerable<T> cases, Func<T, Task> scenario, int atOnce = int.MaxValue)
    {
        using var places = new SemaphoreSlim(atOnce);
        var failures = await Task.WhenAll(cases.Select(async each =>
        {
            await places.WaitAsync();
            try
            {
                await Task.Run(() => scenario(each));
                return null;
            }
            catch (Exception failure) when (failure is not SkipException)
            {
                return $"{each}: {failure}\n";
            }
            finally
            {
                places.Release();
            }
        }));
        Assert.True(failures.All(failure => failure is null), string.Concat(failures));
    }
}
