using System.Text;

namespace StableGp.IO;

/// <summary>Reads the arrays of one MAT file: numbers, cells and structs. Other classes are stepped over.</summary>
internal sealed class MatArrays(Source source)
{
    private const int Cell = 1, Struct = 2, Text = 4, Sparse = 5, FirstNumeric = 6, LastNumeric = 15;
    private const int FunctionHandle = 16, Opaque = 17;
    private const int LogicalFlag = 0x200, ComplexFlag = 0x800;
    private const int LongestName = 4096;

    private static readonly NumericArray Empty = new([0, 0], true, new('f', 8, false), new());

    private long parts;

    /// <summary>Reads an array that lies inside as many cells and structs as the depth says.</summary>
    public Field Read(MatElement element, MatElements outer, int depth)
    {
        Limits.CheckParts(depth, "levels of nested cells and structs", source, Limits.Nesting);
        if (element is { Type: MatElement.Matrix, Bytes.Count: 0 })
        {
            return new("", Empty);
        }

        MatElements content = element.Type == MatElement.Matrix
            ? outer.Inside(element.Bytes)
            : throw outer.Damaged($"expected an array, but found an element of type {element.Type}");
        int flags = content.NextCounts()[0], kind = flags & 0xFF;
        int[] shape = kind == Opaque ? [] : content.NextCounts();
        string name = Name(content.Next().Bytes);
        return new(name, kind switch
        {
            Cell => new ValueSequence(ReadItems(content, NumericArray.CountOf(shape), depth), shape),
            Struct => ReadStruct(content, shape, depth),
            Text => new OtherValue("text"),
            Sparse => new OtherValue("a sparse matrix (convert it with full)"),
            FunctionHandle => new OtherValue("a function handle"),
            < FirstNumeric or > LastNumeric => new OtherValue("an object (convert a table with table2array)"),
            _ when (flags & ComplexFlag) != 0 => new OtherValue("an array of complex numbers"),
            _ when (flags & LogicalFlag) != 0 => content.NextNumbers(shape) with { IsLogical = true },
            _ => content.NextNumbers(shape),
        });
    }

    private static string Name(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)0);
        return Encoding.UTF8.GetString(bytes[..Math.Min(end < 0 ? bytes.Length : end, LongestName)]);
    }

    private StoredValue[] ReadItems(MatElements content, long count, int depth)
    {
        if (count > content.Remaining / MatElements.TagSize)
        {
            throw content.Damaged($"a cell or struct declares {count} items in {content.Remaining} bytes");
        }

        Limits.CheckParts(parts += count, "cells and fields", source);
        return [.. Range(0, (int)count).Select(_ => Read(content.Next(), content, depth + 1).Value)];
    }

    private StoredValue ReadStruct(MatElements content, int[] shape, int depth)
    {
        int nameSize = content.NextCounts()[0];
        ArraySegment<byte> nameBytes = content.Next().Bytes;
        int fields = nameSize == 0 ? 0 : nameBytes.Count / nameSize;
        StoredValue[] values = ReadItems(content, fields * NumericArray.CountOf(shape), depth);
        if (values.Length == 0)
        {
            return new OtherValue("an empty struct");
        }

        string[] names = [.. Range(0, fields).Select(i => Name(nameBytes.Slice(i * nameSize, nameSize)))];
        StoredValue[] elements = [.. values.Chunk(fields)
            .Select(row => new ValueScope([.. row.Select((value, i) => new Field(names[i], value))]))];
        return elements.Length == 1 ? elements[0] : new ValueSequence(elements, shape);
    }
}
