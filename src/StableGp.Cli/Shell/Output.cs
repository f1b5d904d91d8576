using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Where results go: standard output, or a file that is written whole or not at all.</summary>
internal static class Output
{
    private const int BrokenPipe = 32, PipeClosedOnWindows = 232, PipeEndedOnWindows = 109;

    private static EnumerationOptions Tree => new() { RecurseSubdirectories = true, MaxRecursionDepth = 4 };

    public static bool IsClosedPipe(IOException error) =>
        (error.HResult & 0xFFFF) is BrokenPipe or PipeClosedOnWindows or PipeEndedOnWindows;

    /// <summary>
    /// Refuses, before any long work, a path that cannot be written or that would overwrite an input.
    /// </summary>
    public static void Check(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null or "-")
        {
            CheckIsNoInput("/dev/stdout", "standard output", inputs);
            return;
        }

        if (path.Length == 0 || AtomicFile.IsDiscarded(path))
        {
            return;
        }

        if (Directory.Exists(path))
        {
            throw new UsageException($"{path}: is a folder, not a file");
        }

        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new UsageException($"{path}: cannot be written: its folder does not exist");
        }

        CheckIsNoInput(path, path, inputs);
    }

    public static void Write(string? path, Action<Stream> write)
    {
        // A file that the shell has opened as standard output is written where the shell says, as after `>>`.
        if (path is null or "-" || (FileIdentity.Of(path) is { } file && file == FileIdentity.Of("/dev/stdout")))
        {
            using Stream standard = StandardStream.Output();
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

    public static void Json(Action<Utf8JsonWriter> fields, string? path = null) => Write(path, stream =>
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

    private static void CheckIsNoInput(string path, string name, IEnumerable<string?> inputs)
    {
        IEnumerable<string> files = inputs.OfType<string>().SelectMany(FilesAt).Append("/dev/stdin");
        if (FileIdentity.Of(path) is { } output && files.Select(FileIdentity.Of).Contains(output))
        {
            throw new UsageException($"{name}: is also an input, which would be lost; choose another output");
        }
    }

    // A LeRobot or ROS 2 recording is a tree of files.
    private static IEnumerable<string> FilesAt(string input) => !Directory.Exists(input) ? [input] :
    [
        .. RecordingFolder.List(input) is { IsSuccess: true } folder ? folder.Value.Files : new([]),
        .. Directory.EnumerateFiles(input, "*", Tree)
            .Where(file => Path.GetExtension(file) is ".parquet" or ".mcap" or ".db3"
                || Path.GetFileName(file) is "info.json" or "metadata.yaml"),
    ];
}
