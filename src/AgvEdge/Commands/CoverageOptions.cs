using System.CommandLine;
using System.Globalization;
using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Planning;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Configuration;

namespace AgvEdge.Commands;

/// <summary>The site, the vehicle and the grid that <c>coverage</c> is asked about.</summary>
internal sealed class CoverageOptions
{
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "A folder with anchors.csv and tags.csv (id,x,y,z in metres). Or give --config.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> config = new("--config", "-c")
    {
        Description = "Take anchors, tags, height, sigma and alert limits from this configuration. Options override it.",
        HelpName = "FILE",
    };

    private readonly Option<string> obstacles = new("--obstacles")
    {
        Description = "A CSV of boxes that block ranges: xmin,xmax,ymin,ymax,zmax, and zmin for those off the floor.",
        HelpName = "FILE",
    };

    private readonly Option<string> load = new("--load")
    {
        Description = "A box on the vehicle that blocks ranges: its length, width and height, standing centred on the origin; "
            + "or xmin,xmax,ymin,ymax,zmin,zmax in the vehicle frame.",
        HelpName = "L,W,H",
    };

    private readonly Option<string> area = new("--area")
    {
        Description = "The floor to map; that of the anchors and obstacles if not given.",
        HelpName = "XMIN,XMAX,YMIN,YMAX",
    };

    private readonly Option<double> height = NumberOption.Create(
        "--height", "M", null, -10_000, 10_000, "The z of the vehicle frame's origin on the site; 0 if not given.");

    private readonly Option<double> sigma = NumberOption.Create(
        "--sigma", "M", null, 1e-6, 1000, "The standard deviation of a range; 0.1 if not given.");

    private readonly Option<double> reach = NumberOption.Create(
        "--reach", "M", SitePlan.DefaultReach, 1, 1000, "The longest range that the radios give.");

    private readonly Option<double> step = NumberOption.Create(
        "--step", "M", null, 0.01, 100, "The side of a cell; chosen for at most 10,000 cells if not given.");

    private readonly Option<double> alertLimit = NumberOption.Create(
        "--alert-limit", "M", null, 0.01, 1000, "The largest horizontal bound of an ok pose; 1.5 if not given.");

    private readonly Option<double> yawAlertLimit = NumberOption.Create(
        "--yaw-alert-limit", "RAD", null, 0.001, 3.2, "The largest heading bound of an ok pose; 0.5 if not given.");

    public Command CreateCommand(string name, string description) =>
        new(name, description) { folder, config, obstacles, load, height, sigma, reach, step, area, alertLimit, yawAlertLimit };

    /// <summary>The plan, and the files that it was read from.</summary>
    public (SitePlan Plan, List<string> Inputs) Plan(ParseResult parsed)
    {
        List<string> mistakes = [], inputs = [];
        var plan = (parsed.GetValue(folder), parsed.GetValue(config)) switch
        {
            ({ } path, null) => FromFolder(path, inputs, mistakes),
            (null, { } path) => FromConfiguration(path, inputs),
            _ =>
                throw new InputException("Name either a folder with anchors.csv and tags.csv, or a configuration with --config."),
        };
        if (parsed.GetValue(obstacles) is { } list)
        {
            inputs.Add(list);
            plan = plan with { Obstacles = ObstacleList.Read(list, plan.Anchors, mistakes) };
        }

        var options = plan.Options with
        {
            Height = Given(parsed, height) ?? plan.Options.Height,
            Sigma = Given(parsed, sigma) ?? plan.Options.Sigma,
            AlertLimit = Given(parsed, alertLimit) ?? plan.Options.AlertLimit,
            YawAlertLimit = Given(parsed, yawAlertLimit) ?? plan.Options.YawAlertLimit,
        };
        plan = plan with { Options = options, Reach = parsed.GetValue(reach), Load = Load(parsed.GetValue(load), mistakes) };
        return mistakes.Count > 0 ? throw new InputException(mistakes) : (plan, inputs);
    }

    public FloorGrid Grid(ParseResult parsed, SitePlan plan) =>
        parsed.GetValue(area) is not { } text ? FloorGrid.Over(plan, Given(parsed, step))
        : Numbers(text, 1e8) is [var west, var east, var south, var north] && west < east && south < north
            ? FloorGrid.Over(west, south, east, north, Given(parsed, step))
            : throw new InputException($"--area is {UserText.Quote(text)}. Give xmin,xmax,ymin,ymax in metres, like 0,47.5,0,35.");

    private static SitePlan FromFolder(string path, List<string> inputs, List<string> mistakes)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException(
                $"{path}: no such folder. Name the folder that holds anchors.csv and tags.csv, or use --config.");
        }

        inputs.AddRange(Recording.Files(path));
        return new(
            PointList.Read(Recording.Find(path, Recording.AnchorsName), PointKind.Anchor, mistakes),
            PointList.Read(Recording.Find(path, Recording.TagsName), PointKind.Tag, mistakes),
            new());
    }

    private static SitePlan FromConfiguration(string path, List<string> inputs)
    {
        var configuration = ConfigurationReader.Load(path);
        inputs.AddRange([path, configuration.AnchorsPath ?? path]);
        return new(configuration.Anchors, configuration.TagPoints, configuration.Localizer);
    }

    private static Box? Load(string? text, List<string> mistakes)
    {
        if (text is null)
        {
            return null;
        }

        Box box = Numbers(text, 100) switch
        {
            [var length, var width, var tall] => new(new(-length / 2, -width / 2, 0), new(length / 2, width / 2, tall)),
            [var rear, var front, var right, var left, var bottom, var top] =>
                new(new(rear, right, bottom), new(front, left, top)),
            _ => default,
        };
        if (box.Max - box.Min is not { X: > 0, Y: > 0, Z: > 0 })
        {
            mistakes.Add($"--load is {UserText.Quote(text)}. Give length, width and height in metres, like 3.6,1.6,2.8, "
                + "or xmin,xmax,ymin,ymax,zmin,zmax.");
        }

        return box;
    }

    /// <summary>Empty unless every part is a number within the limit.</summary>
    private static double[] Numbers(string text, double limit)
    {
        var numbers = Array.ConvertAll(
            text.Split(text.Contains('x', StringComparison.Ordinal) ? 'x' : ','),
            part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
        return numbers.All(number => Math.Abs(number) <= limit) ? numbers : [];
    }

    private static double? Given(ParseResult parsed, Option<double> option) =>
        parsed.GetResult(option) is null ? null : parsed.GetValue(option);
}
