using System.Collections;
using AgvEdge.Analysis.Calibrating;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Configuration.Schema;

namespace AgvEdge.Configuration;

/// <summary>Reads and checks a configuration. Throws <see cref="InputException"/> with every mistake at once.</summary>
internal static class ConfigurationReader
{
    private const string CalibrationKey = "ranging.calibration";

    /// <summary>A file and its anchor list, under this process's <c>AGVEDGE_</c> variables.</summary>
    /// <param name="connects">Whether the broker's password and certificates must be there. A desk has none of them.</param>
    public static EdgeConfiguration Load(string path, bool connects = false) => Load(
        path,
        Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(e => (string)e.Key, e => (string?)e.Value ?? ""),
        connects);

    public static EdgeConfiguration Load(string path, IReadOnlyDictionary<string, string> environment, bool connects = false)
    {
        var root = NodeParser.Parse(UserText.Read(path), path);
        var findings = new Findings(path, Path.GetDirectoryName(Path.GetFullPath(path))!);
        Overrides.Apply(root, environment, Settings.Root.Names, findings);
        var configuration = Bind(root, findings);
        configuration = configuration with { Mqtt = MqttChecks.Settle(configuration.Mqtt, environment, findings) };
        if (connects)
        {
            MqttChecks.TryFiles(configuration.Mqtt, findings);
        }

        configuration = configuration with { Anchors = ReadAnchors(configuration, findings) };
        if (configuration.CalibrationPath is { } calibration && findings.IsSound(CalibrationKey))
        {
            configuration = Calibrate(configuration, () => UserText.Read(calibration), calibration, findings);
        }

        return Check(configuration, findings);
    }

    /// <summary>
    /// A configuration kept elsewhere, with its anchors and its calibration's text beside it. Reads no file and no variable.
    /// </summary>
    /// <param name="source">Names it in messages.</param>
    public static EdgeConfiguration Parse(string text, IReadOnlyList<NamedPoint> anchors, string source, string calibration = "")
    {
        var findings = new Findings(source, Environment.CurrentDirectory);
        var configuration = Bind(NodeParser.Parse(text, source), findings);
        Layout.Check(anchors, PointKind.Anchor, source, findings.Mistakes);
        configuration = configuration with { Anchors = anchors };
        return Check(
            calibration.Length == 0 ? configuration : Calibrate(configuration, () => calibration, source, findings), findings);
    }

    private static EdgeConfiguration Bind(Node root, Findings findings) => Settings.Root.Read(root, new(), new(findings));

    private static IReadOnlyList<NamedPoint> ReadAnchors(EdgeConfiguration configuration, Findings findings)
    {
        if (configuration.AnchorsPath is not { } path || !findings.IsSound("site.anchors"))
        {
            return [];
        }

        if (!File.Exists(path))
        {
            findings.Mistake("site.anchors", $"there is no file {path}. A relative path starts at the configuration's folder.");
            return [];
        }

        return PointList.Read(path, PointKind.Anchor, findings.Mistakes);
    }

    private static EdgeConfiguration Calibrate(
        EdgeConfiguration configuration, Func<string> read, string source, Findings findings)
    {
        try
        {
            var text = read();
            List<string> warnings = [];
            var options = new CalibrationReader(source).Parse(text)
                .Apply(
                    configuration.Localizer, configuration.Anchors, configuration.TagPoints, findings.IsGiven("ranging.sigma"),
                    warnings);
            warnings.ForEach(warning => findings.Warn(CalibrationKey, warning));
            return configuration with { Localizer = options, CalibrationText = text };
        }
        catch (InputException mistake)
        {
            findings.Mistake(CalibrationKey, mistake.Message);
            return configuration;
        }
    }

    private static EdgeConfiguration Check(EdgeConfiguration configuration, Findings findings)
    {
        TagChecks.Run(configuration.Tags, findings);
        TagChecks.CheckMode(configuration, findings);
        AnchorChecks.Run(configuration, findings);
        FormatSections.Check(configuration, findings);
        if (findings.IsFull)
        {
            findings.Mistakes.Add("There may be more mistakes. Is this the right file?");
        }

        return findings.Mistakes.Count > 0
            ? throw new InputException(findings.Mistakes)
            : configuration with { Warnings = findings.Warnings };
    }
}
