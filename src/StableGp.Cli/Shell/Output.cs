using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Where results go: standard output, or a file that is written whole or not at all.</summary>
internal static class Output
{
    private const int BrokenPipe = 32, PipeClosedOnWindows = 232, PipeEndedOnWindows = 109;

    public static bool IsClosedPipe(IOException error) =>
        (error.HResult & 0xFFFF) is BrokenPipe or PipeClosedOnWindows or PipeEndedOnWindows;

    /// <summary>
    /// Refuses, before any long work, a path that cannot be written or that would overwrite an input.
    /// </summary>
    public static void Check(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null or "-" or "")
        {
            return;
        }

        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        bool IsInput() => inputs.OfType<string>().SelectMany(FilesAt).Any(input => Resolved(input) == Resolved(path));
        string? cause = Directory.Exists(path) ? "is a folder, not a file"
            : !Directory.Exists(folder) ? "cannot be written: its folder does not exist"
            : File.Exists(path) && IsInput() ? "is also an input, which would be lost; choose another output"
            : null;
        if (cause is not null)
        {
            throw new UsageException($"{path}: {cause}");
        }
    }

    public static void Write(string? path, Action<Stream> write)
    {
        if (path is null or "-")
        {
            using Stream standard = OpenStandard();
            write(standard);
        }
        else
        {
            AtomicFile.Write(path, write, Interruption.Token).OrExit();
        }
    }

    public static void SayWritten(string path) => Notices.Say($"wrote {(path == "-" ? "standard output" : path)}");

    public static void Text(string? path, string text) =>
        Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Json(Action<Utf8JsonWriter> fields) => Write(null, stream =>
    {
        using Utf8JsonWriter json = new(
            stream, new() { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.Section(() => fields(json));
        json.Flush();
        stream.WriteByte((byte)'\n');
    });

    /// <summary>JSON has no NaN or infinity, so those are null, as is a measure that does not apply.</summary>
    public static void Measure(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private static IEnumerable<string> FilesAt(string input) =>
        Directory.Exists(input) && RecordingFolder.List(input, null) is { IsSuccess: true } folder
            ? folder.Value.Files
        : File.Exists(input) ? [input]
        : [];

    private static string Resolved(string file) =>
        File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(file);

    /// <summary>The console's own stream hides a closed pipe, so an endless input would be stepped for ever.</summary>
    private static Stream OpenStandard()
    {
        if (!OperatingSystem.IsWindows())
        {
            FileStream pipe = new(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }
}
