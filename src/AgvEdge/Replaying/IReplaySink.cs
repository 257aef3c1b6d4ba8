using AgvEdge.Hosting;

namespace AgvEdge.Replaying;

internal interface IReplaySink
{
    void OnPose(in SolvedEpoch epoch, in ReplayStamp stamp);
}

/// <param name="Seq">As the daemon published it.</param>
/// <param name="Utc">The moment that the pose holds for, by the vehicle's wall clock.</param>
/// <param name="Shift">Each run's clock begins at about zero. Added to its times, this puts it after the run before.</param>
internal readonly record struct ReplayStamp(long Seq, DateTime Utc, double Shift);
