using AgvEdge.Localization;

namespace AgvEdge.Tests.Packaging;

public sealed class LibraryExampleTests
{
    // A project of its own, because this one sees the library's internals and a user's does not.
    [Fact]
    public async Task TheReadmesExampleCompilesAndPrintsWhatItShows()
    {
        var readme = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "src", "AgvEdge.Localization", "README.md"));
        using var folder = new TempFolder();
        folder.Write("Program.cs", Block(readme, "csharp"));
        var project = folder.Write("Example.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <InvariantGlobalization>true</InvariantGlobalization>
                <UseAppHost>false</UseAppHost>
                <RunAnalyzers>false</RunAnalyzers>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{typeof(Localizer).Assembly.Location}" />
              </ItemGroup>
            </Project>
            """);

        await Tool.RunAsync(new("dotnet", ["build", project, "--disable-build-servers", "-o", folder["out"]]));
        var printed = await Tool.RunAsync(new("dotnet", [Path.Combine(folder["out"], "Example.dll")]));

        Assert.Equal(Block(readme, "text").Trim(), printed.Trim());
    }

    private static string Block(string markdown, string language) => markdown.Split($"```{language}")[1].Split("```")[0];
}
