using System.Collections.Frozen;
using System.Text.Json;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>States and reasons as files and messages spell them: <c>ok</c>, <c>too-few-ranges</c>. Never allocates.</summary>
internal static class PoseNames
{
    private static readonly FrozenDictionary<PoseState, string> States = Spell<PoseState>();
    private static readonly FrozenDictionary<PoseReason, string> Reasons = Spell<PoseReason>();

    public static string Of(PoseState state) => States[state];

    public static string? Of(PoseReason? reason) => reason is { } known ? Reasons[known] : null;

    private static FrozenDictionary<T, string> Spell<T>()
        where T : struct, Enum =>
        Enum.GetValues<T>().ToFrozenDictionary(value => value, value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));
}
