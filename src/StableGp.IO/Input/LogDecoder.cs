namespace StableGp.IO;

/// <summary>Decodes the formats that need other libraries: to a table, a list of tables or a tree of arrays.</summary>
internal abstract record LogDecoder
{
    /// <summary>Whether a folder is one recording, rather than a collection of them.</summary>
    public abstract bool Claims(string folder);

    public abstract StoredValue Open(string folder, Source source);

    /// <summary>One table whose rows are spread over several files.</summary>
    public abstract StoredValue OpenParquetParts(string[] files, Source source);

    /// <summary>The stream can seek, and stays open as long as the source.</summary>
    public abstract StoredValue Open(FileFormat format, Stream stream, Source source);
}
