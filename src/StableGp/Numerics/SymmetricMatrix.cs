using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StableGp;

/// <summary>
/// A scratch symmetric matrix. Only the upper triangle is kept, in strips of twelve columns, each strip row after row.
/// That is the order in which <see cref="Tile"/> reads it, so the factorisation never repacks anything.
/// </summary>
internal sealed class SymmetricMatrix
{
    /// <summary>In doubles.</summary>
    public const int CacheLine = 8;

    private const int Strip = Tile.Columns;

    private readonly double[] storage;
    private readonly int origin;

    /// <summary>A matrix of zeros.</summary>
    public SymmetricMatrix(int size)
    {
        Size = size;
        Strips = (size + Strip - 1) / Strip;
        storage = ArrayPool<double>.Shared.Rent(Offset(Strips) + CacheLine);
        origin = Origin(storage);
        Cells.Clear();
    }

    public int Size { get; }

    public int Strips { get; }

    /// <summary>The length of a buffer that can hold any row, with its padding.</summary>
    public int RowCapacity => (Strips * Strip) + Lanes.Pad(1);

    public Span<double> Cells => storage.AsSpan(origin, Offset(Strips));

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            (int i, int j) = (Math.Min(row, column), Math.Max(row, column));
            return ref storage[origin + Offset(j / Strip) + (i * Strip) + (j % Strip)];
        }
    }

    /// <summary>The first index on a cache line. Should the collector move the array, only speed is lost.</summary>
    public static unsafe int Origin(Span<double> storage)
    {
        fixed (double* start = storage)
        {
            return (int)(-(long)start / sizeof(double) & (CacheLine - 1));
        }
    }

    /// <summary>Where a strip begins. Strip s has 12 (s + 1) rows.</summary>
    public static int Offset(int strip) => strip * (strip + 1) / 2 * Strip * Strip;

    /// <summary>The first column that is stored for a row: the diagonal, rounded down to a strip.</summary>
    public static int FirstColumn(int row) => row / Strip * Strip;

    /// <summary>
    /// Hands the storage on to a later matrix; this one must not be used again. It is optional, but a search that makes
    /// many would otherwise spend a third of its time on fresh pages.
    /// </summary>
    public void Release() => ArrayPool<double>.Shared.Return(storage);

    /// <summary>Stores a row from its first column on. <paramref name="values"/> is indexed by column.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SetRow(int row, Span<double> values)
    {
        values[Size..].Clear();
        Span<StripRow> source = StripRows(values), cells = StripRows(Cells);
        for (int strip = row / Strip; strip < Strips; strip++)
        {
            cells[(Offset(strip) / Strip) + row] = source[strip];
        }
    }

    /// <summary>Reads the entries right of the diagonal, by column, with zeros before and after them.</summary>
    [MethodImpl(Lanes.Hot)]
    public void GetRow(int row, Span<double> values)
    {
        Span<StripRow> target = StripRows(values), cells = StripRows(Cells);
        for (int strip = row / Strip; strip < Strips; strip++)
        {
            target[strip] = cells[(Offset(strip) / Strip) + row];
        }

        values[FirstColumn(row)..(row + 1)].Clear();
        values[Size..].Clear();
    }

    /// <summary>Adds factor · a bᵀ to the stored triangle. The caller keeps the total symmetric.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddOuter(double factor, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        for (int strip = 0; strip < Strips; strip++)
        {
            int first = strip * Strip, end = Math.Min(Size, first + Strip);
            StripRow columns = default;
            b[first..end].CopyTo(columns);
            Tile.AddOuter(Cells.Slice(Offset(strip), end * Strip), factor, a[..end], columns);
        }
    }

    /// <summary>Σᵢⱼ Aᵢⱼ Bᵢⱼ.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Dot(SymmetricMatrix other)
    {
        double[] own = new double[RowCapacity], others = new double[RowCapacity];
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            GetRow(i, own);
            other.GetRow(i, others);
            sum += (this[i, i] * other[i, i]) + (2 * Vec.Dot(own.AsSpan(i..Size), others.AsSpan(i)));
        }

        return sum;
    }

    private static Span<StripRow> StripRows(Span<double> values) => MemoryMarshal.Cast<double, StripRow>(values);

    [InlineArray(Strip)]
    private struct StripRow
    {
        private double first;
    }
}
