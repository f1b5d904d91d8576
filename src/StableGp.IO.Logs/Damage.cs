namespace StableGp.IO.Logs;

/// <summary>The libraries throw exceptions of every type at a damaged file. This makes refusals of them.</summary>
internal static class Damage
{
    public static T Guard<T>(Source source, string where, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not
            (InputException or FileNotFoundException or UnauthorizedAccessException or OutOfMemoryException))
        {
            // A library's own words mislead, as when damaged gzip is called an unsupported archive.
            bool isOurs = error is InvalidDataException && error.TargetSite?.Module == typeof(Damage).Module;
            string detail = isOurs ? $": {error.Message}" : "";
            throw source.Refuse(where, $"is truncated or damaged{detail}");
        }
    }

    /// <summary>A value that is read when the interpreter first asks for it.</summary>
    public static Lazy<T> Defer<T>(Source source, string where, Func<T> read) =>
        new(() => Guard(source, where, read), LazyThreadSafetyMode.None);
}
