namespace FrbBayes.Files.Tests;

public sealed class BeamFileTests : IDisposable
{
    private const int Side = 120;

    // A Gaussian of FWHM 10 arcmin on pixels of half an arcminute.
    private static readonly double[] Map =
    [
        .. Enumerable
            .Range(0, Side * Side)
            .Select(i => Math.Pow(2, -(Math.Pow(i / Side - 60, 2) + Math.Pow(i % Side - 60, 2)) / 100)),
    ];
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("<f8")]
    [InlineData(">f8")]
    [InlineData("<f4")]
    [InlineData(">f4")]
    public void An_npy_map_in_either_byte_order_has_the_gaussians_areas(string type) =>
        AssertGaussian(Read(ArrayFiles.Npy(Map, $"{Side}, {Side}", type), "0.5"));

    [Theory]
    [InlineData(-64, "CDELT1=-30", "CDELT2=3.0D1", "CUNIT1='arcsec  '", "CUNIT2='arcsec'")]
    [InlineData(
        -32,
        "CD1_1=0.005",
        "CD1_2=0.00666666667",
        "CD2_1=-0.00666666667",
        "CD2_2=0.005",
        "CTYPE1='RA---ZEA'",
        "CTYPE2='DEC--ZEA'"
    )]
    public void A_fits_map_brings_its_own_pixel_size(int bits, params string[] cards) =>
        AssertGaussian(Read(ArrayFiles.Fits(Map, Side, bits, cards)));

    // A uniform gain over all that a projection shows has the area of the sky, or of half of it.
    [Theory]
    [InlineData("CAR", 3, 1.5, 1)]
    [InlineData("AIT", 2.8, 1.4, 1)]
    [InlineData("ARC", 3, 3, 1)]
    [InlineData("SIN", 1, 1, 0.5)]
    public void A_map_of_everything_has_the_area_of_the_sky(string projection, double width, double height, double skies)
    {
        string[] cards =
        [
            $"CTYPE1='RA---{projection}'",
            $"CTYPE2='DEC--{projection}'",
            "CRPIX1=60.5",
            "CRPIX2=60.5",
            $"CDELT1={width.Exact()}",
            $"CDELT2={height.Exact()}",
            "BUNIT='dB'",
        ];

        // The edge of the sky cuts through about 400 of the 11,000 pixels, and their errors mostly cancel.
        Close.Relative(
            skies * 41252.96,
            Read(ArrayFiles.Fits(new double[Side * Side], Side, -32, cards)).EffectiveAreaDeg2(1),
            0.005
        );
    }

    [Fact]
    public void Scaled_integers_and_blanks_are_honoured()
    {
        Beam beam = Read(ArrayFiles.Fits([100, 0, -50, -7], 2, 16, "BSCALE=0.005", "BZERO=0.5", "BLANK=-7"), "60");
        Assert.Equal(1 + 0.25 + 0.0625, beam.EffectiveAreaDeg2(2), 1e-12);
    }

    [Fact]
    public void A_map_that_cannot_be_used_says_why() =>
        Assert.All(
            new (byte[] File, string Pixel, string Words)[]
            {
                (ArrayFiles.Npy(Map, $"{Side}, {Side}"), "", "pixel_arcmin"),
                (ArrayFiles.Fits(Map, Side, -32, "CDELT1=1", "CDELT2=1"), "", "pixel_arcmin"),
                (ArrayFiles.Npy(Map, $"{Side * Side},"), "1", "two axes"),
                (ArrayFiles.Npy(Map, $"{Side}, {Side + 1}"), "1", "ends before"),
                (ArrayFiles.Npy(Map, "100000, 100000"), "1", "Bin a larger map down"),
                (ArrayFiles.Npy([100, 50, 50, 1], "2, 2"), "1", "not a percentage"),
                (ArrayFiles.Npy([0, -3, -3, -20], "2, 2"), "1", "decibels"),
                (ArrayFiles.Npy(Map, "2, 2", "<c16"), "1", "real numbers"),
                ("radius_arcmin,gain\n1,1\n2,0.5"u8.ToArray(), "", "radius 0"),
            },
            bad => Assert.Contains(bad.Words, Assert.Throws<InputException>(() => Read(bad.File, bad.Pixel)).Message)
        );

    [PublicFilesFact]
    public void Real_maps_have_the_areas_that_numpy_gives()
    {
        Close.Relative(
            1.0228291,
            Read(File.ReadAllBytes(PublicFiles.At("beams/parkes-htru.npy")), "0.9").EffectiveAreaDeg2(1.5),
            1e-6
        );
        Close.Relative(
            10.670341,
            Read(File.ReadAllBytes(PublicFiles.At("beams/wsrt-apertif.npy")), "0.94").EffectiveAreaDeg2(0.3),
            1e-6
        );
    }

    private static void AssertGaussian(Beam beam) =>
        Assert.All((double[])[0.6, 1.5, 5], b =>
            Close.Relative(Beam.Gaussian(10).EffectiveAreaDeg2(b), beam.EffectiveAreaDeg2(b), 1e-6)
        );

    private Beam Read(byte[] file, string pixelArcmin = "")
    {
        scratch.Write("beam.dat", file);
        return DataFiles
            .Read(scratch.Write("surveys.csv", $"survey,time_hr,sensitivity_jy,beam,pixel_arcmin\nA,1,1,beam.dat,{pixelArcmin}"))
            .Surveys[0]
            .Beam;
    }
}
