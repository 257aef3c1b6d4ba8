using System.Globalization;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Writes poses as CSV: the same bytes for the same poses, on any system and in any locale.</summary>
internal sealed class PoseCsvWriter
{
    public const string Header = "time,state,x,y,z,roll,pitch,yaw,bound,ranges,rejected,reason,yawBound,vx,vy,omega";

    // π itself would be rounded up, to outside ±π.
    private const double LargestAngle = 3.141592;

    // The largest double has 309 digits.
    private const int MaxNumberLength = 320;

    private readonly TextWriter output;

    /// <summary>Writes the header, with any further columns after the pose's own.</summary>
    public PoseCsvWriter(TextWriter output, string moreColumns = "")
    {
        this.output = output;
        output.Write(moreColumns.Length == 0 ? $"{Header}\n" : $"{Header},{moreColumns}\n");
    }

    public void Write(in PoseEstimate estimate, ReadOnlySpan<char> moreFields = default)
    {
        PoseEstimate? known = estimate.State == PoseState.Lost ? null : estimate;
        Number(estimate.Time);
        Text(PoseNames.Of(estimate.State));
        Number(known?.Pose.Position.X);
        Number(known?.Pose.Position.Y);
        Number(known?.Pose.Position.Z);
        Radians(known?.Pose.Roll);
        Radians(known?.Pose.Pitch);
        Radians(known?.Pose.Yaw);
        Number(known?.Bound);
        Number(estimate.Ranges, "F0");
        Number(estimate.Rejected, "F0");
        Text(PoseNames.Of(estimate.Reason));
        Number(known?.YawBound);
        Number(known?.Velocity?.Vx);
        Number(known?.Velocity?.Vy);
        Number(known?.Velocity?.Omega, end: moreFields.IsEmpty ? '\n' : ',');
        if (!moreFields.IsEmpty)
        {
            Text(moreFields, '\n');
        }
    }

    private void Radians(double? angle) => Number(angle is { } value ? Math.Clamp(value, -LargestAngle, LargestAngle) : null);

    private void Number(double? number, string format = "F6", char end = ',')
    {
        Span<char> text = stackalloc char[MaxNumberLength];
        var length = 0;
        if (number is { } value && double.IsFinite(value))
        {
            value.TryFormat(text, out length, format, CultureInfo.InvariantCulture);
        }

        Text(text[..length] is "-0.000000" ? text[1..length] : text[..length], end);
    }

    private void Text(ReadOnlySpan<char> text, char end = ',')
    {
        output.Write(text);
        output.Write(end);
    }
}
