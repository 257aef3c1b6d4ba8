using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration.Schema;
using AgvEdge.Localization;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Configuration;

/// <summary>The checks that span several settings of the tags. They pass over values already reported as wrong.</summary>
internal static class TagChecks
{
    public static void Run(IReadOnlyList<MountedTag> tags, Findings findings)
    {
        if (!findings.IsSound("tags"))
        {
            return;
        }

        CheckLayout(tags, findings);
        CheckUnique(tags, "port", tag => tag.Port, "Give each tag its own port.", findings);
        CheckUnique(tags, "deviceId", tag => tag.DeviceId, "Give each tag the id of its own device.", findings);
        foreach (var (index, (tag, _)) in tags.Index())
        {
            CheckBelongs(tag, $"tags[{index}]", "updateInterval", protocol => protocol.Name == "dwm1001", findings);
            CheckBelongs(tag, $"tags[{index}]", "deviceId", protocol => protocol.TellsId, findings);
            CheckBelongs(tag, $"tags[{index}]", "twr", protocol => protocol.Name == TagSection.TwrProtocol, findings);
            if (tag.UpdateInterval is { } interval && Math.Abs(Math.IEEERemainder(interval, 0.1)) > 1e-9
                && findings.IsSound($"tags[{index}].updateInterval"))
            {
                findings.Mistake(
                    $"tags[{index}].updateInterval", "the module counts in steps of 0.1 s. Write a multiple of 0.1.");
            }
        }
    }

    /// <summary>Such a vehicle is located and tracked, which may be of use, but never vouched for.</summary>
    public static void CheckMode(EdgeConfiguration configuration, Findings findings)
    {
        const double LeastWidth = 0.05;
        if (configuration.Localizer.Mode == PoseMode.Spatial && configuration.Tags.Count > 1
            && PrincipalAxes.Of<Spatial>(configuration.TagPoints.Positions()).MiddleSpread < LeastWidth * LeastWidth)
        {
            findings.Warn(
                "vehicle.mode",
                "tags on one line cannot show the turn about that line, so no pose will be ok. Add a tag off it, or use planar.");
        }
    }

    private static void CheckLayout(IReadOnlyList<MountedTag> tags, Findings findings)
    {
        var points = tags.Select((tag, index) => new NamedPoint(
            findings.IsSound($"tags[{index}].id") ? tag.Settings.Id : $"tags[{index}]",
            "xyz".All(axis => findings.IsSound($"tags[{index}].{axis}")) ? tag.Position : double.NaN * default(Point3)));
        Layout.Check([.. points], PointKind.Tag, findings.PlaceOf("tags"), findings.Mistakes, index => $"tags[{index}]");
    }

    private static void CheckUnique(
        IReadOnlyList<MountedTag> tags, string key, Func<TagSettings, object?> valueOf, string cure, Findings findings)
    {
        var first = new Dictionary<object, int>();
        foreach (var (index, (tag, _)) in tags.Index())
        {
            var path = $"tags[{index}].{key}";
            if (findings.IsSound(path) && valueOf(tag) is { } value && !first.TryAdd(value, index))
            {
                var shown = value is ulong id ? $"{id:X4}" : value;
                findings.Mistake(
                    path, $"'{shown}' is repeated from tag {UserText.Quote(tags[first[value]].Settings.Id)}. {cure}");
            }
        }
    }

    private static void CheckBelongs(TagSettings tag, string path, string key, Func<Protocol, bool> takesIt, Findings findings)
    {
        if (findings.IsGiven($"{path}.{key}") && findings.IsSound($"{path}.protocol") && !takesIt(tag.Protocol))
        {
            var takers = string.Join(", ", Protocol.All.Where(takesIt));
            findings.Mistake($"{path}.{key}", $"this is for {takers}, and would do nothing for {tag.Protocol}. Remove it.");
        }
    }
}
