using System.Runtime.CompilerServices;

namespace AgvEdge.Localization;

/// <summary>Room for one number for each unknown of a pose.</summary>
[InlineArray(6)]
internal struct PoseVector
{
    private double first;
}

/// <summary>Room for a row-major square matrix over the unknowns of a pose, packed from the start.</summary>
[InlineArray(36)]
internal struct PoseMatrix
{
    private double first;
}
