using PureHDF.VOL.Native;

namespace StableGp.IO.Logs;

/// <summary>Stands between the library and its cache of chunks, where two of its faults can be caught.</summary>
/// <param name="filters">The numbers of the dataset's filters.</param>
internal sealed class Hdf5Chunks(int[] filters) : IReadingChunkCache
{
    private const int Shuffle = 2, Fletcher32 = 3;

    private readonly IReadingChunkCache cache = ChunkCache.DefaultReadingChunkCacheFactory();

    public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) => cache.GetChunk(chunkIndex, () =>
    {
        // The library undoes a first filter even where it was skipped. The others then fail, but not a shuffle.
        if (filters is [Shuffle, ..] && Hdf5Internals.SkipsFilters(chunkIndex, chunkReader))
        {
            throw new UnsupportedException("has chunks that skip some of its filters", Hdf5Bytes.Export);
        }

        // With no other filter to copy it, a chunk stays in a pooled buffer, which the next chunk overwrites.
        return filters is [Fletcher32] ? chunkReader().ToArray() : chunkReader();
    });
}
