using Serilog.Events;

namespace AgvEdge.Logging;

/// <summary>
/// Lets a line through once, and counts its repeats until the next summary. A loose cable thus costs a few lines a minute.
/// For one thread.
/// </summary>
internal sealed class RepeatFolder
{
    /// <summary>Beyond this many different lines between two summaries, the new ones all pass.</summary>
    public const int Capacity = 256;

    private readonly Dictionary<(LogEventLevel Level, string Text), Repeats> known = [];
    private long lines;
    private long lastFaultShown;

    /// <returns>Whether the line is to be written now.</returns>
    public bool Admit(LogEventLevel level, string text)
    {
        var isFault = level >= LogEventLevel.Warning;
        var isKnown = known.TryGetValue((level, text), out var repeats);

        // Good news is told again after a fault was, or the log would end on a fault that is over.
        var show = !isKnown || (!isFault && repeats.Last < lastFaultShown);
        lines++;
        if (isKnown || known.Count < Capacity)
        {
            known[(level, text)] = new(repeats.Count + (show ? 0 : 1), lines);
        }

        lastFaultShown = show && isFault ? lines : lastFaultShown;
        return show;
    }

    /// <summary>
    /// The lines held back, each with its count, the one that came last at the end. Those that did not repeat are forgotten.
    /// </summary>
    public List<(LogEventLevel Level, string Text)> Summarize()
    {
        List<(LogEventLevel, string)> summary = [];
        foreach (var (line, repeats) in known.OrderBy(entry => entry.Value.Last).ToList())
        {
            if (repeats.Count == 0)
            {
                known.Remove(line);
                continue;
            }

            summary.Add((line.Level, $"{line.Text} (repeated {(repeats.Count == 1 ? "once" : $"{repeats.Count} times")})"));
            known[line] = repeats with { Count = 0 };
        }

        return summary;
    }

    /// <param name="Last">The number of the line as which it last came.</param>
    private readonly record struct Repeats(long Count, long Last);
}
