namespace StableGp.IO;

/// <summary>Writes a file whole or not at all: to a neighbour first, which then takes its place.</summary>
internal static class AtomicFile
{
    /// <summary>
    /// Returns the path, or why it could not be written. Other exceptions of the writer pass through.
    /// </summary>
    public static Outcome<string> Write(string path, Action<Stream> write, CancellationToken cancellation)
    {
        if (path.Length == 0 || path.Contains('\0', StringComparison.Ordinal))
        {
            return new Problem("", "the output path is empty or not a valid path");
        }

        if (IsDiscarded(path))
        {
            write(Stream.Null);
            return path;
        }

        try
        {
            if (Directory.Exists(path))
            {
                return new Problem(path, "is a folder, not a file");
            }

            if (!TryWriteThrough(path, write))
            {
                Replace(new FileInfo(path), write, cancellation);
            }

            return path;
        }
        catch (DirectoryNotFoundException)
        {
            return new Problem(path, "cannot be written: its folder does not exist");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new Problem(path, $"cannot be written: {error.Message}");
        }
    }

    /// <summary>Whether the path is the null device of Windows, which .NET does not take for a file.</summary>
    public static bool IsDiscarded(string path) => OperatingSystem.IsWindows() && IsNullDeviceOfWindows(path);

    public static bool IsNullDeviceOfWindows(string path) =>
        path.Replace('/', '\\').ToUpperInvariant() is "NUL" or "NUL:" or @".\NUL" or @"\\.\NUL";

    // A device, a pipe or an open descriptor, such as /dev/null or /dev/fd/3, must not be replaced by a file.
    private static bool TryWriteThrough(string path, Action<Stream> write)
    {
        bool isSpecial = IsSpecial(Path.GetFullPath(path));
        if (!File.Exists(path) || !(isSpecial || File.Exists(Target(new(path)))))
        {
            return false;
        }

        using FileStream stream = new(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite);
        bool isDevice = isSpecial || !stream.CanSeek || IsSpecial(Target(new(path)));
        if (isDevice)
        {
            write(stream);
        }

        return isDevice;
    }

    private static bool IsSpecial(string path) =>
        path.Split('/') is ["", "dev", _] or ["", "dev", "fd" or "pts", _] or ["", "proc", _, "fd", _];

    private static string Target(FileInfo file) =>
        (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;

    private static void Replace(FileInfo file, Action<Stream> write, CancellationToken cancellation)
    {
        string target = Target(file);
        string temporary = Path.Combine(Path.GetDirectoryName(target) ?? "", $".{Path.GetRandomFileName()}.tmp");

        // An interrupted process ends without reaching the finally block.
        using CancellationTokenRegistration cleanUp = cancellation.Register(() => Discard(temporary));
        try
        {
            using (FileStream stream = new(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Delete))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            Discard(temporary);
        }
    }

    private static void Discard(string temporary)
    {
        if (File.Exists(temporary))
        {
            File.Delete(temporary);
        }
    }
}
