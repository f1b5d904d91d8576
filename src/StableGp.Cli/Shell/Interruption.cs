using System.Runtime.InteropServices;

namespace StableGp.Cli;

/// <summary>
/// Ctrl-C ends the process as usual, but first cancels this token so that unfinished files are removed.
/// </summary>
internal static class Interruption
{
    private static readonly CancellationTokenSource Source = new();

    static Interruption() => Registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Source.Cancel()),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => Source.Cancel()),
    ];

    public static CancellationToken Token => Source.Token;

    /// <summary>Held so that the collector does not end them.</summary>
    public static IReadOnlyList<PosixSignalRegistration> Registrations { get; }
}
