using System.Diagnostics;
using static ZstdSharp.Unsafe.ZSTD_ErrorCode;

namespace StableGp.IO.Logs;

/// <summary>A file uses a part of its format that is not read here.</summary>
/// <param name="feature">What the file has: "uses the compression LZO".</param>
/// <param name="remedy">How to save it otherwise.</param>
internal sealed class UnsupportedException(string feature, string remedy)
    : Exception($"{feature}, which is not supported; {remedy}");

/// <summary>Makes refusals of the decoders' exceptions. A file is called damaged only if that is certain.</summary>
internal static class Damage
{
    // These throw the same exceptions at damage as at the parts of their formats that they lack.
    private static readonly Dictionary<string, string> RemedyByLibrary = new()
    {
        ["PureHDF"] = "if h5py opens it, copy the arrays to a new file with libver='earliest', or use numpy.savez",
        ["ExcelDataReader"] = "if a spreadsheet program opens it, save the sheet as CSV",
    };

    public static T Guard<T>(Source source, string where, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not
            (InputException or FileNotFoundException or UnauthorizedAccessException or OutOfMemoryException))
        {
            throw source.Refuse(where, Explain(error));
        }
    }

    /// <summary>A value that is read when the interpreter first asks for it.</summary>
    public static Lazy<T> Defer<T>(Source source, string where, Func<T> read) =>
        new(() => Guard(source, where, read), LazyThreadSafetyMode.None);

    private static string Explain(Exception error)
    {
        if (error is UnsupportedException)
        {
            return error.Message;
        }

        if (RemedyIfInDoubt(error) is { } remedy)
        {
            return $"either uses a feature of its format that is not supported, or is damaged; {remedy}";
        }

        // A library's own words mislead, as when damaged gzip is called an unsupported archive.
        bool isOurs = error is InvalidDataException && error.TargetSite?.Module == typeof(Damage).Module;
        return isOurs ? $"is truncated or damaged: {error.Message}" : "is truncated or damaged";
    }

    private static string? RemedyIfInDoubt(Exception error)
    {
        foreach (StackFrame frame in new StackTrace(error).GetFrames())
        {
            string library = frame.GetMethod()?.Module.Assembly.GetName().Name ?? "";
            if (RemedyByLibrary.TryGetValue(library, out string? remedy))
            {
                return remedy;
            }
        }

        return NeedsMoreThanTheDecompressorHas(error)
            ? "if its own software opens it, save it again without compression"
            : null;
    }

    // A frame may refer to a dictionary that is kept elsewhere, or ask for a very large window.
    private static bool NeedsMoreThanTheDecompressorHas(Exception error) => error switch
    {
        ZstdSharp.ZstdException zstd =>
            zstd.Code is ZSTD_error_dictionary_wrong or ZSTD_error_frameParameter_windowTooLarge,
        _ => error is NotImplementedException,
    };
}
