using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Web;

/// <summary>What only a simulation knows.</summary>
/// <param name="TruthAt">The true pose at a time on the <see cref="MonotonicClock"/>.</param>
internal sealed record Backdrop(IReadOnlyList<Box> Shelves, Func<double, Pose> TruthAt);
