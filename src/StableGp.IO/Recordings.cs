namespace StableGp.IO;

/// <summary>Reads demonstrations from delimited text, MAT and NumPy files, telling the format by its content.</summary>
/// <remarks>Bad input is a <see cref="Problem"/>, never an exception. Each decision is a line of the notes.</remarks>
public static class Recordings
{
    /// <summary>Reads a file, or a folder of files, with the default options.</summary>
    public static Outcome<Recording> Read(string path) => Read(path, ReadOptions.Default);

    /// <summary>Reads a file, or a folder of files.</summary>
    public static Outcome<Recording> Read(string path, ReadOptions options) => Read([path], options);

    /// <summary>Reads files and folders into one recording. A folder's files come in natural order: 2, 10.</summary>
    public static Outcome<Recording> Read(IEnumerable<string> paths, ReadOptions options) =>
        Read(paths, options, openStandardInput: null);

    /// <summary>Reads a stream to its end and leaves it open. It need not be seekable.</summary>
    /// <param name="stream">The content of one file.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">What the content leaves open.</param>
    public static Outcome<Recording> Read(Stream stream, string name, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(options);
        return InputException.Catch(name, () => Parse(InputBytes.Read(stream, name), new(name, options)));
    }

    /// <summary>Reads files and folders, and standard input for the path "-" if there is a way to open it.</summary>
    internal static Outcome<Recording> Read(
        IEnumerable<string> paths, ReadOptions options, Func<Stream>? openStandardInput)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        return InputException.Catch("", () =>
        {
            RecordingMerger merger = new(options);
            foreach (string path in paths)
            {
                ArgumentNullException.ThrowIfNull(path, nameof(paths));
                if (path == "-" && openStandardInput is not null)
                {
                    merger.Add("standard input", Read(openStandardInput(), "standard input", options).OrThrow());
                    continue;
                }

                foreach (string file in FilesAt(path, merger))
                {
                    merger.Add(file, ReadFile(file, options).OrThrow());
                }
            }

            return merger.Merge();
        });
    }

    private static ValueList<string> FilesAt(string path, RecordingMerger merger)
    {
        if (!Directory.Exists(path))
        {
            return new([path]);
        }

        RecordingFolder folder = RecordingFolder.List(path).OrThrow();
        if (folder.Skipped.Count > 0)
        {
            merger.Note($"{path}: skipped {Wording.List(folder.Skipped)}: not recordings");
        }

        return folder.Files;
    }

    private static Outcome<Recording> ReadFile(string path, ReadOptions options) =>
        path.Length == 0 || path.Contains('\0', StringComparison.Ordinal)
            ? new Problem("", "the input path is empty or not a valid path")
            : InputException.Catch(path, () => Parse(InputBytes.Read(path), new(path, options)));

    private static Recording Parse(ArraySegment<byte> bytes, Source source) => FileFormats.Detect(bytes, source) switch
    {
        FileFormat.Mat => ArrayRecording.Read(MatFile.Read(bytes, source), source, ArrayOrigin.Matlab),
        FileFormat.Npy => ArrayRecording.Read(NpyFile.ReadAlone(bytes, source), source, ArrayOrigin.NumPy),
        FileFormat.Npz => ArrayRecording.Read(NpzFile.Read(bytes, source), source, ArrayOrigin.NumPy),
        _ => TextRecording.Read(bytes, source),
    };
}
