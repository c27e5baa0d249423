using System.Globalization;

namespace FrbBayes.Files.Tests;

/// <summary>A data set reads back the same, however it was saved.</summary>
public sealed class RoundTripTests : IDisposable
{
    private static readonly (string, double)[] Fluxes = [("Jy", 1), ("mJy", 1e-3), ("µJy", 1e-6)],
        Angles = [("arcmin", 1), ("arcsec", 1.0 / 60), ("deg", 60)];
    private readonly Scratch scratch = new();

    public static IEnumerable<object[]> Forms =>
        from container in Enum.GetNames<Container>()
        from encoding in TableForm.Encodings
        select new object[] { container, encoding };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void The_papers_tables_give_its_rate_in_every_form(string container, string encoding) => Seeded.ForAll(6, random =>
        {
            Dataset read = Resave(
                DataFiles.Read(DataFiles.Lawrence2017),
                TableForm.Any(random) with
                {
                    Container = Enum.Parse<Container>(container),
                    Encoding = encoding,
                },
                random
            );
            FitResult fit = Analysis.Fit(
                read,
                PriorFiles.Read(),
                new AnalysisSettings { Sampler = PosteriorMethod.None, BootstrapDraws = 0 }
            );
            Assert.Equal(586.88, fit.Mle.Parameters["a"].Estimate!.Value, 0.005);
        });

    [Fact]
    public void Any_data_set_in_any_form_under_any_locale() => Seeded.ForAll(1500, random =>
        {
            var german = (CultureInfo)CultureInfo.InvariantCulture.Clone();
            german.NumberFormat.NumberDecimalSeparator = ",";
            german.NumberFormat.NumberGroupSeparator = ".";
            CultureInfo.CurrentCulture = random.Pick(CultureInfo.InvariantCulture, german);
            var data = new Dataset(
                Enumerable
                    .Range(0, 1 + random.Next(6))
                    .Select(i => new Survey(
                        $"{random.Pick("Denéva ", "P", "Keane, E. ", "Law; ")}{i}",
                        random.Next(4) > 0 ? random.Between(1, 1e5) : null,
                        random.Between(0.01, 60),
                        Beam.Gaussian(random.Between(1, 200))
                    )
                    {
                        FrequencyMhz = random.Flip() ? random.Between(100, 9000) : null,
                        Bursts =
                        [
                            .. Enumerable
                                .Range(0, i == 0 ? 2 : random.Next(4))
                                .Select(_ => new Burst(random.Between(0.1, 90))
                                {
                                    LatitudeDeg = random.Flip() ? random.Between(-90, 90) : null,
                                }),
                        ],
                    })
            );
            AssertSame(data, Resave(data, TableForm.Any(random), random));
        });

    [Theory]
    [InlineData("beams")]
    [InlineData("incomplete")]
    [InlineData("interferometers")]
    [InlineData("sky-and-spectrum")]
    [InlineData("overdispersed")]
    public void A_written_folder_has_the_same_likelihood(string name)
    {
        Dataset data = DataFiles.Read(Repository.Case(name)).WithFluxError(0.1);
        DataFiles.Write(data, scratch["copy"]);
        Dataset copy = DataFiles.Read(scratch["copy"]);
        AssertSame(data, copy);
        double LogLikelihood(Dataset set) =>
            Analysis
                .Fit(
                    set,
                    PriorFiles.Read("a = 500", "b = 1.3", "scatter = 0.4"),
                    new AnalysisSettings { Sampler = PosteriorMethod.None }
                )
                .Mle.LogLikelihood;
        Assert.Equal(LogLikelihood(data), LogLikelihood(copy), 1e-8);
        Assert.Contains("would be lost", Assert.Throws<InputException>(() => DataFiles.Write(data, scratch["copy"])).Message);
    }

    [Fact]
    public void Names_stay_text_in_a_spreadsheet_and_read_back_whole()
    {
        string[] names = ["=1+1", "@cmd", "-5", "'=quoted", "#1", "NA", "a \"b\", c"];
        DataFiles.Write(
            new Dataset(names.Select(name => new Survey(name, 9999, 1, Beam.TopHat(1)) { Bursts = [new Burst(2)] })),
            scratch["names"]
        );
        Assert.All(File.ReadLines(scratch["names/bursts.csv"]), line => Assert.DoesNotMatch("^\"?[=@+-]", line));
        Assert.Equal(
            names,
            DataFiles.Read(scratch["names"]).Surveys.Where(survey => survey.BurstCount == 1).Select(survey => survey.Name)
        );
    }

    private static void AssertSame(Dataset expected, Dataset actual)
    {
        static IEnumerable<double> Numbers(Dataset data) =>
            data.Surveys.SelectMany(survey =>
                (double[])
                    [
                        survey.TimeHours ?? -1,
                        survey.Threshold,
                        survey.Beam.EffectiveAreaDeg2(1.5),
                        survey.FrequencyMhz ?? -1,
                        survey.BurstCount,
                        .. survey.Bursts.SelectMany(burst => (double[])[burst.Flux, burst.LatitudeDeg ?? -100]),
                    ]
            );
        Assert.Equal(expected.Surveys.Select(survey => survey.Name), actual.Surveys.Select(survey => survey.Name));
        Assert.Equal(Numbers(expected), Numbers(actual), (x, y) => Math.Abs(x - y) <= 1e-8 * Math.Abs(x));
    }

    private Dataset Resave(Dataset data, TableForm form, RandomStream random)
    {
        object?[] Surveys(Func<Survey, object?> cell) => [.. data.Surveys.Select(cell)];
        object?[] Bursts(Func<Survey, Burst, object?> cell) => [.. data.Surveys.SelectMany(survey => survey.Bursts, cell)];
        Field[] surveys =
        [
            new(["survey", "Survey Ref.", "SURVEY"], [], Surveys(survey => survey.Name)),
            new(
                ["time", "Exposure", "T_obs"],
                [("h", 1), ("s", 1.0 / 3600), ("min", 1.0 / 60), ("d", 24), ("yr", 8766)],
                Surveys(survey => (object?)survey.TimeHours ?? "unknown")
            ),
            new(["sensitivity", "Threshold"], Fluxes, Surveys(survey => survey.Threshold)),
            new(["FWHM", "beam width"], Angles, Surveys(survey => ((RadialBeam)survey.Beam).FwhmArcmin)),
            new(["freq", "Frequency"], [("MHz", 1), ("GHz", 1e3)], Surveys(survey => survey.FrequencyMhz)),
        ];
        Field[] bursts =
        [
            new(["survey", "Survey"], [], Bursts((survey, _) => random.Flip() ? survey.Name : survey.Name.ToUpperInvariant())),
            new(["flux", "Peak flux"], Fluxes, Bursts((_, burst) => burst.Flux)),
            new(["lat", "Gb"], [("deg", 1)], Bursts((_, burst) => burst.LatitudeDeg)),
        ];
        byte[] first = form.Write(surveys, random);
        byte[] second = form.Write(bursts, random);
        try
        {
            return DataFiles.Read(scratch.Write("surveys.txt", first), scratch.Write("bursts.txt", second));
        }
        catch (InputException refusal)
        {
            throw new InvalidOperationException(
                $"{form}\n{File.ReadAllText(scratch["surveys.txt"])}\n{File.ReadAllText(scratch["bursts.txt"])}",
                refusal
            );
        }
    }
}
