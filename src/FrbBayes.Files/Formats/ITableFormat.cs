using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>A kind of file that holds tables. To add one, write a class and list it in <see cref="TableFormats"/>.</summary>
internal interface ITableFormat
{
    /// <summary>Whether one file can hold the surveys and the bursts, each under its name.</summary>
    bool HasNamedTables { get; }

    /// <summary>
    /// Decides by the contents. Every file meets this test, so it must be quick, and must not touch the format's library.
    /// </summary>
    bool Holds(TableSource source);

    /// <summary>Every table in the file. A damaged file throws an <see cref="InputException"/> that names the format.</summary>
    IEnumerable<RawTable> Read(TableSource source);
}

internal enum CellKind
{
    Unknown,
    Text,
    Number,
}

/// <summary>What a format may ask about the table that is sought, to find it among titles, remarks and other tables.</summary>
internal interface IWantedTable
{
    /// <summary>What the table is called, in messages and as a sheet of a workbook.</summary>
    string Name { get; }

    /// <summary>A few of its standard headers.</summary>
    IEnumerable<string> Examples { get; }

    /// <summary>How many of a row's cells read as headers.</summary>
    int Score(IEnumerable<string> cells);

    /// <summary>What a cell under this header holds. A list of numbers counts as text.</summary>
    CellKind KindOf(string header);

    /// <summary>Whether this header is that of a column with a meaning.</summary>
    bool Reads(string header) => KindOf(header) != CellKind.Unknown;
}

/// <summary>A file in which a table is sought.</summary>
internal sealed record TableSource(SourceFile File, IWantedTable Wanted, Reading Reading)
{
    /// <summary>Its first few thousand characters, even if it is not text.</summary>
    public string Start => field ??= TextDecoder.Start(File);

    /// <summary>All of it. Asking refuses a file that is not text.</summary>
    public string Text => field ??= TextDecoder.Decode(File, Reading);
}
