using System.Runtime.InteropServices;
using System.Text;
using FrbBayes.Cli;
using FrbBayes.Cli.Output;

Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// An orderly exit, unlike the signal's own, removes half-written files and shows the cursor again.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Environment.Exit(CommandLine.Interrupted));
return CommandLine.Run(args, new Terminal(Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected));
