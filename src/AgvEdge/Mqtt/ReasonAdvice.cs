using AgvEdge.Localization;

namespace AgvEdge.Mqtt;

/// <summary>Why a pose is not ok in plain words, and what to do about it. A test keeps docs/mqtt.md the same.</summary>
internal sealed record ReasonAdvice(string Meaning, string Cure)
{
    public static ReasonAdvice Of(PoseReason reason) => reason switch
    {
        PoseReason.NoRanges => new(
            "The epoch held no usable range.",
            "Look at the tags in the status: ports, power, problems."),
        PoseReason.TooFewRanges => new(
            "There were fewer ranges than unknowns.",
            "Add anchors that can be seen from here."),
        PoseReason.OneTagOnly => new(
            "The tags that heard something are in one place, which gives no heading.",
            "Mend the silent tags, or give them a view of the anchors."),
        PoseReason.DegenerateGeometry => new(
            "The anchors heard leave a direction or a turn open.",
            "Add an anchor away from the line or plane of the others."),
        PoseReason.NoConvergence => new(
            "The solver did not settle.",
            "Check the coordinates of anchors and tags."),
        PoseReason.NoRedundancy => new(
            "Too few ranges are spare to check the pose.",
            "Add anchors that can be seen from here, or another tag."),
        PoseReason.Inconsistent => new(
            "The ranges contradict each other.",
            "Look for blocked paths, a moved anchor, swapped tags or too small a ranging.sigma."),
        PoseReason.Ambiguous => new(
            "Another pose, such as a mirror image, fits the ranges almost as well.",
            "Add an anchor away from the line of those heard here."),
        PoseReason.Imprecise => new(
            "The error may be above an alert limit.",
            "Add anchors round this place or set the tags further apart. Raise the limits only if the aisles allow it."),
        PoseReason.Contradicted => new(
            "The ranges disagree with the track, which is started afresh.",
            "Wait a moment. If it recurs, check vehicle.drive and look for a moved anchor."),
        PoseReason.Settling => new(
            "All is well again, but has not been for long enough.",
            "Wait a moment."),
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
