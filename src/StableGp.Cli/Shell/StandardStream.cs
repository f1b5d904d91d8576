using System.Runtime.InteropServices;

namespace StableGp.Cli;

/// <summary>
/// Standard input or output. The console's own streams hide a closed pipe, so an endless input would be stepped for
/// ever; and a file stream gives up on a descriptor that does not block.
/// </summary>
internal sealed class StandardStream(int descriptor) : MemoryStream
{
    private const int GetFlags = 1, CloseOnExec = 1, Interrupted = 4;
    private const short Readable = 1, Writable = 4;

    public override bool CanSeek => false;

    public static Stream Input() => OperatingSystem.IsWindows() ? Console.OpenStandardInput() : Open(0, "input");

    public static Stream Output() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : Open(1, "output");

    /// <summary>
    /// The runtime gives the number of a closed descriptor to one of its own, which is never inherited.
    /// </summary>
    public static bool IsOpen(int descriptor) =>
        OperatingSystem.IsWindows()
            || (Control(descriptor, GetFlags) is >= 0 and int flags && (flags & CloseOnExec) == 0);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        nint count;
        while ((count = Read(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length)) < 0)
        {
            WaitUntil(Readable);
        }

        return (int)count;
    }

    public override void WriteByte(byte value) => Write([value]);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint count = Write(descriptor, ref MemoryMarshal.GetReference(buffer), buffer.Length);
            if (count < 0)
            {
                WaitUntil(Writable);
            }

            buffer = buffer[(int)Math.Max(0, count)..];
        }
    }

    private static StandardStream Open(int descriptor, string name) =>
        IsOpen(descriptor) ? new(descriptor) : throw new UsageException($"standard {name} is closed");

    [DllImport("libc", EntryPoint = "read", SetLastError = true)]
    private static extern nint Read(int descriptor, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "write", SetLastError = true)]
    private static extern nint Write(int descriptor, ref byte buffer, nint count);

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref Request request, nint count, int timeout);

    private void WaitUntil(short ready)
    {
        int error = Marshal.GetLastPInvokeError(), wouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
        if (error != wouldBlock && error != Interrupted)
        {
            throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }

        Request request = new(descriptor, ready, 0);
        _ = Poll(ref request, 1, timeout: -1);
    }

    private record struct Request(int Descriptor, short Wanted, short Found);
}
