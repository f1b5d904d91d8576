namespace StableGp;

/// <summary>
/// Collects the values of a column whose length is not known. It grows by small blocks: a list would leave behind large
/// arrays of twice the column's size, which the collector is slow to free.
/// </summary>
internal sealed class GrowingColumn
{
    private const int BlockSize = 1024;

    private readonly List<double[]> blocks = [];

    public int Count { get; private set; }

    public IEnumerable<double> Values =>
        Enumerable.Range(0, Count).Select(row => blocks[row / BlockSize][row % BlockSize]);

    public void Add(double value)
    {
        if (Count % BlockSize == 0)
        {
            blocks.Add(new double[BlockSize]);
        }

        blocks[^1][Count++ % BlockSize] = value;
    }
}
