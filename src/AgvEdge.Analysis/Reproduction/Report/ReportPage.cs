using System.Net;
using System.Text;
using static System.FormattableString;

namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>The files of a reproduction: the data, the figures, and one page that needs none of the others.</summary>
internal static class ReportPage
{
    public const string FileName = "index.html";

    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; max-width: 61rem; margin: 2rem auto; padding: 0 1rem; color: #111; background: #fff }
        h2 { margin-top: 2.5rem } p, li { max-width: 48rem } img { max-width: 100%; height: auto; vertical-align: top }
        .table { overflow-x: auto; margin: 1rem 0 } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid #ddd } th { vertical-align: bottom; border-color: #111 }
        tr > :first-child { text-align: left }
        """;

    public static IEnumerable<(string Name, string Text)> Files(Experiments results)
    {
        List<(string, string)> files = [.. DataTables.Of(results).Select(each => (each.File, each.Table.ToCsv()))];

        // As images and not inline, where the figures' clip paths would share their names.
        string Show(IEnumerable<Chart> charts) => string.Concat(charts.Select(chart =>
        {
            var svg = chart.ToSvg();
            files.Add(($"{chart.Name}.svg", svg));
            return $"<img alt=\"{WebUtility.HtmlEncode(chart.Title)}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">";
        }));

        var page = Compose(results, Show);
        return [.. files, (FileName, page)];
    }

    private static string Compose(Experiments results, Func<IEnumerable<Chart>, string> show)
    {
        var (quiet, noisy) = (results.Drives[0], results.Drives[1]);
        return Invariant($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>The ERBL-EDMC paper, reproduced</title>
            <style>{Style}</style>
            <h1>The ERBL-EDMC paper, reproduced</h1>
            <p>The experiments of X. An, X. Cui, S. Zhao, G. Liu and M. Lu, <cite>Efficient Rigid Body Localization based on Euclidean
            Distance Matrix Completion for AGV Positioning under Harsh Environment</cite>, run by
            <code>agv-edge reproduce --runs {results.Runs} --seed {results.Seed}</code>. All ranges are simulated, with Gaussian noise,
            and every method is given the same ones. DAC locates each tag alone and fits the vehicle to them. SDR solves a semidefinite
            relaxation. ERBL-EDMC is the paper's method, as <code>solve --plain</code> runs it.</p>

            <h2>Error against noise, with no range missing</h2>
            <p><b>The paper</b> gives curves and no numbers: ERBL-EDMC and SDR are alike, close to the Cramér-Rao bound, and better than DAC.</p>
            {show(PaperScene.Both.SelectMany(scene => Figures.Rmse(results, scene)))}
            {Comparisons.Rmse(results).ToHtml()}
            <p>Rotation is the error of yaw in radians in 2D, and the Frobenius norm of the rotation matrix's error in 3D. An RMSE of
            {results.Runs} runs has a standard error of up to {100 / Math.Sqrt(2.0 * results.Runs):F0} %, so it can fall just below the bound. Every σ scales the same draws of noise.</p>

            <h2>Run time at σ = 0.1 m</h2>
            {Comparisons.RunTimes(results).ToHtml()}
            <p><b>Why we differ.</b> The paper timed Matlab, with CVX and SeDuMi for SDR, on a Core i5-4570. Ours is compiled code on the
            machine that wrote this page. Our ERBL-EDMC is tuned and allocates nothing, while the other two use a general matrix library,
            so the order of DAC and ERBL-EDMC says more about the code than the methods. A run that was timed more than once counts with its fastest time.</p>

            <h2>The warehouse: ranges and availability</h2>
            <p><b>The warehouse is a reconstruction.</b> Anchors, tags, vehicle and load are the paper's. It shows its shelves and route only
            in a figure, so ours are a guess, and a slightly harsher one. Compare sizes and order, not single epochs.</p>
            {show([Figures.Ranges(quiet)])}
            {Comparisons.Availability(quiet).ToHtml()}

            <h2>The warehouse: errors of the pose</h2>
            <p>Tracked is not in the paper. It is the daemon's result for a wheeled vehicle on the same ranges, counting every pose that it
            gives, even one that it calls unreliable. A gap is an epoch without a pose; the tables hold the peaks that the figures cut off.</p>
            <h3>σ = 0.1 m</h3>
            {show(Figures.Errors(quiet))}
            {Comparisons.Errors(quiet).ToHtml()}
            <h3>σ = 0.3 m</h3>
            {show(Figures.Errors(noisy))}
            {Comparisons.Errors(noisy).ToHtml()}
            <p><b>Why we differ.</b> Our worst errors depend on the shelves we guessed: the last table shows that the solver is at the least-squares
            optimum. Our SDR leaves missing ranges out and ends with a linearised correction, so it reaches nearly the same pose. The paper's DAC
            gives a wrong pose when only two tags are located; ours fits a proper rotation to them, and gives no pose with fewer.</p>

            <h2>The warehouse: completion, iterations and time</h2>
            {Comparisons.Steps(results).ToHtml()}
            {show(results.Drives.Select(Figures.Completion))}
            <p>The error is that of the distances in the floor plane, over the anchors heard, after {WarehouseRun.CompletionRounds} rounds from either start.
            A shortest path is a missing distance's start and upper bound. </p>
            <p><b>We do not reproduce the paper's advantage over shortest paths.</b> Where the load hides an anchor from a tag, that tag is on the far
            side, so the path through another tag is only a small detour, while the middle of the paper's bounds is too short. We also leave out anchors
            that no tag heard, to which a shortest path is a long detour; the paper counts all 17.</p>
            {show(results.Drives.Select(Figures.Iterations))}
            <p><b>Why we differ.</b> Our step 3 takes damped Newton steps where the paper takes Gauss-Newton's, and stops after a step under a millimetre.
            The count is that of the refinement whose pose was kept.</p>
            {show(results.Drives.Select(Figures.Times))}

            <h2>Beyond the paper: what steps 1 and 2 are worth</h2>
            <p>How often step 3 ends in the global minimum, taken as the best of {GlobalMinimumRate.RandomStarts} random starts, the true pose and the starts
            compared. The centre is that of the anchors heard. Our method tries again from the mirror image and from a half turn when a fit is doubtful,
            so one column gives step 3 alone the same second tries. Where that column is as high as the first, the second tries alone would have done.</p>
            {Comparisons.GlobalMinima(results).ToHtml()}
            </html>

            """);
    }
}
