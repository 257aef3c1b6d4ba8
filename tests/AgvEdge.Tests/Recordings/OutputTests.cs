using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Localization;

namespace AgvEdge.Tests.Recordings;

public sealed class OutputTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PosesKeepTheirDecimalsAndLeaveTheUnknownEmpty()
    {
        using var text = new StringWriter();
        var poses = new PoseCsvWriter(text);
        poses.Write(new() { Time = 0.5, State = PoseState.Lost, Reason = PoseReason.TooFewRanges, Rejected = 2 });
        poses.Write(new()
        {
            Time = 1,
            State = PoseState.Ok,
            Pose = new(new(500000.25, 5400000.125, 0.3), -1e-9, 0, Math.PI),
            Velocity = new(1, 0, -0.5),
            Bound = 0.25,
            YawBound = double.PositiveInfinity,
            Ranges = 12,
        });
        Assert.Equal(
            "time,state,x,y,z,roll,pitch,yaw,bound,ranges,rejected,reason,yawBound,vx,vy,omega\n"
            + "0.500000,lost,,,,,,,,0,2,too-few-ranges,,,,\n"
            + "1.000000,ok,500000.250000,5400000.125000,0.300000,0.000000,0.000000,3.141592,0.250000,12,0,,,"
            + "1.000000,0.000000,-0.500000\n",
            text.ToString());
    }

    [Fact]
    public void AFailureLeavesTheEarlierFileAndNothingElse()
    {
        var path = folder.Write("poses.csv", "earlier");
        Assert.Throws<IOException>(() => OutputFile.Write(path, [], output =>
        {
            output.Write(new string('x', 200_000));
            throw new IOException();
        }));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [SkippableFact]
    public void WritesThroughALink()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        File.CreateSymbolicLink(folder["link.csv"], folder.Write("poses.csv", "an earlier result"));
        OutputFile.Write(folder["link.csv"], [], output => output.Write("new"));
        Assert.Equal("new", File.ReadAllText(folder["poses.csv"]));
    }

    [Theory]
    [InlineData("ranges.csv", "part of the input")]
    [InlineData("absent/poses.csv", "folder does not exist")]
    [InlineData(".", "not the name of a file")]
    public void RefusesAWrongPlace(string name, string cause)
    {
        var input = folder.Write("ranges.csv", "kept");
        var failure = Assert.Throws<InputException>(() => OutputFile.Write(folder[name], [input], output => output.Write("new")));
        Assert.Contains(cause, failure.Message);
        Assert.Equal("kept", File.ReadAllText(input));
    }
}
