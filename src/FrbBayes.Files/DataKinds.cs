using FrbBayes.Files.Data;
using FrbBayes.Files.Output;
using FrbBayes.Files.Repeaters;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files;

/// <summary>How one kind of data is found, read and written. Models that take the same data share it.</summary>
internal interface IDataKind
{
    bool Holds(Observations data);

    /// <summary>Whether a name or a folder says by itself that it is of this kind.</summary>
    bool Claims(string data);

    /// <summary>Whether a table that could not be read as the usual kind has this one's columns.</summary>
    bool Recognises(string data, ReadOptions options);

    Observations Read(string data, ReadOptions options);

    Observations ReadPlanned(SourceFile table, FluxUnit unit, double widthMs);

    void Write(OutputFolder output, Observations data);
}

internal static class DataKinds
{
    // The first is the usual kind, which takes whatever no other claims.
    private static readonly IDataKind[] All = [new Surveys(), new Sessions()];

    public static IDataKind Of(Observations data) =>
        Array.Find(All, kind => kind.Holds(data))
        ?? throw new NotSupportedException($"{data.GetType().Name} has no reader and writer. Add them to {nameof(DataKinds)}.");

    public static Observations Read(string data, ReadOptions options)
    {
        if (Array.Find(All, kind => kind.Claims(data)) is { } claimed)
            return claimed.Read(data, options);
        try
        {
            return All[0].Read(data, options);
        }
        catch (InputException) when (Array.Find(All, kind => kind.Recognises(data, options)) is { } other)
        {
            return other.Read(data, options);
        }
    }

    private sealed class Surveys : IDataKind
    {
        public bool Holds(Observations data) => data is Dataset;

        public bool Claims(string data) => false;

        public bool Recognises(string data, ReadOptions options) => false;

        public Observations Read(string data, ReadOptions options) => DatasetReader.Read(data, options);

        public Observations ReadPlanned(SourceFile table, FluxUnit unit, double widthMs) =>
            DatasetReader.ReadPlanned(table, unit, widthMs);

        public void Write(OutputFolder output, Observations data) => new DatasetWriter(output).Write((Dataset)data);
    }

    private sealed class Sessions : IDataKind
    {
        public bool Holds(Observations data) => data is RepeatingSource;

        public bool Claims(string data) => SourceReader.AreSessions(data);

        public bool Recognises(string data, ReadOptions options) => SourceReader.LooksLikeSessions(data, options);

        public Observations Read(string data, ReadOptions options) => SourceReader.Read(data, options);

        public Observations ReadPlanned(SourceFile table, FluxUnit unit, double widthMs) =>
            SourceReader.ReadPlanned(table, unit, widthMs);

        public void Write(OutputFolder output, Observations data) => SourceWriter.Write(output, (RepeatingSource)data);
    }
}
