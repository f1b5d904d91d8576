using System.Runtime.InteropServices;

namespace StableGp.Cli;

/// <summary>
/// A signal ends the process as usual, but first cancels this token so that unfinished files are removed.
/// </summary>
internal static class Interruption
{
    private static readonly CancellationTokenSource Source = new();

    static Interruption() => Registrations =
    [
        .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT }
            .Select(signal => PosixSignalRegistration.Create(signal, _ => Source.Cancel())),
    ];

    public static CancellationToken Token => Source.Token;

    /// <summary>Held so that the collector does not end them.</summary>
    public static IReadOnlyList<PosixSignalRegistration> Registrations { get; }
}
