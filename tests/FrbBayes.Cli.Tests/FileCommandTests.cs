using System.Diagnostics;
using System.IO.Compression;
using System.Text;

namespace FrbBayes.Cli.Tests;

/// <summary>What the command does with files that could exhaust it, and with the folders that it writes.</summary>
public sealed class FileCommandTests : IDisposable
{
    private const string Cell = "<t:table-cell o:value-type='float' o:value='1' t:number-columns-repeated='900'/>";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_gzip_file_past_the_limit_is_refused_without_being_held()
    {
        using (var gzip = new GZipStream(File.Create(scratch["table"]), CompressionLevel.Fastest))
            WriteMebibytes(gzip, 300);
        Assert.Contains("unpacks to more than the limit", RefusalInLittleMemory());
    }

    [Theory]
    [InlineData("xl/workbook.xml")]
    [InlineData("META-INF/manifest.xml")]
    public void A_workbook_past_the_limit_is_refused_without_being_held(string part)
    {
        Zip(part, entry => WriteMebibytes(entry, 1025));
        Assert.Contains("unpacks to more than the limit", RefusalInLittleMemory());
    }

    [Fact]
    public void Repeated_rows_count_before_they_are_made()
    {
        string content =
            "<t:x xmlns:t='urn:oasis:names:tc:opendocument:xmlns:table:1.0' "
            + $"xmlns:o='urn:oasis:names:tc:opendocument:xmlns:office:1.0'><t:table><t:table-row "
            + $"t:number-rows-repeated='1000000'>{Cell}</t:table-row></t:table></t:x>";
        Zip("META-INF/manifest.xml", _ => { });
        Zip("content.xml", entry => entry.Write(Encoding.UTF8.GetBytes(content)));
        Assert.Contains("a table may have", RefusalInLittleMemory());
    }

    [Theory]
    [InlineData("", "VOTable is damaged", "&e9;")]
    [InlineData("", "VOTable is damaged", "&outside;")]
    [InlineData("content.xml", "(ods) workbook is damaged", "&outside;")]
    [InlineData("xl/workbook.xml", "xlsx workbook", "&e9;")]
    [InlineData("xl/workbook.xml", "xlsx workbook", "&outside;")]
    public void No_entity_is_expanded_or_fetched(string part, string words, string entity)
    {
        var outside = new Uri(scratch.Write("outside.txt", "private-text"));
        string nested = string.Concat(
            Enumerable.Range(1, 9).Select(i => $"<!ENTITY e{i} '{string.Concat(Enumerable.Repeat($"&e{i - 1};", 10))}'>")
        );
        byte[] xml = Encoding.UTF8.GetBytes(
            $"<!DOCTYPE VOTABLE [<!ENTITY outside SYSTEM '{outside}'><!ENTITY e0 'text'>{nested}]><VOTABLE><TABLE><FIELD "
                + $"name='time_hr'/><TR><TD>{entity}</TD></TR></TABLE></VOTABLE>"
        );
        if (part.Length == 0)
            scratch.Write("table", xml);
        else
            Zip(part, entry => entry.Write(xml));
        if (part == "content.xml")
            Zip("META-INF/manifest.xml", _ => { });

        string message = RefusalInLittleMemory();
        Assert.Contains(words, message);
        Assert.Contains("undeclared entity", message);
        Assert.DoesNotContain("private-text", message);
    }

    [Fact]
    public void An_empty_manifest_is_claimed_afresh_and_replicates_of_unknown_origin_are_not_used()
    {
        string[] Calibrate(string folder, string seed) =>
            ["calibrate", "lawrence2017", "--replicates", "20", "--seed", seed, "--out", folder];
        string expected = Tool.RunIn(scratch.Root, Calibrate("fresh", "1")).Succeeded().Output;
        Tool.RunIn(scratch.Root, Calibrate("run", "2")).Succeeded();
        scratch.Write("run/run.json", "");
        Assert.Equal(expected, Tool.RunIn(scratch.Root, Calibrate("run", "1")).Succeeded().Output);
        Assert.Equal(File.ReadAllText(scratch["fresh/run.json"]), File.ReadAllText(scratch["run/run.json"]));
        Assert.Single(Directory.GetFiles(scratch["run/unclaimed"]));
    }

    [Fact]
    public void A_saved_run_is_not_resumed_under_another_map()
    {
        scratch.Write("mine.csv", "survey,spent,sensitivity_jy,fwhm_arcmin,flux_jy\nA,9000,0.3,14,0.5; 2");
        Tool Calibrate(string map) =>
            Tool.RunIn(scratch.Root, "calibrate", "mine.csv", "--replicates", "20", "--map", map, "--out", "run");
        Calibrate("spent=time_hr").Succeeded();
        Assert.Contains("differs in the data", Calibrate("spent=time_d").Errors);
    }

    // cmdstanpy refuses a warm-up of 0.
    [Fact]
    public void Independent_draws_declare_a_warm_up_in_stans_layout()
    {
        Tool.RunIn(scratch.Root, "fit", "lawrence2017", "--sampler", "exact", "--out", "out").Succeeded();
        Assert.Contains("num_warmup = 1\n", File.ReadAllText(scratch["out/stan/chain-1.csv"]));
    }

    private static void WriteMebibytes(Stream stream, int count)
    {
        byte[] block = Encoding.ASCII.GetBytes(new string(' ', 1 << 20));
        for (int i = 0; i < count; i++)
            stream.Write(block);
    }

    private void Zip(string part, Action<Stream> write)
    {
        using ZipArchive archive = ZipFile.Open(
            scratch["table"],
            File.Exists(scratch["table"]) ? ZipArchiveMode.Update : ZipArchiveMode.Create
        );
        using Stream entry = archive.CreateEntry(part, CompressionLevel.Optimal).Open();
        write(entry);
    }

    // Running out of its 128 MiB would end the command with code 1.
    private string RefusalInLittleMemory()
    {
        var start = new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, "fit", scratch["table"]])
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = "0x8000000" },
        };
        using Process process = Process.Start(start)!;
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 2, errors);
        return string.Join(' ', errors.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }
}
