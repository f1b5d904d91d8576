namespace StableGp.IO;

/// <summary>Those from <see cref="Hdf5"/> on need a <see cref="LogDecoder"/>.</summary>
internal enum FileFormat { Text, Json, Mat, Npy, Npz, Hdf5, Mat73, Parquet, RosBag, Mcap, Sqlite, Workbook }

/// <summary>Tells a file's format from its first bytes, and names the foreign ones that people bring.</summary>
internal static class FileFormats
{
    private const string Resave = "load it and save it again with save('file.mat', '-v7')";
    private const string Pickle = "is a Python pickle, which is never loaded; save the arrays with numpy.savez";

    public static FileFormat Detect(ReadOnlySpan<byte> bytes, Source source) => bytes switch
    {
        [] => throw source.Refuse("is empty"),
        [0x93, (byte)'N', ..] => FileFormat.Npy,
        [(byte)'P', (byte)'K', ..] when bytes.IndexOf("/data.pkl"u8) > 0 => throw source.Refuse(Pickle),
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => IsOffice(bytes) ? FileFormat.Workbook : FileFormat.Npz,
        _ when bytes.StartsWith("MATLAB 7."u8) => FileFormat.Mat73,
        _ when bytes.StartsWith("MATLAB 5.0 MAT-file"u8) || MatFile.HasHeader(bytes) => FileFormat.Mat,
        _ when bytes.IndexOf<byte>([0x89, .. "HDF\r\n"u8]) % 512 == 0 => FileFormat.Hdf5,
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] => FileFormat.Parquet,
        _ when bytes.StartsWith("#ROSBAG"u8) => FileFormat.RosBag,
        [0x89, (byte)'M', (byte)'C', (byte)'A', (byte)'P', ..] => FileFormat.Mcap,
        _ when bytes.StartsWith("SQLite format 3\0"u8) => FileFormat.Sqlite,
        _ when JsonTable.Begins(bytes) => FileFormat.Json,
        _ => Foreign(bytes) is { } cause ? throw source.Refuse(cause) : FileFormat.Text,
    };

    public static string Unsupported(FileFormat format) => format switch
    {
        FileFormat.Mat73 => $"is a v7.3 MAT file; {Resave}",
        FileFormat.Workbook => "is a workbook; save the sheet as CSV",
        _ => $"is in the {format} format; export it as CSV",
    } + ", or read it with the package StableGp.IO.Logs and ReadOptions.WithLogs()";

    // The name of the archive's first entry tells.
    private static bool IsOffice(ReadOnlySpan<byte> zip)
    {
        const int NameOffset = 30;
        ReadOnlySpan<byte> name = zip[Math.Min(NameOffset, zip.Length)..];
        return name.StartsWith("[Content_Types]"u8) || name.StartsWith("_rels/"u8) || name.StartsWith("docProps/"u8)
            || name.StartsWith("xl/"u8);
    }

    private static string? Foreign(ReadOnlySpan<byte> bytes) => bytes switch
    {
        _ when bytes.StartsWith("# Created by Octave"u8) => $"is in Octave's own text format; {Resave}",
        _ when bytes.StartsWith("%PDF"u8) => "is a PDF document, not a recording",
        [2, 0x50, ..] => "is a C3D file; export the markers as CSV or TRC",
        [0x1F, 0x8B, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] => "is compressed with gzip or zstd; unpack it first",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "is an Excel workbook or other Office file; save the sheet as CSV",
        _ when bytes.StartsWith("version https://git-lfs"u8) => "only points to its data; run `git lfs pull`",
        [0x80, >= 2 and <= 5, ..] or [(byte)'(', (byte)'l' or (byte)'d', (byte)'p', (byte)'0', ..] => Pickle,
        [< 64, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 or 1, 0, 0, 0, _, 0, 0, 0, >= (byte)'A', ..] =>
            $"is a level 4 MAT file; {Resave}",
        _ => null,
    };
}
