namespace StableGp.IO;

/// <summary>Reads demonstrations from delimited text, JSON, MAT and NumPy, telling the format by its content.</summary>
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
        return InputException.Catch(name, () =>
        {
            RecordingMerger merger = new(options);
            merger.Add(name, ReadStream(stream, name, options).OrThrow());
            return merger.Merge();
        });
    }

    /// <summary>
    /// Reads and prepares files and folders, and reports the role of all that they hold, each guess, and the options
    /// that need none. Files that are refused are reported as far as reading got.
    /// </summary>
    public static RecordingReport Inspect(IEnumerable<string> paths, ReadOptions reading, PrepareOptions preparation) =>
        Inspect(paths, reading, preparation, openStandardInput: null);

    /// <summary>The same with standard input, which is opened for each attempt.</summary>
    internal static RecordingReport Inspect(
        IEnumerable<string> paths, ReadOptions reading, PrepareOptions preparation, Func<Stream>? openStandardInput)
    {
        string[] all = [.. Require.NotNull(paths)];
        return new Inspector(options => Read(all, options, openStandardInput))
            .Inspect(Require.NotNull(reading), Require.NotNull(preparation));
    }

    /// <summary>
    /// For each demonstration of the screened recording, the samples that preparation drops as rests.
    /// </summary>
    internal static Outcome<int[][]> Rests(Recording recording, PrepareOptions options) =>
        Preparation.RestingSamples(recording, options);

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
                    merger.Add("standard input", ReadStream(openStandardInput(), "standard input", options).OrThrow());
                    continue;
                }

                foreach (string file in FilesAt(path, options, merger))
                {
                    merger.Add(file, ReadFile(file, options).OrThrow());
                }
            }

            return merger.Merge();
        });
    }

    private static ValueList<string> FilesAt(string path, ReadOptions options, RecordingMerger merger)
    {
        if (!Directory.Exists(path) || RecordingFolder.IsOneRecording(path, options.Logs))
        {
            return new([path]);
        }

        RecordingFolder folder = RecordingFolder.List(path, options.Logs).OrThrow();
        if (folder.Skipped.Count > 0)
        {
            merger.Note($"{path}: skipped {Wording.List(folder.Skipped)}: not recordings");
        }

        return folder.Files;
    }

    private static Outcome<Reading> ReadStream(Stream stream, string name, ReadOptions options) =>
        InputException.Catch(name, () => Read(new Source(name, options), source => Decode(stream, source)));

    private static Outcome<Reading> ReadFile(string path, ReadOptions options) =>
        path.Length == 0 || path.Contains('\0', StringComparison.Ordinal)
            ? new Problem("", "the input path is empty or not a valid path")
            : InputException.Catch(path, () => Read(new Source(path, options) { Path = path }, source =>
            {
                if (Directory.Exists(path))
                {
                    return OpenFolder(path, source);
                }

                source.Open.Push(InputBytes.Open(path));
                return Decode((Stream)source.Open.Peek(), source);
            }));

    private static StoredValue OpenFolder(string folder, Source source)
    {
        LogDecoder? logs = source.Options.Logs;
        if (logs?.Claims(folder) == true)
        {
            return logs.Open(folder, source);
        }

        string[] parts = TableParts.In(folder);
        source.Note($"read {Wording.Count(parts.Length, "part")} end to end, as one table");
        return TableParts.IsParquet(parts[0])
            ? logs?.OpenParquetParts(parts, source) ?? throw source.Refuse(FileFormats.Unsupported(FileFormat.Parquet))
            : Decode(TableParts.Joined(parts, source), source);
    }

    private static Reading Read(Source source, Func<Source, StoredValue> decode)
    {
        try
        {
            return Interpreter.Read(decode(source), source);
        }
        finally
        {
            source.Options.Observer?.Invoke(source);
            source.Open.ToList().ForEach(resource => resource.Dispose());
        }
    }

    private static StoredValue Decode(Stream stream, Source source)
    {
        bool isFile = stream.CanSeek && stream.Position == 0;
        ArraySegment<byte>? piped = isFile ? default(ArraySegment<byte>?) : InputBytes.Read(stream, source);
        stream = piped?.Open() ?? stream;
        byte[] start = new byte[4200];
        FileFormat format = FileFormats.Detect(start.AsSpan(0, stream.ReadAtLeast(start, start.Length, false)), source);
        stream.Position = 0;
        ArraySegment<byte> Whole() => piped ?? InputBytes.Read(stream, source);
        if (format >= FileFormat.Hdf5)
        {
            return source.Options.Logs?.Open(format, stream, source)
                ?? throw source.Refuse(FileFormats.Unsupported(format));
        }

        if (source.Options.Topic != "" || source.Options.Episodes != "")
        {
            throw source.Refuse(
                Message.Of($"{Option.Topic} is for ROS bags and {Option.Episodes} for Parquet files; this is neither"));
        }

        return format switch
        {
            FileFormat.Mat => MatFile.Read(Whole(), source) with { Origin = ArrayOrigin.Matlab },
            FileFormat.Npy => NpyFile.ReadAlone(Whole(), source),
            FileFormat.Npz => NpzFile.Read(stream, source),
            FileFormat.Json => JsonTable.Read(Whole(), source),
            _ => new TextValue(Whole()),
        };
    }
}
