using System.Text;

namespace FrbBayes.Files.Output;

/// <summary>
/// Swaps one run's files for another's by a list of renames, the old ones all out before any new one comes in. A rename that
/// fails undoes those before it. The list is on disk meanwhile, so that after a kill the next run can undo them.
/// </summary>
internal static class Changeover
{
    private const string PlanName = "plan";

    /// <summary>Both paths are relative to the folder.</summary>
    public readonly record struct Move(string From, string To);

    public static void Run(string folder, string staging, IReadOnlyList<Move> moves)
    {
        // The lock tells another run that this one is alive.
        string planPath = Path.Combine(staging, PlanName);
        using (var plan = new FileStream(planPath, FileMode.CreateNew, FileAccess.Write, FileShare.None))
        {
            plan.Write(Encoding.UTF8.GetBytes(string.Concat(moves.Select(move => $"{move.From}\t{move.To}\n"))));
            plan.Flush(flushToDisk: true);
            int done = 0;
            try
            {
                for (; done < moves.Count; done++)
                    Rename(folder, moves[done].From, moves[done].To);
            }
            catch
            {
                Undo(folder, moves.Take(done));
                plan.SetLength(0);
                throw;
            }

            plan.SetLength(0);
        }
    }

    /// <summary>Whether a staging folder may hold the only copy of an earlier run's files.</summary>
    public static bool IsUnfinished(string staging) =>
        new FileInfo(Path.Combine(staging, PlanName)) is { Exists: true, Length: > 0 };

    /// <summary>Puts back what a killed run had moved. False if that run is still at work.</summary>
    public static bool TryRecover(string folder, string staging)
    {
        FileStream plan;
        try
        {
            plan = new FileStream(Path.Combine(staging, PlanName), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            return false;
        }

        using var reader = new StreamReader(plan);
        Move[] moves =
        [
            .. reader
                .ReadToEnd()
                .Split('\n')
                .Select(line => line.Split('\t'))
                .Where(ends => ends.Length == 2 && ends.All(FileList.IsInside))
                .Select(ends => new Move(ends[0], ends[1])),
        ];
        Undo(folder, moves);
        plan.SetLength(0);
        return true;
    }

    private static void Undo(string folder, IEnumerable<Move> moves)
    {
        foreach (Move move in moves.Reverse())
        {
            if (File.Exists(Path.Combine(folder, move.To)) && !File.Exists(Path.Combine(folder, move.From)))
                Rename(folder, move.To, move.From);
        }
    }

    private static void Rename(string folder, string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, to))!);
        File.Move(Path.Combine(folder, from), Path.Combine(folder, to));
    }
}
