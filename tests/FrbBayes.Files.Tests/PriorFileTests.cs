using System.Text;

namespace FrbBayes.Files.Tests;

public class PriorFileTests
{
    [Theory]
    [InlineData("b = 1.5", "1.5")]
    [InlineData("B=−2**2 + 3*(1 + 10**-0) # a note", "2")]
    [InlineData(
        "b = bilby.core.prior.Uniform(maximum=np.pi/np.pi, minimum=0, name='b', latex_label=r'$\\beta # )$', unit=None, "
            + "boundary=None)",
        "Uniform(0, 1)"
    )]
    [InlineData(
        "b = truncatedgaussian(1.5, .2,\n    0.1,  # the lower bound\n    np.inf, \"b\",\n)",
        "TruncatedNormal(1.5, 0.2, 0.1, np.inf)"
    )]
    [InlineData("b = LogGaussian(mu=np.log(np.e), sigma=1_0e-1)", "LogNormal(1, 1)")]
    [InlineData("b = Lorentzian(1, 2)", "Cauchy(1, 2)")]
    [InlineData("b = StudentT(3)", "StudentT(3, 0, 1)")]
    [InlineData("b = Beta(2, 3, maximum=5)", "Beta(2, 3, 0, 5)")]
    [InlineData("a = 1; b = DeltaFunction(peak=2)", "2")]
    public void Reads_bilbys_syntax_and_its_own_description(string text, string expected)
    {
        Assert.Equal(expected, $"{PriorFiles.Read(text).ByName["b"]}");
        Assert.Equal(expected, $"{PriorFiles.Read("b = " + expected).ByName["b"]}");
    }

    [Theory]
    [InlineData("scater = 1", "Did you mean 'scatter'")]
    [InlineData("b = Unifrom(0, 1)", "Did you mean 'Uniform'")]
    [InlineData("b = Normal(mu=1, sigam=1)", "Did you mean 'sigma'")]
    [InlineData("b = Normal(1)", "lacks its sigma")]
    [InlineData("b = Normal(1, mu=1)", "twice")]
    [InlineData("b = Uniform(0,1, 5)", "decimals with a point")]
    [InlineData("b = 1,5", "column 6")]
    [InlineData("b = Uniform(5, 1)", "minimum must be less")]
    [InlineData("b = Uniform(0, 1", "closing bracket")]
    [InlineData("b = 1; b = 2", "already has a prior")]
    [InlineData("b = __import__('os')", "no prior class")]
    [InlineData("b = ((((((((((((((((((((((((((((((((((1))))))))))))))))))))))))))))))))))", "nested deeper")]
    [InlineData("euclidian", "Did you mean 'euclidean'")]
    public void Refuses_with_a_cure(string text, string cure) =>
        Assert.Contains(cure, Assert.Throws<InputException>(() => PriorFiles.Read(text)).Message);

    [Fact]
    public void A_file_may_come_from_windows_and_lists_all_its_problems_by_line()
    {
        using var scratch = new Scratch();
        string good = scratch.Write("good.prior", Encoding.Unicode.GetBytes("\uFEFF# µ\r\n\r\n  b = Normal( 1 , 2 )  \r\n"));
        Assert.Equal(
            ["LogUniform(0.001, 1e9)", "Normal(1, 2)"],
            PriorFiles.Read("euclidean", good).ByName.Values.Select(prior => $"{prior}")
        );
        IReadOnlyList<string> problems = Assert
            .Throws<InputException>(() => PriorFiles.Read(scratch.Write("bad.prior", "c = 1\nb = 2\na = Nope(1)")))
            .Problems;
        Assert.Collection(problems, first => Assert.Contains("line 1", first), second => Assert.Contains("line 3", second));
    }

    [Fact]
    public void Every_prior_in_the_repository_is_bundled_and_readable()
    {
        Assert.Equal(
            Directory.GetFiles(Path.Combine(Repository.Root, "priors")).Select(Path.GetFileNameWithoutExtension).Order(),
            PriorFiles.BundledNames.Order()
        );
        IEnumerable<string> written = Directory
            .GetFiles(Path.Combine(Repository.Root, "priors"))
            .SelectMany(File.ReadLines)
            .Where(line => line.Contains('=') && !line.StartsWith('#'))
            .Select(line => line.Split('=')[0].Trim());

        // A source's rate is the sky's a under another name.
        Assert.Equal(written.Except(["rate"]).Order(), PriorFiles.Read(PriorFiles.BundledNames).ByName.Keys.Order());
    }

    [Fact]
    public void An_alternative_splits_only_at_commas_between_priors() =>
        Assert.Equal(["flat", "b = Uniform(1, 2)", "a = 1,5"], PriorFiles.Split("flat,b = Uniform(1, 2),a = 1,5"));
}
