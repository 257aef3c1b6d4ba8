using AgvEdge.Localization;
using AgvEdge.Localization.Method;
using Bounds = AgvEdge.Localization.Method.Step1DistanceBounds<AgvEdge.Localization.Planar>;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>
/// The usual start of a completion, and the rival to the paper's bounds: a missing distance is at most its shortest path
/// through the known ones, starts there, and has no lower bound.
/// </summary>
internal static class ShortestPaths
{
    /// <summary>Replaces the box and the start of each missing entry. Measured entries keep theirs.</summary>
    public static void Replace(EpochRanges epoch, Bounds bounds, double[] squared)
    {
        var anchors = epoch.Anchors.Length;
        var paths = KnownDistances(epoch, bounds);
        Shorten(paths);
        for (var tag = 0; tag < epoch.TagCount; tag++)
        {
            for (var anchor = 0; anchor < anchors; anchor++)
            {
                var (entry, path) = (tag * Bounds.Stride + anchor, paths[anchors + tag, anchor]);
                if (bounds.Measured[entry] < 0)
                {
                    (bounds.Lower[entry], bounds.Upper[entry], squared[entry]) = (0, path * path, path * path);
                }
            }
        }
    }

    /// <summary>Between all nodes, anchors first; infinite where no range was measured.</summary>
    private static double[,] KnownDistances(EpochRanges epoch, Bounds bounds)
    {
        var anchors = epoch.Anchors.Length;
        var nodes = anchors + epoch.TagCount;
        var distances = new double[nodes, nodes];
        for (var i = 0; i < nodes; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var known = i < anchors ? (epoch.Anchors[i] - epoch.Anchors[j]).HorizontalLength
                    : j < anchors ? bounds.Measured[(i - anchors) * Bounds.Stride + j]
                    : bounds.BetweenTags[(i - anchors) * Localizer.MaxTags + j - anchors];
                distances[i, j] = distances[j, i] = known < 0 ? double.PositiveInfinity : known;
            }
        }

        return distances;
    }

    /// <summary>Floyd and Warshall.</summary>
    private static void Shorten(double[,] paths)
    {
        var nodes = paths.GetLength(0);
        for (var via = 0; via < nodes; via++)
        {
            for (var i = 0; i < nodes; i++)
            {
                for (var j = 0; j < nodes; j++)
                {
                    paths[i, j] = Math.Min(paths[i, j], paths[i, via] + paths[via, j]);
                }
            }
        }
    }
}
