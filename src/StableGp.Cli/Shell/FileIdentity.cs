using System.Runtime.InteropServices;
using System.Text;

namespace StableGp.Cli;

/// <summary>What is the same for every name of one regular file, through links, mounts and descriptors.</summary>
internal sealed record FileIdentity(long Device, long Number, long Changed)
{
    private const int WorkingFolder = -100, TypeAndNumber = 0x101, TypeBits = 0xF000, Regular = 0x8000;

    /// <summary>Null for a folder, a device, a pipe or nothing.</summary>
    public static FileIdentity? Of(string path)
    {
        try
        {
            byte[] status = new byte[256];
            if (OperatingSystem.IsLinux()
                && Status(WorkingFolder, Encoding.UTF8.GetBytes(path + '\0'), 0, TypeAndNumber, status) == 0)
            {
                return (BitConverter.ToUInt16(status, 28) & TypeBits) == Regular
                    ? new(BitConverter.ToInt64(status, 136), BitConverter.ToInt64(status, 32), 0)
                    : null;
            }
        }
        catch (EntryPointNotFoundException)
        {
            // An old C library is treated like another system.
        }

        // .NET has no file numbers. Two files of one size, made and changed at the same ticks, are as good as one.
        FileInfo? file = File.Exists(path) ? new(File.ResolveLinkTarget(path, true)?.FullName ?? path) : null;
        return file is { Exists: true, Length: > 0 }
            ? new(file.Length, file.CreationTimeUtc.Ticks, file.LastWriteTimeUtc.Ticks)
            : null;
    }

    // Unlike that of stat, its layout is the same on every processor.
    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Status(int folder, byte[] path, int flags, int wanted, byte[] status);
}
