namespace StableGp;

/// <summary>
/// The values of a column, which never change. They are kept in the small blocks in which they were collected. A list
/// that is grown and then copied would take three times the memory, in large arrays that the collector frees late.
/// </summary>
internal sealed class Series : IEquatable<Series>
{
    private const int BlockBits = 10, BlockSize = 1 << BlockBits;

    private readonly double[][] blocks;

    private Series(double[][] blocks, int count) => (this.blocks, Count) = (blocks, count);

    public int Count { get; }

    public double this[int row] => blocks[row >> BlockBits][row & (BlockSize - 1)];

    public static Series Of(IEnumerable<double> values)
    {
        Builder builder = new();
        foreach (double value in values)
        {
            builder.Add(value);
        }

        return builder.Build();
    }

    public bool Equals(Series? other) =>
        other?.Count == Count && Enumerable.Range(0, Count).All(row => this[row].Equals(other[row]));

    public override bool Equals(object? obj) => Equals(obj as Series);

    public override int GetHashCode() => Count;

    /// <summary>Collects values whose number is not known.</summary>
    public sealed class Builder
    {
        private readonly List<double[]> blocks = [];

        public int Count { get; private set; }

        public void Add(double value)
        {
            if (Count % BlockSize == 0)
            {
                blocks.Add(new double[BlockSize]);
            }

            blocks[^1][Count++ % BlockSize] = value;
        }

        public Series Build() => new([.. blocks], Count);
    }
}
