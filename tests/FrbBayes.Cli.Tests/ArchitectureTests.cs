using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using NetArchTest.Rules;

namespace FrbBayes.Cli.Tests;

/// <summary>
/// Dependencies point one way. Public types keep their namespaces, so a type is placed by the folder of its source.
/// </summary>
public partial class ArchitectureTests
{
    // Each folder may use only those before it. The dot is the project's own folder.
    public static TheoryData<string, string> Layers { get; } =
        new()
        {
            { "FrbBayes.Inference", ". Priors Diagnostics Optimisation Search Quadrature Samplers Evidence Fitting" },
            {
                "FrbBayes",
                "Messages Modelling/Terms Modelling/FluxLaws Modelling/CountLaws Modelling Results Modelling/Statistics "
                    + "Surveys/Beams Surveys Sky/Terms Sky/FluxLaws Sky/RateFactors Sky/Likelihoods Sky/Simulation Sky/Findings "
                    + "Sky Repeaters/Sessions Repeaters/Likelihoods Repeaters/Waits Repeaters/Cycles Repeaters/Findings "
                    + "Repeaters Population/Physics Population/Integrals Population/Likelihoods Population/Forecasts "
                    + "Population/Findings Population "
                    + "Analyses/Common Analyses/Fit Analyses/Compare Analyses/Check Analyses/Plan Analyses/Simulate "
                    + "Analyses/Calibrate Analyses/Evaluate ."
            },
            { "FrbBayes.Files", "Notation Sources Arrays Formats Tables Output Priors Data Repeaters Results Importers ." },
            {
                "FrbBayes.Reporting",
                "Notation Charts Drawing Densities Pages Methods Formats Figures Surveys Sky Repeaters Population ."
            },
            { "FrbBayes.Cli", "Output Options Commands ." },
        };

    [Theory]
    [MemberData(nameof(Layers))]
    public void Each_folder_uses_only_those_beneath_it(string project, string layers)
    {
        string[] order = layers.Split(' ');
        ILookup<string, string> types = TypesByFolder(project);
        Assert.Equal(order.Order(), types.Select(folder => folder.Key).Order());
        Assert.Empty(
            order
                .SkipLast(1)
                .SelectMany((folder, i) => Uses(project, types[folder], order[(i + 1)..].SelectMany(above => types[above])))
        );
    }

    [Theory]
    [InlineData("Analyses", "Sky")]
    [InlineData("Analyses", "Repeaters")]
    [InlineData("Analyses", "Population")]
    [InlineData("Repeaters", "Sky")]
    [InlineData("Population", "Repeaters")]
    public void Analyses_and_models_meet_only_at_the_seam(string user, string used) =>
        Assert.Empty(Uses("FrbBayes", TypesUnder(user), TypesUnder(used)));

    [Fact]
    public void Pages_need_no_plotting_library_so_a_plain_fit_loads_none()
    {
        const string Project = "FrbBayes.Reporting";
        ILookup<string, string> types = TypesByFolder(Project);
        string[] plotting = ["ScottPlot", "SkiaSharp", .. types["Charts"], .. types["Drawing"]];
        Assert.Empty(Uses(Project, [.. types["Notation"], .. types["Pages"]], plotting));
        Assert.NotEmpty(Uses(Project, types["Drawing"], ["ScottPlot"]));
    }

    [Fact]
    public void The_search_finds_a_dependency_that_is_there_even_inside_a_lambda() =>
        Assert.Contains(
            "FrbBayes.Analysis",
            Uses("FrbBayes", ["FrbBayes.Analysis"], ["FrbBayes.Analyses.Check.CheckAnalysis"]).Single()
        );

    [Theory]
    [InlineData("FrbBayes.Inference", "")]
    [InlineData("FrbBayes", "FrbBayes.Files FrbBayes.Reporting")]
    [InlineData("FrbBayes.Files", "")]
    [InlineData("FrbBayes.Reporting", "")]
    public void Internals_are_shown_to_these_projects_and_otherwise_only_to_tests(string project, string friends)
    {
        IEnumerable<string> shown = Assembly
            .Load(project)
            .GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(a => a.AssemblyName);
        Assert.Equal(friends, string.Join(' ', shown.Where(name => !TestProject().IsMatch(name))));
    }

    private static IEnumerable<string> TypesUnder(string folder) =>
        TypesByFolder("FrbBayes").Where(types => types.Key.Split('/')[0] == folder).SelectMany(types => types);

    private static IEnumerable<string> Uses(string project, IEnumerable<string> users, IEnumerable<string> used)
    {
        PredicateList Among(IEnumerable<string> names) =>
            Types.InAssembly(Assembly.Load(project)).That().HaveDependencyOnAny([.. names]);
        HashSet<string> own = [.. users];
        string[] targets = [.. used];
        IEnumerable<string> Outermost(IEnumerable<Type> types) =>
            types.Select(type => type.FullName!.Split('+', '`')[0]).Distinct();
        return from user in Outermost(Among(targets).GetTypes()).Where(own.Contains)
               let culprits = targets.Where(target => Outermost(Among([target]).GetTypes()).Contains(user))
               select $"{user} uses {string.Join(", ", culprits)}";
    }

    private static ILookup<string, string> TypesByFolder(string project)
    {
        string root = Path.Combine(Repository.Root, "src", project);
        var types =
            from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let folder = Path.GetRelativePath(root, Path.GetDirectoryName(path)!).Replace('\\', '/')
            where folder.Split('/')[0] is not ("bin" or "obj")
            let source = File.ReadAllText(path)
            from declaration in Declaration().Matches(source)
            select (Folder: folder, Name: $"{Namespace().Match(source).Groups[1]}.{declaration.Groups[1]}");
        return types.ToLookup(type => type.Folder, type => type.Name);
    }

    [GeneratedRegex(
        @"^(?:public|internal) (?:\w+ )*?(?:record struct|class|record|struct|interface|enum|delegate \w+) (\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^namespace (.+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"\.(Tests|Benchmarks)$")]
    private static partial Regex TestProject();
}
