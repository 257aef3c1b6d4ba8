namespace AgvEdge.Commands;

/// <summary>
/// How far a long command has come: one line redrawn on a terminal, and a line for each quarter in a pipe or log.
/// Any thread may report, and the bar never goes back.
/// </summary>
internal sealed class ProgressBar(string label, TextWriter output, bool redraw) : IProgress<double>, IDisposable
{
    private const int Width = 30;

    private readonly Lock gate = new();
    private int shown = -1;

    /// <summary>On standard error.</summary>
    public ProgressBar(string label)
        : this(label, Console.Error, IsTerminal)
    {
    }

    private static bool IsTerminal => !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Null in a pipe or log, for a command whose standard error is a result.</summary>
    public static ProgressBar? OnTerminal(string label) => IsTerminal ? new(label) : null;

    /// <param name="value">The share that is done, from 0 to 1.</param>
    public void Report(double value)
    {
        var percent = (int)(100 * Math.Clamp(value, 0, 1));
        percent -= redraw ? 0 : percent % 25;
        lock (gate)
        {
            if (percent > shown)
            {
                shown = percent;
                var bar = new string('#', Width * percent / 100).PadRight(Width, '.');
                output.Write(redraw ? $"\r{label} [{bar}] {percent,3} %" : $"{label}: {percent} %{output.NewLine}");
            }
        }
    }

    /// <summary>Ends the redrawn line, so that what follows starts on its own.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            if (redraw && shown >= 0)
            {
                output.WriteLine();
            }

            shown = int.MaxValue;
        }
    }
}
