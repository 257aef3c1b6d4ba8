using AgvEdge.Configuration;
using AgvEdge.Localization;
using AgvEdge.Mqtt;
using Serilog;
using static System.FormattableString;

namespace AgvEdge.Hosting;

/// <summary>
/// Keeps account of how well each anchor's and tag's ranges fit. One thread may give poses while one other reads.
/// </summary>
internal sealed class RangeMonitor(EdgeConfiguration configuration, double start, ILogger log) : IPoseSink
{
    /// <summary>On a larger site the status lists the wrong ones and those heard last, which keeps it near 30 kB.</summary>
    public const int MaxListed = 256;

    // A stretch of the drive is reviewed once it has lasted this many seconds and holds this many ranges; the newest are kept.
    private const double LeastStretch = 1.9;
    private const int LeastInStretch = 120, MostInStretch = 1024;

    private readonly RangeTally[] anchors = new RangeTally[configuration.Anchors.Count];
    private readonly RangeTally[] tags = new RangeTally[configuration.Tags.Count];
    private readonly RangeResidual[] stretch = new RangeResidual[MostInStretch];
    private readonly Misfits misfits = new(configuration.Anchors.Count, configuration.Tags.Count, configuration.Localizer.Sigma);
    private readonly HashSet<string> logged = [];
    private readonly Lock gate = new();
    private long inStretch;
    private double reviewed = double.NegativeInfinity;
    private double sigma = configuration.Localizer.Sigma;

    public void OnPose(in SolvedEpoch epoch)
    {
        lock (gate)
        {
            sigma = epoch.Sigma;
            for (var i = 0; i < epoch.Ranges.Length; i++)
            {
                var (range, outcome) = (epoch.Ranges[i], epoch.Outcomes[i]);
                anchors[range.Anchor] = anchors[range.Anchor].With(range.Time, outcome);
                tags[range.Tag] = tags[range.Tag].With(range.Time, outcome);

                // Against a doubtful pose it is the sound ranges that may look wrong.
                if (epoch.Estimate.State == PoseState.Ok && outcome.Residual is { } residual)
                {
                    stretch[inStretch++ % MostInStretch] =
                        new(range.Tag, range.Anchor, residual, Slope(epoch.Estimate.Pose, range));
                }
            }
        }
    }

    /// <summary>Adds what the ranges show to what the links know. To be called about once a second.</summary>
    /// <param name="links">One for each configured tag.</param>
    public VehicleStatus Report(double now, DateTimeOffset timestamp, IEnumerable<TagStatus> links)
    {
        Review(now);

        // Chosen outside the lock, so that a large site does not hold up a pose. A torn read can only misplace an anchor.
        var listed = Enumerable.Range(0, anchors.Length)
            .OrderByDescending(i => (misfits.OfAnchor(i) is not null, anchors[i].Heard)).Take(MaxListed).Order();
        var (inUse, configured) = (Volatile.Read(ref sigma), configuration.Localizer.Sigma);
        return new(timestamp, [.. links.Select(DescribeTag)], [.. listed.Select(i => DescribeAnchor(i, now))])
        {
            Sigma = inUse,
            Problem = inUse > configured
                ? Logged("Ranging", Invariant($"The ranges are noisier than the configured {configured} m, so the bounds are widened for {inUse:F3} m. ")
                    + "Check the coordinates of anchors and tags; if they are right, raise ranging.sigma.")
                : null,
        };
    }

    private Point3 Slope(in Pose pose, in RangeMeasurement range)
    {
        var tag = pose.ToSite(configuration.Tags[range.Tag].Position);
        var (lever, line) = (tag - pose.Position, tag - configuration.Anchors[range.Anchor].Position);
        var length = Math.Max(line.Length, 1e-3);
        return new(line.X / length, line.Y / length, (lever.X * line.Y - lever.Y * line.X) / length);
    }

    private void Review(double now)
    {
        RangeResidual[] taken;
        lock (gate)
        {
            if (now - reviewed < LeastStretch || inStretch < LeastInStretch)
            {
                return;
            }

            taken = stretch[..(int)Math.Min(inStretch, MostInStretch)];
            (inStretch, reviewed) = (0, now);
        }

        misfits.Review(taken);
    }

    private TagStatus DescribeTag(TagStatus link, int index)
    {
        var tally = Read(tags, index);
        return link with
        {
            Residual = tally.Residual,
            RejectedShare = tally.RejectedShare,
            Problem = link.Problem ?? Misfit(
                $"Tag {link.Id}", misfits.OfTag(index),
                "Check its x, y and z in the configuration, that its port is not another tag's, and its antenna delay."),
        };
    }

    private AnchorStatus DescribeAnchor(int index, double now)
    {
        var (id, tally) = (configuration.Anchors[index].Id, Read(anchors, index));
        return new(id)
        {
            Rate = tally.Rate(start, now),
            Age = tally.Heard is { } heard ? Math.Max(0, now - heard) : null,
            Residual = tally.Residual,
            RejectedShare = tally.RejectedShare,
            Problem = Misfit(
                $"Anchor {id}", misfits.OfAnchor(index),
                "Measure its place again and correct the anchor list; if that is right, look for something in front of it."),
        };
    }

    private string? Misfit(string subject, double? metres, string cure) =>
        metres is null ? null : Logged(subject, Invariant($"Its ranges are steadily about {metres:F1} m off. {cure}"));

    private string Logged(string subject, string problem)
    {
        if (logged.Add(subject))
        {
            log.Warning("{Subject}: {Problem}", subject, problem);
        }

        return problem;
    }

    private RangeTally Read(RangeTally[] tallies, int index)
    {
        lock (gate)
        {
            return tallies[index];
        }
    }
}
