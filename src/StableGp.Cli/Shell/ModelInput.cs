using StableGp.IO;

namespace StableGp.Cli;

/// <summary>Loads a command's model: from a file, or for "-" from the beginning of standard input.</summary>
internal static class ModelInput
{
    private const string Name = "standard input";
    private const int Chunk = 1 << 16;

    /// <summary>White space, and the bytes of a byte-order mark.</summary>
    private static ReadOnlySpan<byte> Blank => " \t\r\n\uFEFF"u8;

    /// <summary>What follows a model on standard input is left there, so states can come after it.</summary>
    public static StableModel Load(string path) => path == "-"
        ? InputException.Catch(Name, () => ModelReader.Read(ReadObject(), Name)).OrExit()
        : ModelFile.Load(path).OrExit();

    /// <summary>Whether standard input holds a model. Nothing is used up.</summary>
    public static bool IsOnStandardInput() => InputException.Catch(Name, () =>
    {
        using Stream input = StandardInput.Open();
        bool isModel = IsModel(input, Name, out byte[] read);
        StandardInput.PutBack(read);
        return isModel;
    }).OrExit();

    /// <summary>
    /// Whether a stream holds a model: JSON that names the format anywhere, since a tool may sort its keys.
    /// </summary>
    public static bool IsModel(Stream input, string name, out byte[] read)
    {
        read = new byte[256];
        read = read[..input.ReadAtLeast(read, read.Length, throwOnEndOfStream: false)];
        if (read.AsSpan().TrimStart(Blank) is not [(byte)'{', ..])
        {
            return false;
        }

        if (JsonTable.IsRecording(read))
        {
            read = [.. read, .. InputBytes.Read(input, new(name, ReadOptions.Default))];
        }

        return !JsonTable.IsRecording(read);
    }

    /// <summary>Reads up to the brace that closes a JSON object, and never waits for more.</summary>
    private static ReadOnlyMemory<byte> ReadObject()
    {
        using Stream input = StandardInput.Open();
        using MemoryStream text = new();
        (byte[] buffer, Nesting nesting) = (new byte[Chunk], new());
        for (int count; !nesting.IsOver && (count = input.Read(buffer)) > 0;)
        {
            int used = 0;
            while (used < count && !nesting.IsOver)
            {
                nesting.Take(buffer[used++]);
            }

            text.Write(buffer, 0, used);
            StandardInput.PutBack(buffer.AsSpan(used..count).TrimStart("\r\n"u8));
            if (text.Length > Limits.Bytes)
            {
                throw new InputException(Name, Limits.TooLarge);
            }
        }

        return text.GetBuffer().AsMemory(0, (int)text.Length);
    }

    /// <summary>Counts the braces of JSON that are outside its strings.</summary>
    private sealed class Nesting
    {
        private int depth;
        private bool isInString, isEscaped;

        /// <summary>Whether the object is closed, or the text does not begin with one.</summary>
        public bool IsOver { get; private set; }

        public void Take(byte next)
        {
            if (isInString)
            {
                isInString = isEscaped || next != '"';
                isEscaped = !isEscaped && next == '\\';
            }
            else if (!Blank.Contains(next))
            {
                isInString = next == '"';
                depth += next switch { (byte)'{' => 1, (byte)'}' => -1, _ => 0 };
                IsOver = depth <= 0;
            }
        }
    }
}
