namespace StableGp.IO;

internal enum FileFormat
{
    Text,
    Mat,
    Npy,
    Npz,
}

/// <summary>Tells a file's format from its first bytes, and names the foreign ones that people bring.</summary>
internal static class FileFormats
{
    private const string Resave = "load it and save it again with save('file.mat', '-v7')";

    public static FileFormat Detect(ReadOnlySpan<byte> bytes, Source source) => bytes switch
    {
        [] => throw source.Refuse("is empty"),
        [0x93, (byte)'N', ..] => FileFormat.Npy,
        [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => FileFormat.Npz,
        _ when Foreign(bytes) is { } cause => throw source.Refuse(cause),
        _ when bytes.StartsWith("MATLAB 5.0 MAT-file"u8) || MatFile.HasHeader(bytes) => FileFormat.Mat,
        _ => FileFormat.Text,
    };

    private static string? Foreign(ReadOnlySpan<byte> bytes) => bytes switch
    {
        _ when bytes.StartsWith("MATLAB 7.3 MAT-file"u8) || bytes.StartsWith("MATLAB 7.0 MAT-file"u8) =>
            $"is a v7.3 MAT file, which is HDF5; {Resave}",
        _ when bytes.StartsWith("# Created by Octave"u8) => $"is in Octave's own text format; {Resave}",
        _ when bytes.StartsWith("#ROSBAG"u8) => "is a ROS bag; export a topic with rostopic echo -b BAG -p TOPIC",
        _ when bytes.StartsWith("%PDF"u8) => "is a PDF document, not a recording",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => $"is an HDF5 file; export it as CSV, or {Resave}",
        [0x1F, 0x8B, ..] => "is compressed with gzip; unpack it first",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "is an Excel workbook or other Office file; save the sheet as CSV",
        [0x80, >= 2 and <= 5, ..] => "is a Python pickle, which is never loaded; save the arrays with numpy.savez",
        [< 64, 0, 0, 0, _, _, _, 0, _, _, _, 0, 0 or 1, 0, 0, 0, _, 0, 0, 0, >= (byte)'A', ..] =>
            $"is a level 4 MAT file; {Resave}",
        _ => null,
    };
}
