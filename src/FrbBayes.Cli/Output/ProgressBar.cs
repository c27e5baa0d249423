using Spectre.Console;

namespace FrbBayes.Cli.Output;

/// <summary>A bar with the time left, which a short run never shows.</summary>
internal sealed class ProgressBar : IProgress<double>
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);
    private double share;

    public static T Run<T>(Func<IAnsiConsole> openConsole, string label, Func<IProgress<double>, T> work)
    {
        var bar = new ProgressBar();
        Task<T> running = Task.Factory.StartNew(() => work(bar), TaskCreationOptions.LongRunning);
        if (Task.WaitAny([running], Patience) < 0)
            bar.Show(openConsole(), label, running);
        return running.GetAwaiter().GetResult();
    }

    public void Report(double value) => Volatile.Write(ref share, value);

    private void Show(IAnsiConsole console, string label, Task running)
    {
        // The bar hides the cursor, which Ctrl-C would otherwise leave hidden.
        void Restore(object? sender, EventArgs exit) => console.Cursor.Show();
        AppDomain.CurrentDomain.ProcessExit += Restore;
        console
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new ElapsedTimeColumn(),
                new RemainingTimeColumn()
            )
            .Start(context =>
            {
                // Work done before the bar appeared must not count towards its speed.
                ProgressTask task = context.AddTask(label, autoStart: false, maxValue: 1);
                task.Value = Volatile.Read(ref share);
                task.StartTask();
                while (Task.WaitAny([running], Refresh) < 0)
                {
                    // Before and after the part that can be counted, the bar only shows that work is going on.
                    double done = Volatile.Read(ref share);
                    task.IsIndeterminate = done is <= 0 or >= 0.999;
                    task.Value = Math.Min(done, 0.999);
                }
            });
        AppDomain.CurrentDomain.ProcessExit -= Restore;
    }
}
