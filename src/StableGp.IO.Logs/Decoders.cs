namespace StableGp.IO.Logs;

/// <summary>Hands each format to its decoder. No library is loaded before a file needs it.</summary>
internal sealed record Decoders : LogDecoder
{
    public override bool Claims(string folder) => LeRobot.IsFolder(folder) || RosBags.IsFolder(folder);

    public override StoredValue Open(string folder, Source source) => LeRobot.IsFolder(folder)
        ? Decode(FileFormat.Parquet, source, () => LeRobot.ReadFolder(folder, source))
        : Decode(FileFormat.Mcap, source, () => RosBags.ReadFolder(folder, source));

    public override StoredValue OpenParquetParts(string[] files, Source source) =>
        Decode(FileFormat.Parquet, source, () => LeRobot.ReadParts(files, source));

    public override StoredValue Open(FileFormat format, Stream stream, Source source) =>
        Decode(format, source, () => format switch
        {
            FileFormat.Hdf5 => Hdf5File.Read(stream, source),
            FileFormat.Mat73 => Mat73File.Read(stream, source),
            FileFormat.Parquet => LeRobot.ReadFile(stream, source),
            FileFormat.Workbook => Workbook.Read(stream, source),
            _ => RosBags.ReadFile(format, stream, source),
        });

    // An option that the format has no use for is refused, never ignored.
    private static StoredValue Decode(FileFormat format, Source source, Func<StoredValue> decode)
    {
        bool isBag = format is FileFormat.RosBag or FileFormat.Mcap or FileFormat.Sqlite;
        ReadOptions options = source.Options;
        if (options.Topic != "" && !isBag)
        {
            throw source.Refuse(Message.Of($"{Option.Topic} is for ROS bags, and this is none"));
        }

        if (options.Episodes != "" && format is not (FileFormat.Parquet or FileFormat.Hdf5))
        {
            throw source.Refuse(Episodes.Misuse);
        }

        if (options.Variable != "" && isBag)
        {
            throw source.Refuse(Message.Of($"a bag has no variables; choose with {Option.Topic} and {Option.Columns}"));
        }

        if (options.Variable != "" && format == FileFormat.Parquet)
        {
            throw source.Refuse(Message.Of($"a Parquet file has no variables; choose with {Option.Columns}"));
        }

        return Damage.Guard(source, "", decode);
    }
}
