using AgvEdge.Tests.Links;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Tests.Captures;

public class CaptureRecorderTests
{
    [Fact]
    public async Task AFullDiskStopsTheCaptureAndNotTheEpochs()
    {
        var rig = new ScriptedPipeline(1);
        using var recorder =
            new CaptureRecorder(rig.Pipeline, new Disk(() => throw new IOException("No space left on device")), rig);
        rig.Report(0, 0.1);
        await Eventually.TrueAsync(() => rig.Warnings.Count > 0, "the capture stops");
        rig.Report(0, 0.2);

        Assert.Contains("No space left", Assert.Single(rig.Warnings), StringComparison.Ordinal);
        Assert.Equal(2, rig.Epochs.Count);
    }

    [Fact]
    public void AHungDiskHoldsUpNothingAndRecordingAllocatesNothing()
    {
        var rig = new ScriptedPipeline(1);
        var freed = new TaskCompletionSource();
        var bytes = new byte[1000];
        using (var recorder = new CaptureRecorder(rig.Pipeline, new Disk(freed.Task.Wait), rig))
        {
            void RecordMany(int count)
            {
                for (var i = 0; i < count; i++)
                {
                    recorder.Record(LinkEvent.Received, 0, 1, bytes);
                }
            }

            RecordMany(1);
            Assert.Equal(0, Allocations.During(() => RecordMany(500)));
            RecordMany(3 * CaptureRecorder.BufferBytes / bytes.Length);
        }

        freed.SetResult();
        Assert.Contains("does not keep up", Assert.Single(rig.Warnings), StringComparison.Ordinal);
    }

    private sealed class Disk(Action append) : ICaptureStore
    {
        public void Append(ReadOnlySpan<byte> events) => append();

        public void Finish()
        {
        }

        public void Dispose()
        {
        }
    }
}
